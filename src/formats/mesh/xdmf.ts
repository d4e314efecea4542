// XDMF meshes. Their numbers are inline, or in an HDF5 file that came in the same archive.
import type { Mesh } from '../../numerics/fem/mesh.js';
import { toDoubles } from '../binary/bytes.js';
import { damaged, quote, unsupported } from '../faults.js';
import { datasetIn } from '../hdf5/arrays.js';
import { type Hdf5File, isGroup } from '../hdf5/file.js';
import type { Group } from '../hdf5/protocol.js';
import { CellList, checkCorners, meshOfCells, type MeshOptions } from './cell-list.js';
import { addLabels } from './labels.js';
import { polygonOf, type Shape, SHAPES } from './shapes.js';
import { childOf, childrenOf, numbersIn, parseXml, type XmlElement } from './xml.js';

/** The HDF5 file of that name, if it came along. */
export type Companion = (name: string) => Hdf5File | undefined;

/** For each shape, how its names start, and the node count of each of its numbers in a mixed topology. */
const TYPES: [Shape, RegExp, Record<number, number | undefined>][] = [
  [SHAPES.point, /^polyvertex/, {}],
  [SHAPES.line, /^(polyline|edge)/, { 34: 3 }],
  [SHAPES.triangle, /^tri/, { 4: 3, 36: 6 }],
  [SHAPES.quadrilateral, /^quad/, { 5: 4, 35: 9, 37: 8 }],
  [SHAPES.tetrahedron, /^tet/, { 6: 4, 38: 10 }],
  [SHAPES.pyramid, /^pyr/, { 7: 5, 39: 13 }],
  [SHAPES.prism, /^wed/, { 8: 6, 40: 15, 41: 18 }],
  [SHAPES.hexahedron, /^hex/, { 9: 8, 48: 20, 49: 24, 50: 27 }],
];
/** In a mixed topology the points, lines and polygons, numbered up to this, state their node count. */
const POLYGON = 3;

type Read = (item: XmlElement) => ArrayLike<number>;

function readHeavy(reference: string, companion: Companion): ArrayLike<number> {
  const [, name = reference, path = ''] = /^(.*):([^:]*)$/s.exec(reference.slice(0, 4096)) ?? [];
  const file = companion(name);
  if (!file) {
    throw unsupported(
      `The numbers of the mesh are in another file, ${quote(name)}. Send both in one .zip, or save the mesh as ` +
        ".vtu or with its data inline (meshio: data_format='XML').",
    );
  }
  const keys = path.split('/').filter((key) => key !== '');
  const group = keys.slice(0, -1).reduce((parent: Group | undefined, key) => {
    const child = parent?.children.get(key);
    return child && isGroup(child) ? child : undefined;
  }, file.root);
  const dataset = group && datasetIn(group, keys[keys.length - 1]);
  if (!dataset) throw damaged(`${quote(name)} lacks the dataset ${quote(path)}`);
  return file.numbers(dataset);
}

function readItem(item: XmlElement, { limits }: MeshOptions, companion: Companion): ArrayLike<number> {
  const {
    Format: format = 'XML',
    ItemType: kind = 'Uniform',
    Reference: reference,
    Dimensions: extents,
  } = item.attributes;
  if (reference || kind.toLowerCase() !== 'uniform')
    throw unsupported('The mesh takes its numbers from other items. Save it as .vtu.');
  const values =
    format.toUpperCase() === 'XML' ? numbersIn(item, limits) : readHeavy(item.text.trim(), companion);
  const count = extents
    ?.trim()
    .split(/\s+/)
    .reduce((product, extent) => product * Number(extent), 1);
  if (count === undefined || count === values.length) return values;
  throw damaged(`a <DataItem> has ${values.length} values, not ${count}`);
}

function readPoints(geometry: XmlElement, read: Read): Float64Array {
  const type = (geometry.attributes.GeometryType ?? geometry.attributes.Type ?? 'XYZ').toUpperCase();
  if (!/^(XYZ?|X_Y(_Z)?)$/.test(type))
    throw unsupported(`The geometry ${quote(type)} is not a list of points. Save the mesh as .vtu.`);
  const axes = type.split('_');
  const width = axes[0].length;
  const arrays = childrenOf(geometry, 'DataItem').slice(0, 4).map(read);
  const count = (arrays[0]?.length ?? 0) / width;
  if (
    arrays.length !== axes.length ||
    !Number.isInteger(count) ||
    arrays.some(({ length }) => length !== count * width)
  )
    throw damaged(`its coordinates do not fit the geometry ${type}`);
  if (width === 3) return toDoubles(arrays[0]);
  return new Float64Array(3 * count).map((_, k) => {
    const [node, axis] = [Math.floor(k / 3), k % 3];
    return width === 1 ? (arrays[axis]?.[node] ?? 0) : axis < 2 ? arrays[0][2 * node + axis] : 0;
  });
}

