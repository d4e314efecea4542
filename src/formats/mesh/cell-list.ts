// The cells of a mesh file, of any shape, order and dimension, and the mesh of one element that they make.
import { LimitError } from '../../data/errors.js';
import { checkSize, type SizeLimits } from '../../data/size-limits.js';
import { type Element, ELEMENTS, nodesPerCell } from '../../numerics/fem/element.js';
import { type Mesh, nodeCount, type Pause, PAUSE_MASK } from '../../numerics/fem/mesh.js';
import { checkedMesh, inPlane, invalidMesh } from '../../numerics/fem/user-mesh.js';
import { outOfRange, unsupported, type Warn } from '../faults.js';
import { type Shape, splitCell, splitFace } from './shapes.js';

export interface MeshOptions {
  limits: SizeLimits;
  pause?: Pause;
  warn?: Warn;
}

/** What a list of JavaScript numbers can safely hold. */
const MOST_CORNERS = 2 ** 26;
/** What a Map can hold. */
export const MOST_KEYS = 2 ** 24;

export function checkCorners(count: number, limits: SizeLimits): void {
  checkSize({ rows: 1, cols: 1, entries: count }, limits);
  if (count > MOST_CORNERS)
    throw new LimitError(
      'too-many-entries',
      `The cells have over ${MOST_CORNERS} nodes in all. Send a coarser mesh.`,
    );
}

export class CellList {
  readonly shapes: Shape[] = [];
  /** For each dimension, the cells of each named group. */
  readonly groups = [0, 1, 2, 3].map(() => new Map<string, number[]>());
  /** Whether any cell had nodes besides its corners. */
  isCurved = false;
  private readonly starts: number[] = [];
  private readonly nodes: number[] = [];
  private memberships = 0;
  private readonly numbers?: Map<string, number>;

  /** @param mayRepeat The file may list a cell once for each group that it is in. */
  constructor(
    private readonly limits: SizeLimits,
    mayRepeat = false,
  ) {
    if (mayRepeat) this.numbers = new Map();
  }

  /** Adds the cell whose `count` nodes start at `offset`, and returns its number. */
  add(shape: Shape, nodes: ArrayLike<number>, offset: number, count: number): number {
    if (this.numbers && this.numbers.size < MOST_KEYS) {
      const corners = Array.from({ length: shape.corners }, (_, a) => nodes[offset + a]);
      const key = `${shape.dimension} ${corners.sort((a, b) => a - b).join()}`;
      const known = this.numbers.get(key);
      if (known !== undefined) return known;
      this.numbers.set(key, this.shapes.length);
    }
    this.isCurved ||= count > shape.corners;
    this.starts.push(this.nodes.length);
    for (let a = 0; a < shape.corners; a++) this.nodes.push(nodes[offset + a]);
    this.checkSize();
    return this.shapes.push(shape) - 1;
  }

  addToGroup(name: string, cell: number): void {
    const { dimension, corners } = this.shapes[cell];
    const members = this.groups[dimension].get(name) ?? [];
    if (members.push(cell) === 1) this.groups[dimension].set(name, members);
    // A cell can be in many groups, so they can be far larger than the file.
    this.memberships += corners;
    this.checkSize();
  }

  cornersOf(cell: number): number[] {
    return this.nodes.slice(this.starts[cell], this.starts[cell] + this.shapes[cell].corners);
  }

  checkNodes(count: number): void {
    const stray = this.nodes.find((node) => !(Number.isInteger(node) && node >= 0 && node < count));
    if (stray === undefined) return;
    throw outOfRange(
      `A cell has the node ${stray}, but nodes run from 0 to ${count - 1}. Save the mesh again.`,
    );
  }

  private checkSize(): void {
    checkCorners(Math.max(this.nodes.length, this.memberships), this.limits);
  }
}

