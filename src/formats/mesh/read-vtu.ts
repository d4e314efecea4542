// Reads VTK's XML format for unstructured grids, as ParaView, VTK and meshio write it.
import { checkSize } from '../../data/size-limits.js';
import type { Mesh } from '../../numerics/fem/mesh.js';
import { toDoubles } from '../binary/bytes.js';
import type { Inflater } from '../binary/inflater.js';
import { cutShort, damaged, quote, unsupported } from '../faults.js';
import { CellList, checkCorners, meshOfCells, type MeshOptions } from './cell-list.js';
import { addLabels } from './labels.js';
import { polygonOf, type Shape, SHAPES } from './shapes.js';
import { VtuArrays } from './vtu-arrays.js';
import { childOf, childrenOf, parseXml, type XmlElement } from './xml.js';

const [POLYGON, PIXEL, VOXEL] = [7, 8, 11];
const MOST_NAMES = 1000;
/** VTK's cell types of every order. */
const TYPES: [Shape, number[]][] = [
  [SHAPES.point, [1, 2]],
  [SHAPES.line, [3, 21, 35, 68]],
  [SHAPES.triangle, [5, 22, 34, 69]],
  [SHAPES.quadrilateral, [PIXEL, 9, 23, 28, 30, 70]],
  [SHAPES.tetrahedron, [10, 24, 71]],
  [SHAPES.hexahedron, [VOXEL, 12, 25, 29, 33, 72]],
  [SHAPES.prism, [13, 26, 31, 32, 73]],
  [SHAPES.pyramid, [14, 27, 74]],
];
const SHAPE_OF_TYPE = new Map(TYPES.flatMap(([shape, types]) => types.map((type) => [type, shape])));
/** Pixels and voxels number their corners x fastest. */
const ROUND_FACES = [0, 1, 3, 2, 4, 5, 7, 6];

/** Appended bytes are not XML, so they are cut off first. */
function parse(
  bytes: Buffer,
  { limits }: MeshOptions,
  inflater: Inflater,
): { root: XmlElement; arrays: VtuArrays } {
  const tag = bytes.indexOf('<AppendedData');
  if (tag < 0) {
    const root = parseXml(bytes);
    return { root, arrays: new VtuArrays(root, undefined, limits, inflater) };
  }
  const [start, end] = [bytes.indexOf('_', tag) + 1, bytes.lastIndexOf('</AppendedData')];
  if (start === 0 || end < start) throw cutShort('it ends within <AppendedData>');
  const root = parseXml(bytes.subarray(0, tag), '</VTKFile>');
  const appended = { bytes: bytes.subarray(start, end), isRaw: bytes.subarray(tag, start).includes('raw') };
  return { root, arrays: new VtuArrays(root, appended, limits, inflater) };
}

function readCells(piece: XmlElement, count: number, arrays: VtuArrays, { limits }: MeshOptions): CellList {
  const [nodes, ends, types] = ['connectivity', 'offsets', 'types'].map((name) => {
    const array = childrenOf(childOf(piece, 'Cells'), 'DataArray').find(
      ({ attributes }) => attributes.Name === name,
    );
    if (!array) throw damaged(`<Cells> lacks its array "${name}"`);
    return arrays.read(array);
  });
  if (ends.length !== count || types.length !== count || (ends[count - 1] ?? 0) !== nodes.length)
    throw damaged(`its arrays do not describe the ${count} cells that it declares`);
  const list = new CellList(limits);
  for (let cell = 0, start = 0; cell < count; start = ends[cell++]) {
    const [type, size] = [types[cell], ends[cell] - start];
    const shape = type === POLYGON ? polygonOf(size) : SHAPE_OF_TYPE.get(type);
    if (!shape)
      throw unsupported(
        `The mesh has cells of VTK's type ${type}. Split them with ParaView's Tetrahedralize.`,
      );
    if (!(size >= shape.corners)) throw damaged(`cell ${cell + 1} has ${size} nodes`);
    if (type === PIXEL || type === VOXEL)
      list.add(
        shape,
        ROUND_FACES.map((a) => nodes[start + a]),
        0,
        size,
      );
    else list.add(shape, nodes, start, size);
  }
  return list;
}

/** Gmsh's physical names, where they are kept as field data of a number and a dimension. */
function readNames(grid: XmlElement, arrays: VtuArrays): Map<string, string> {
  const names = new Map<string, string>();
  for (const array of childrenOf(childrenOf(grid, 'FieldData')[0], 'DataArray').slice(0, MOST_NAMES)) {
    const pair = /Int/.test(array.attributes.type ?? '') ? arrays.read(array) : [];
    if (pair.length === 2) names.set(`${pair[1]} ${pair[0]}`, array.attributes.Name ?? '');
  }
  return names;
}

export function readVtu(bytes: Buffer, options: MeshOptions, inflater: Inflater): Mesh {
  const { root, arrays } = parse(bytes, options, inflater);
  const { type = '' } = root.attributes;
  if (type !== 'UnstructuredGrid')
    throw unsupported(
      `The file is VTK's ${quote(type)}. Apply ParaView's Merge Blocks, and save one .vtu file.`,
    );
  const grid = childOf(root, type);
  if (childrenOf(grid, 'Piece').length > 1)
    throw unsupported("The mesh is in several pieces. Join them with ParaView's Clean to Grid.");
  const piece = childOf(grid, 'Piece');
  const [nodes, cells] = [piece.attributes.NumberOfPoints, piece.attributes.NumberOfCells].map(Number);
  checkSize({ rows: nodes, cols: 1, entries: 3 * nodes }, options.limits);
  checkCorners(cells, options.limits);
  const points = toDoubles(arrays.read(childOf(childOf(piece, 'Points'), 'DataArray')));
  if (points.length !== 3 * nodes) throw damaged(`it has ${points.length} coordinates for ${nodes} points`);
  const list = readCells(piece, cells, arrays, options);
  const data = childrenOf(childrenOf(piece, 'CellData')[0], 'DataArray').map((array) => ({
    name: array.attributes.Name ?? '',
    isInteger: /Int/.test(array.attributes.type ?? ''),
    read: () => arrays.read(array),
  }));
  addLabels(
    list,
    new Int32Array(cells).map((_, cell) => cell),
    data,
    readNames(grid, arrays),
    options.warn,
  );
  return meshOfCells(points, list, options);
}