/** The shape of the cell at `at` in a mixed topology, with the count and the place of its nodes. */
function mixedCell(nodes: ArrayLike<number>, at: number): [Shape | undefined, number, number] {
  const type = nodes[at];
  if (type <= POLYGON) {
    const size = nodes[at + 1];
    return [type === POLYGON ? polygonOf(size) : TYPES[type - 1]?.[0], size, at + 2];
  }
  const [shape, , sizes] = TYPES.find((entry) => entry[2][type]) ?? [];
  return [shape, sizes?.[type] ?? 0, at + 1];
}

/** Returns the numbers of the cells in the list. */
function addCells(list: CellList, topology: XmlElement, read: Read, { limits }: MeshOptions): number[] {
  const { TopologyType, Type, NodesPerElement: stated, BaseOffset: base = 0 } = topology.attributes;
  const type = (TopologyType ?? Type ?? '').slice(0, 40).toLowerCase();
  const count = Number(/_?(\d+)$/.exec(type)?.[1] ?? stated);
  const uniform = type === 'polygon' ? polygonOf(count) : TYPES.find(([, name]) => name.test(type))?.[0];
  const refusal = unsupported(
    `The topology ${quote(type)} has cells of a kind that is not read. Mesh it with simplices.`,
  );
  if (!uniform && type !== 'mixed') throw refusal;
  const listed = read(childOf(topology, 'DataItem'));
  checkCorners(listed.length, limits);
  const nodes = Number(base) === 0 ? listed : toDoubles(listed).map((node) => node - Number(base));
  const cells: number[] = [];
  for (let at = 0; at < nodes.length;) {
    const [shape, size, start] = uniform ? [uniform, count || uniform.corners, at] : mixedCell(listed, at);
    if (!shape) throw refusal;
    at = start + size;
    if (!(size >= shape.corners && at <= nodes.length)) throw damaged('it has part of a cell');
    cells.push(list.add(shape, nodes, start, size));
  }
  return cells;
}

/** Physical names in the form that meshio reads: <map key="name" dim="2">number</map> within an Information's text. */
function readNames(parents: XmlElement[]): Map<string, string> {
  const texts = parents.flatMap((parent) => childrenOf(parent, 'Information')).map(({ text }) => text.trim());
  const maps = texts
    .filter((text) => text.startsWith('<main'))
    .flatMap((text) => parseXml(Buffer.from(text)).children);
  return new Map(
    maps.map(({ attributes, text }) => [`${attributes.dim} ${text.trim()}`, attributes.key ?? '']),
  );
}

/** The first grid is the mesh. Later ones without points of their own label its cells and facets, as in DOLFINx. */
export function readXdmf(bytes: Buffer, options: MeshOptions, companion: Companion): Mesh {
  const domain = childOf(parseXml(bytes), 'Domain');
  const within = (parent: XmlElement): XmlElement[] =>
    childrenOf(parent, 'Grid').flatMap((grid) => [grid, ...within(grid)]);
  const has = (grid: XmlElement, name: string): boolean => childrenOf(grid, name).length > 0;
  const [main, ...later] = within(domain).filter((grid) => has(grid, 'Topology'));
  if (!main) throw damaged('it has no <Grid> with a <Topology>');
  const source = (grid: XmlElement): string | undefined =>
    childrenOf(childrenOf(grid, 'Geometry')[0], 'DataItem')[0]?.text;
  const labelling = later.filter((grid) => !has(grid, 'Geometry') || source(grid) === source(main));
  if (labelling.length < later.length)
    options.warn?.('The file has several meshes, and only the first was read.');
  const read: Read = (item) => readItem(item, options, companion);
  const points = readPoints(childOf(main, 'Geometry'), read);
  const list = new CellList(options.limits, labelling.length > 0);
  const names = readNames([domain, main]);
  for (const grid of [main, ...labelling]) {
    const data = childrenOf(grid, 'Attribute')
      .filter(({ attributes }) => attributes.Center === 'Cell')
      .map((attribute) => {
        const item = childOf(attribute, 'DataItem');
        const isInteger =
          grid !== main || /int/i.test(item.attributes.DataType ?? item.attributes.NumberType ?? '');
        return { name: attribute.attributes.Name ?? '', isInteger, read: () => read(item) };
      });
    addLabels(list, addCells(list, childOf(grid, 'Topology'), read, options), data, names, options.warn);
  }
  return meshOfCells(points, list, options);
}
