import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { DEFAULT_SIZE_LIMITS as limits } from '../../src/data/size-limits.js';
import { readMeshFile } from '../../src/formats/mesh/read.js';
import { writeVtu } from '../../src/formats/vtu.js';
import { boxMesh } from '../../src/numerics/fem/box.js';
import { ELEMENTS, nodesPerCell } from '../../src/numerics/fem/element.js';
import { lumpedMass } from '../../src/numerics/fem/forms.js';
import { boundaryPatch } from '../../src/numerics/fem/mesh.js';
import { quadraticMesh } from '../../src/numerics/fem/refine.js';
import { resavings } from '../support/arrays.js';
import { fixture } from '../support/fuzz.js';

const read = (content, options = {}) => readMeshFile(Buffer.from(content), { limits, ...options });
const measure = (patch) => lumpedMass(patch).reduce((a, b) => a + b);

function region(mesh, name) {
  const size = nodesPerCell(mesh.element);
  const cells = [...mesh.regions.get(name)].flatMap((cell) => [
    ...mesh.cells.subarray(size * cell, size * (cell + 1)),
  ]);
  return { ...mesh, cells: Int32Array.from(cells) };
}

const texts = ['mixed.msh', 'curved.msh', 'zlib.vtu', 'ascii.vtu', 'inline.xdmf'];

test.each([...texts, 'solids.msh', 'pair.zip'])('%s keeps its cells, regions and boundaries', (name) => {
  const warnings = [];
  const mesh = read(fixture(name), { warn: (text) => warnings.push(text) });
  expect(measure(mesh)).toBeCloseTo(2, 10);
  // Parts that did not fit would leave faces within.
  expect(measure(boundaryPatch(mesh))).toBeCloseTo(mesh.dimension === 2 ? 6 : 10, 10);
  expect(measure(boundaryPatch(mesh, ['7']))).toBeCloseTo(1, 10);
  for (const [number, side] of [
    ['5', -1],
    ['6', 1],
  ]) {
    const part = region(mesh, number);
    expect(measure(part)).toBeCloseTo(1, 10);
    expect(part.cells.every((node) => side * (mesh.points[mesh.dimension * node] - 1) >= 0)).toBe(true);
  }
  if (name.endsWith('.msh')) expect(mesh.regions.get('foam')).toEqual(mesh.regions.get('6'));
  expect(warnings[0]).toMatch(/split into/);
});

test('a cell in two groups counts once, and only corners are kept', () => {
  const mesh = read(fixture('curved.msh'));
  expect(measure(region(mesh, '9'))).toBeCloseTo(2, 10);
  expect(mesh.points).toEqual(read(fixture('mixed.msh')).points);
});

test.each(Object.entries(resavings).filter(([name]) => !name.includes('capitals')))(
  'text %s',
  (_, resave) => {
    for (const name of texts) expect(read(resave(String(fixture(name)))), name).toEqual(read(fixture(name)));
  },
);

test.each(texts)('%s is refused when it is cut short, or past a limit', (name) => {
  expect(() => read(fixture(name).subarray(0, fixture(name).length >> 1))).toThrow(/cut short/);
  expect(() => read(fixture(name), { limits: { ...limits, maxEntries: 20 } })).toThrow(/past the limit/);
});