/** The cells of one dimension in the file's order. Cell c of the list becomes the cells from `firsts[c]` to `firsts[c + 1]`. */
function gatherCells(
  list: CellList,
  element: Element,
  points: Float64Array,
  { limits, pause }: MeshOptions,
): { cells: Int32Array; firsts: number[] } {
  const nodes: number[] = [];
  const firsts = [0];
  const size = nodesPerCell(element);
  list.shapes.forEach((shape, cell) => {
    if ((cell & PAUSE_MASK) === 0) pause?.();
    if (shape.dimension === element.dimension) {
      const corners = list.cornersOf(cell);
      const parts = shape.element === element ? [corners] : splitCell(shape, corners, points);
      if (!parts) throw invalidMesh(`Cell ${cell + 1} (counted from 1) is flat or twisted. Mesh again.`);
      for (const part of parts) nodes.push(...part);
      checkCorners(nodes.length, limits);
    }
    firsts.push(nodes.length / size);
  });
  return { cells: Int32Array.from(nodes), firsts };
}

function facetsOf(list: CellList, members: number[], element: Element): Int32Array {
  const facets = members.map((cell) => list.cornersOf(cell));
  if (element === ELEMENTS.tetrahedron) return Int32Array.from(facets.flatMap(splitFace).flat());
  if (element === ELEMENTS.hexahedron && facets.some((facet) => facet.length !== 4))
    throw invalidMesh('The faces of the mesh do not match its cells. Mesh again with one kind of cell.');
  return Int32Array.from(facets.flat());
}

function regionOf(members: number[], firsts: number[]): Int32Array {
  const cells: number[] = [];
  for (const member of members) for (let k = firsts[member]; k < firsts[member + 1]; k++) cells.push(k);
  return Int32Array.from(cells);
}

/**
 * Groups of cells of the highest dimension become regions, and those of the next become boundaries. Nodes keep the
 * order of the file, without those that are no cell's corner.
 * @param inSpace x, y and z of each node.
 */
export function meshOfCells(inSpace: Float64Array, list: CellList, options: MeshOptions): Mesh {
  const { limits, pause, warn } = options;
  const count = inSpace.length / 3;
  const dimension = list.shapes.reduce((highest, shape) => Math.max(highest, shape.dimension), 0);
  if (dimension < 2) throw invalidMesh('The file has no cells. Mesh it in 2D or 3D.');
  if (!inSpace.every(Number.isFinite)) throw invalidMesh('A coordinate is not a finite number. Mesh again.');
  list.checkNodes(count);
  const points = dimension === 3 ? inSpace : inPlane(inSpace);
  if (!points)
    throw unsupported('The mesh is a surface in space. Mesh its volume, or put it in a plane of constant z.');

  const [shape, ...others] = [...new Set(list.shapes)].filter((kind) => kind.dimension === dimension);
  const common = others.length === 0 ? shape.element : undefined;
  const element = common ?? (dimension === 2 ? ELEMENTS.triangle : ELEMENTS.tetrahedron);
  const { cells, firsts } = gatherCells(list, element, points, options);
  checkSize({ rows: count, cols: 1, entries: cells.length }, limits);
  const named = (of: number, build: (members: number[]) => Int32Array): Map<string, Int32Array> =>
    new Map([...list.groups[of]].map(([name, members]) => [name, build(members)]));
  const tags = named(dimension - 1, (members) => facetsOf(list, members, element));
  const regions = named(dimension, (members) => regionOf(members, firsts));
  const mesh = checkedMesh({ element, points, cells, tags, regions }, pause);

  if (!common) {
    const parts = dimension === 2 ? 'triangles' : 'tetrahedra';
    warn?.(`The cells were split into ${firsts.at(-1)} ${parts}, which keep their order and regions.`);
  }
  if (list.isCurved)
    warn?.(
      `The cells are of higher order. Only their corners are used: ${nodeCount(mesh)} of ${count} nodes.`,
    );
  else if (nodeCount(mesh) < count)
    warn?.(
      `${count - nodeCount(mesh)} of ${count} nodes are in no cell. They were left out of the numbering.`,
    );
  return mesh;
}
