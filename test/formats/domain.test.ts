import { expect, test } from 'vitest';
import { DEFAULT_SIZE_LIMITS as limits } from '../../src/data/size-limits.js';
import { readDomain } from '../../src/formats/domain.js';
import { readGmsh } from '../../src/formats/mesh/gmsh.js';
import { writeVtu } from '../../src/formats/vtu.js';
import { lumpedMass } from '../../src/numerics/fem/forms.js';
import { boundaryPatch } from '../../src/numerics/fem/mesh.js';
import { refine } from '../../src/numerics/fem/refine.js';
import { Domain, Formula } from '../../src/schema/domain.js';
import { validate } from '../../src/schema/validate.js';
import { fixture } from '../support/fuzz.js';

const read = (spec) => readDomain(validate(Domain, spec), { limits });
const measure = (patch) => lumpedMass(patch).reduce((a, b) => a + b);
const points = [
  [0, 0],
  [2, 0],
  [2, 1],
  [0, 1],
];
const square = {
  type: 'mesh',
  points,
  cells: [
    [0, 1, 2],
    [0, 2, 3],
  ],
};
const gmsh = (version) => ({ type: 'gmsh', text: fixture(`square-${version}.msh`).toString() });
const cube = [0, 1].flatMap((z) => points.map((point) => [...point, z]));

test.each([
  { ...square, boundaries: { 'hot wall': [[1, 0]] } },
  {
    type: 'mesh',
    points: cube.slice(4),
    cells: [[1, 2, 3, 4]],
    base: 1,
    boundaries: { 'hot wall': [[1, 2]] },
  },
  {
    type: 'mesh',
    points: cube,
    cells: [[0, 1, 2, 3, 4, 5, 6, 7]],
    boundaries: { 'hot wall': [[0, 1, 5, 4]] },
  },
  gmsh('2.2'),
  gmsh('4.1'),
])('domain %# has its size and its wall', (spec) => {
  const mesh = read(spec);
  expect(measure(mesh)).toBeCloseTo(2, 13);
  expect(measure(boundaryPatch(mesh))).toBeCloseTo(mesh.dimension === 2 ? 6 : 10, 13);
  expect(measure(boundaryPatch(mesh, ['hot wall']))).toBeCloseTo(2, 13);
});

test('regions count cells from the base, and pass to the children of a cell', () => {
  const cells = square.cells.map((cell) => cell.map((node) => node + 1));
  const mesh = read({ ...square, cells, base: 1, regions: { upper: [2], all: [2, 1, 2] } });
  expect(Object.fromEntries(mesh.regions)).toEqual({ upper: Int32Array.of(1), all: Int32Array.of(0, 1) });
  expect([...refine(mesh).mesh.regions.get('upper')]).toEqual([4, 5, 6, 7]);
  expect(() => read({ ...square, regions: { core: [2] } })).toThrow(/regions.core has the cell 2/);
});

test('a box takes corners and a kind of cell', () => {
  const mesh = read({
    type: 'box',
    cells: [2, 1, 1],
    lower: [-1, 0, 0],
    upper: [1, 3, 1],
    element: 'tetrahedron',
  });
  expect(mesh.cells).toHaveLength(48);
  expect(measure(mesh)).toBeCloseTo(6, 13);
});

const ints = (...values) => Buffer.from(Int32Array.from(values).buffer);
const sizes = (...values) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);
const doubles = (...values) => Buffer.from(Float64Array.from(values).buffer);
const corners = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 2, 0],
  [0, 0, 3],
];

test.each([
  [
    '2.2',
    ['4\n', ...corners.flatMap((point, k) => [ints(k + 1), doubles(...point)])],
    ['1\n', ints(4, 1, 2, 1, 0, 1, 1, 2, 3, 4)],
  ],
  [
    '4.1',
    [sizes(1, 4, 1, 4), ints(3, 1, 0), sizes(4, 1, 2, 3, 4), doubles(...corners.flat())],
    [sizes(1, 1, 1, 1), ints(3, 1, 4), sizes(1, 1, 1, 2, 3, 4)],
  ],
])('binary Gmsh %s', (version, nodes, elements) => {
  const parts = [
    `$MeshFormat\n${version} 1 8\n`,
    ints(1),
    '\n$EndMeshFormat\n$Nodes\n',
    ...nodes,
    '\n$EndNodes\n$Elements\n',
    ...elements,
    '\n$EndElements\n',
  ];
  expect(measure(readGmsh(Buffer.concat(parts.map((part) => Buffer.from(part))), { limits }))).toBeCloseTo(
    1,
    13,
  );
});

test.each([
  [{ type: 'box', cells: [1e6, 1e6] }, /past the limit/],
  [{ type: 'box', cells: [2, 2], element: 'hexahedron' }, /2D too/],
  [{ type: 'box', cells: [2, 2], lower: [0, 1] }, /along y/],
  [{ type: 'box', cells: [64, 2], lower: [1e16, 0], upper: [1e16 + 2, 1] }, /flat/],
  [
    {
      ...square,
      cells: [
        [0, 1, 2],
        [0, 2, 4],
      ],
    },
    /cells\[1\] has the node 4/,
  ],
  [{ ...square, cells: [[0, 1, 2]] }, /points\[3\]/],
  [{ ...square, cells: [[0, 1, 3, 2]] }, /Cell 1.*twisted/],
  [{ ...square, cells: [...square.cells, [2, 1, 0]] }, /Three cells/],
  [{ ...square, boundaries: { wall: [[1, 3]] } }, /"wall" has \(2, 0\), \(0, 1\)/],
  [{ type: 'gmsh', text: gmsh('4.1').text.slice(0, 300) }, /cut short/],
  [{ type: 'gmsh', text: gmsh('4.1').text.replace('2 1 2 2', '2 1 42 2') }, /ElementOrder/],
  [{ type: 'gmsh', text: 'Point(1) = {0, 0, 0};' }, /\.geo/],
])('bad domain %# is refused', (spec, message) => {
  expect(() => read(spec)).toThrow(message);
});

test('the schema refuses a formula with its position', () => {
  expect(validate(Formula, 'x^2')).toBe('x^2');
  expect(() => validate(Formula, 'x +')).toThrow(/position 4/);
});

test('a .vtu holds right-handed cells in the order of VTK, and its fields', () => {
  const mesh = read({ type: 'mesh', points, cells: [[0, 3, 2, 1]] });
  const text = Buffer.from(writeVtu(mesh, { 'a<b': Float64Array.of(1, 2, 3, 4) })).toString();
  const body = (name) => Buffer.from(RegExp(`Name="${name}"[^>]*>([^<]*)`).exec(text)[1], 'base64');
  expect(body('connectivity')).toEqual(Buffer.concat([sizes(16), ints(3, 0, 1, 2)]));
  expect(body('types')).toEqual(Buffer.concat([sizes(4), ints(9)]));
  expect(body('points')).toEqual(Buffer.concat([sizes(96), doubles(...cube.slice(0, 4).flat())]));
  expect(body('a&#60;b')).toEqual(Buffer.concat([sizes(32), doubles(1, 2, 3, 4)]));
});