/** One triangle, with its arrays appended as ParaView does. */
function appendedVtu(encoding, z = 0) {
  const arrays = [
    Float64Array.of(0, 0, 0, 2, 0, 0, 0, 1, z),
    Int32Array.of(0, 1, 2),
    Int32Array.of(3),
    Int32Array.of(5),
  ];
  const blocks = arrays.map(({ buffer, byteLength }) => {
    const packed = deflateSync(buffer);
    const parts = [Buffer.from(Uint32Array.of(1, 32768, byteLength, packed.length).buffer), packed];
    return Buffer.concat(
      encoding === 'raw' ? parts : parts.map((part) => Buffer.from(part.toString('base64'))),
    );
  });
  const [points, ...cells] = ['points', 'connectivity', 'offsets', 'types'].map((name, k) => {
    const offset = Buffer.concat(blocks.slice(0, k)).length;
    return `<DataArray type="${k ? 'Int32' : 'Float64'}" Name="${name}" format="appended" offset="${offset}"/>`;
  });
  const head = `<VTKFile type="UnstructuredGrid" compressor="vtkZLibDataCompressor"><UnstructuredGrid>
    <Piece NumberOfPoints="3" NumberOfCells="1"><Points>${points}</Points><Cells>${cells.join('')}</Cells></Piece>
    </UnstructuredGrid><AppendedData encoding="${encoding}">\n _`;
  return Buffer.concat([Buffer.from(head), ...blocks, Buffer.from('\n</AppendedData></VTKFile>')]);
}

test.each(['raw', 'base64'])('appended data in %s, in a plane up to rounding', (encoding) => {
  expect(measure(read(appendedVtu(encoding, 2e-16)))).toBeCloseTo(1, 14);
  expect(() => read(appendedVtu(encoding, 1e-6))).toThrow(/surface in space/);
  expect(() => read(appendedVtu(encoding), { limits: { ...limits, maxBodyBytes: 80 } })).toThrow(/inflates/);
});

test.each([
  ['steel-foam', '1', 'foam'],
  ['steel', '0', 'steel'],
])("meshio's cell sets %s keep their names", (name, label, expected) => {
  const data = `<CellData><DataArray type="Int64" Name="${name}">${label}</DataArray></CellData></Piece>`;
  expect([...read(String(appendedVtu('base64')).replace('</Piece>', data)).regions.get(expected)]).toEqual([
    0,
  ]);
});

test('a later grid of an .xdmf labels facets', () => {
  const mesh = read(`<Xdmf><Domain><Grid>
    <Topology TopologyType="Triangle"><DataItem Dimensions="1 3">0 1 2</DataItem></Topology>
    <Geometry GeometryType="XY"><DataItem>0 0 2 0 0 1</DataItem></Geometry></Grid>
    <Grid><xi:include xpointer="xpointer(/Xdmf/Domain/Grid/Geometry)"/>
    <Topology TopologyType="PolyLine" NodesPerElement="2"><DataItem>0 1</DataItem></Topology>
    <Attribute Name="facets" Center="Cell"><DataItem>4</DataItem></Attribute></Grid></Domain></Xdmf>`);
  expect(measure(boundaryPatch(mesh, ['4']))).toBeCloseTo(2, 14);
});

test.each([
  [fixture('pair.xdmf'), /another file, "pair.h5".*\.zip/],
  ['<!DOCTYPE Xdmf [<!ENTITY e SYSTEM "package.json">]><Xdmf>&e;</Xdmf>', /entities/],
  [fixture('datasets.h5'), /with its \.xdmf/],
  ['*Heading\n*Node\n1, 0., 0.\n', /Abaqus input deck.*meshio/],
  ['Point(1) = {0, 0, 0};', /\.geo/],
])('mesh file %# is refused', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test('a .vtu has the 27 nodes of a hexahedron where VTK expects them', () => {
  const mesh = quadraticMesh(boxMesh({ element: ELEMENTS.hexahedron, cells: [1, 1, 1], upper: [2, 2, 2] }));
  const file = Buffer.from(writeVtu(mesh, {}));
  const bytes = Buffer.from(/Name="connectivity"[^>]*>([^<]*)/.exec(String(file))[1], 'base64');
  const nodes = Array.from({ length: 27 }, (_, a) => bytes.readInt32LE(8 + 4 * a));
  expect(nodes.map((node) => mesh.points.subarray(3 * node, 3 * node + 3).join('')).join(' ')).toBe(
    '000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021 011 211 101 121 110 112 111',
  );
  expect(measure(read(file))).toBeCloseTo(8, 13);
});
