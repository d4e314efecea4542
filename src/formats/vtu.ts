// VTK's XML format for unstructured grids, which ParaView opens.
import { Cell } from '../numerics/fem/cell.js';
import { type Element, nodesPerCell, range, swapCyclicOrder } from '../numerics/fem/element.js';
import { cellCount, nodeCount, type Patch } from '../numerics/fem/mesh.js';
import { quadrature } from '../numerics/fem/quadrature.js';

/** A multiple of 3, so that the pieces of base64 join without padding. */
const CHUNK_BYTES = 3 << 20;
/** By dimension, our nodes in VTK's order: corners, edges, faces (across x, y and z) and the centre. */
const QUADRATIC_ORDER: Record<number, number[]> = {
  2: [0, 2, 8, 6, 1, 5, 7, 3, 4],
  3: [0, 2, 8, 6, 18, 20, 26, 24, 1, 5, 7, 3, 19, 23, 25, 21, 9, 11, 17, 15, 12, 14, 10, 16, 4, 22, 13],
};

function cellType({ family, dimension, degree }: Element): number {
  if (degree === 2) return dimension === 2 ? 28 : 29;
  if (family === 'simplex') return dimension === 2 ? 5 : 10;
  return dimension === 2 ? 9 : 12;
}

/** VTK takes the volume of a left-handed cell to be negative, so those are mirrored. */
function rightHanded(mesh: Patch): Int32Array {
  const { element } = mesh;
  const cell = new Cell(mesh, quadrature(element, 1));
  const cells = mesh.cells.slice();
  const mirror = range(cell.size).map((a) =>
    element.family === 'simplex' ? (a < 2 ? 1 - a : a) : a + element.degree - 2 * (a % (element.degree + 1)),
  );
  for (let index = 0, count = cellCount(mesh); index < count; index++) {
    cell.moveTo(index);
    if (cell.determinants[0] < 0) mirror.forEach((b, a) => (cells[index * cell.size + a] = cell.nodes[b]));
  }
  return cells;
}

function connectivity(mesh: Patch): Int32Array {
  const { element } = mesh;
  const cells = rightHanded(mesh);
  if (element.degree === 1) return swapCyclicOrder(element, cells);
  const order = QUADRATIC_ORDER[element.dimension];
  return cells.map((_, k) => cells[k - (k % order.length) + order[k % order.length]]);
}

/** VTK's points and vectors have three components, also in the plane. */
const inSpace = (pairs: Float64Array): Float64Array =>
  new Float64Array(1.5 * pairs.length).map((_, k) => (k % 3 === 2 ? 0 : pairs[k - Math.floor(k / 3)]));

function dataArray(name: string, values: Float64Array | Int32Array, components = 1): Buffer[] {
  const type = values instanceof Float64Array ? 'Float64' : 'Int32';
  const escaped = name.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const bytes = Buffer.alloc(8 + values.byteLength);
  bytes.writeBigUInt64LE(BigInt(values.byteLength));
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 8);
  const pieces = [
    Buffer.from(
      `<DataArray type="${type}" Name="${escaped}" NumberOfComponents="${components}" format="binary">`,
    ),
  ];
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
    pieces.push(Buffer.from(bytes.toString('base64', at, at + CHUNK_BYTES)));
  return [...pieces, Buffer.from('</DataArray>\n')];
}

/** Each field has one value at every node, or the components of a vector side by side. */
export function writeVtu(mesh: Patch, fields: Record<string, Float64Array>): Uint8Array {
  const [nodes, cells, size] = [nodeCount(mesh), cellCount(mesh), nodesPerCell(mesh.element)];
  const nodal = (name: string, values: Float64Array): Buffer[] => {
    const components = values.length / nodes;
    if (!Number.isInteger(components)) throw new Error(`The field ${name} does not fit the mesh.`);
    return components === 2 ? dataArray(name, inSpace(values), 3) : dataArray(name, values, components);
  };
  return Buffer.concat([
    Buffer.from(
      '<?xml version="1.0"?>\n' +
        '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n' +
        `<UnstructuredGrid>\n<Piece NumberOfPoints="${nodes}" NumberOfCells="${cells}">\n<Points>\n`,
    ),
    ...nodal('points', mesh.points),
    Buffer.from('</Points>\n<Cells>\n'),
    ...dataArray('connectivity', connectivity(mesh)),
    ...dataArray(
      'offsets',
      new Int32Array(cells).map((_, cell) => size * (cell + 1)),
    ),
    ...dataArray('types', new Int32Array(cells).fill(cellType(mesh.element))),
    Buffer.from('</Cells>\n<PointData>\n'),
    ...Object.entries(fields).flatMap(([name, values]) => nodal(name, values)),
    Buffer.from('</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n'),
  ]);
}
