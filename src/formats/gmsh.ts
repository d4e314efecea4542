// Gmsh meshes of versions 2.2 and 4.1, ASCII or binary. Physical groups of facets become boundary tags.
import { checkSize, type SizeLimits } from '../data/size-limits.js';
import { type Element, ELEMENTS, nodesPerCell } from '../numerics/fem/element.js';
import { distinctRows, type Mesh, type Pause } from '../numerics/fem/mesh.js';
import { checkedMesh, inPlane, invalidMesh } from '../numerics/fem/user-mesh.js';
import { asBuffer } from './binary/bytes.js';
import { outOfRange, unsupported } from './faults.js';
import { type Block, type GmshFile, parseGmsh } from './gmsh-sections.js';

/** By Gmsh's element type. */
const CELLS = new Map<number, Element>([
  [2, ELEMENTS.triangle],
  [3, ELEMENTS.quadrilateral],
  [4, ELEMENTS.tetrahedron],
  [5, ELEMENTS.hexahedron],
]);

function positionsOf(file: GmshFile, blocks: Block[]): Int32Array {
  const nodes = new Int32Array(blocks.reduce((length, block) => length + block.nodes.length, 0));
  let at = 0;
  for (const block of blocks) {
    for (const tag of block.nodes) {
      const position = file.positions.get(tag);
      if (position === undefined)
        throw outOfRange(`An element has the node ${tag}, which $Nodes lacks. Save the mesh again.`);
      nodes[at++] = position;
    }
  }
  return nodes;
}

/** A group without a name goes by its number. */
function tagsOf(file: GmshFile, dimension: number, facetType: number): Map<string, Int32Array> {
  const groups = new Map<string, Block[]>();
  for (const block of file.blocks.filter((candidate) => candidate.dimension === dimension)) {
    if (block.type !== facetType)
      throw invalidMesh('The faces of the mesh do not match its cells. Mesh again with one kind of cell.');
    for (const group of block.groups) {
      const name = file.names.get(`${dimension} ${group}`) ?? String(group);
      if (!groups.has(name)) groups.set(name, []);
      groups.get(name)?.push(block);
    }
  }
  return new Map([...groups].map(([name, blocks]) => [name, positionsOf(file, blocks)]));
}

/** Nodes keep the order of the file, without those that no cell has. */
export function readGmsh(bytes: Uint8Array, limits: SizeLimits, pause?: Pause): Mesh {
  const file = parseGmsh(asBuffer(bytes), limits, pause);
  const dimension = file.blocks.reduce((highest, block) => Math.max(highest, block.dimension), 0);
  const blocks = file.blocks.filter((block) => block.dimension === dimension);
  const element = CELLS.get(blocks[0]?.type);
  if (!element) {
    throw invalidMesh(
      'The file has no cells. Mesh it in 2D or 3D. Where there are physical groups Gmsh saves only those, ' +
        'so add a Physical Surface or Physical Volume.',
    );
  }
  if (blocks.some(({ type }) => type !== blocks[0].type)) {
    throw unsupported('The mesh mixes kinds of cells. Mesh it with triangles or tetrahedra only.');
  }
  // One block can be in many groups, so the tags can be far larger than the file.
  const entries = file.blocks.reduce(
    (sum, { nodes, groups }) => sum + nodes.length * Math.max(1, groups.length),
    0,
  );
  checkSize({ rows: file.positions.size, cols: 1, entries }, limits);
  const inSpace = Float64Array.from(file.coordinates);
  const points = dimension === 3 ? inSpace : inPlane(inSpace);
  if (!points)
    throw unsupported('The mesh is a surface in space. Mesh its volume, or put it in a plane of constant z.');
  const tags = tagsOf(file, dimension - 1, dimension === 2 ? 1 : blocks[0].type - 2);
  const listed = positionsOf(file, blocks);
  const cells = file.isLegacy && blocks.length > 1 ? distinctRows(listed, nodesPerCell(element)) : listed;
  return checkedMesh({ element, points, cells, tags }, pause);
}
