// Checks a mesh that a user brings. Its indices must already be in range.
import { InputError } from '../../data/errors.js';
import { Cell } from './cell.js';
import { type Element, facetOf, gridIndex, nodesPerCell, range, swapCyclicOrder } from './element.js';
import { cellCount, filterRows, type Mesh, type Patch, type Pause, PAUSE_MASK } from './mesh.js';
import { facetTest, withCells } from './topology.js';

/** Nodes go round each face, as in Gmsh and VTK. */
export interface UserMesh {
  element: Element;
  /** As many coordinates for each node as the element has dimensions. */
  points: Float64Array;
  cells: Int32Array;
  tags: Map<string, Int32Array>;
  /** Cell numbers, in any order and perhaps repeated. */
  regions: Map<string, Int32Array>;
}

const FLATTEST = 1e-13;
/** A spread of z below this share of the mesh's width is rounding, as a rotation leaves it. */
const PLANE_TOLERANCE = 1e-12;
/** Squares of volumes and of their inverses stay finite within these sizes. */
const [SMALLEST_CELL, LARGEST_CELL] = [1e-40, 1e40];

export const invalidMesh = (message: string): InputError => new InputError('invalid-mesh', message);

function describe({ points, dimension }: Patch, nodes: Int32Array): string {
  return Array.from(
    nodes,
    (node) => `(${points.subarray(dimension * node, dimension * (node + 1)).join(', ')})`,
  ).join(', ');
}

function diameter({ points, dimension }: Patch, nodes: Int32Array): number {
  let largest = 0;
  for (let a = 1; a < nodes.length; a++) {
    for (let d = 0; d < dimension; d++) {
      largest = Math.max(
        largest,
        Math.abs(points[dimension * nodes[a] + d] - points[dimension * nodes[0] + d]),
      );
    }
  }
  return largest;
}

/** At every corner of a cell the Jacobian must have the same sign, and not vanish. */
export function checkCells(patch: Patch, pause?: Pause): void {
  const { element, dimension } = patch;
  const corners = range(element.family === 'simplex' ? 1 : 2 ** dimension);
  const points = corners.map((corner) => range(dimension).map((axis) => gridIndex(corner, axis, 2)));
  const cell = new Cell(patch, { points, weights: corners.map(() => 1) });
  for (let index = 0, count = cellCount(patch); index < count; index++) {
    if ((index & PAUSE_MASK) === 0) pause?.();
    cell.moveTo(index);
    if (cell.isRepeat) continue;
    const size = diameter(patch, cell.nodes);
    const sign = Math.sign(cell.determinants[0]);
    const isSound = cell.determinants.every((value) => sign * value > FLATTEST * size ** dimension);
    if (isSound && size > SMALLEST_CELL && size < LARGEST_CELL) continue;
    throw invalidMesh(
      `Cell ${index + 1} (counted from 1), with corners ${describe(patch, swapCyclicOrder(element, cell.nodes))}, ` +
        'is flat, twisted, or of extreme size. List its corners in order round each face, or mesh again.',
    );
  }
}

const rising = (numbers: Int32Array): Int32Array =>
  numbers.toSorted().filter((number, k, sorted) => k === 0 || number !== sorted[k - 1]);

/** Nodes that no cell has are left out. */
export function checkedMesh({ element, points, cells, tags, regions }: UserMesh, pause?: Pause): Mesh {
  const patch = { dimension: element.dimension, element, points, cells: swapCyclicOrder(element, cells) };
  checkCells(patch, pause);
  const facet = facetOf(element);
  const ordered = new Map([...tags].map(([name, facets]) => [name, swapCyclicOrder(facet, facets)]));
  const mesh = withCells({ ...patch, tags: ordered }, patch.cells, pause);
  for (const [name, facets] of ordered) {
    if (mesh.tags.get(name)?.length === facets.length) continue;
    const isFacet = facetTest(patch, pause);
    const stray = filterRows(facets, nodesPerCell(facet), (row) => !isFacet(row)).subarray(
      0,
      nodesPerCell(facet),
    );
    throw invalidMesh(
      `The boundary "${name}" has ${describe(patch, stray)}, which is no facet of any cell. Remove it.`,
    );
  }
  if (mesh.boundary.length === 0) throw invalidMesh('The mesh has no boundary. Remove its repeated cells.');
  return { ...mesh, regions: new Map([...regions].map(([name, members]) => [name, rising(members)])) };
}

/** The x and y of points in space, if they all have the same z up to rounding. */
export function inPlane(points: Float64Array): Float64Array | undefined {
  const spread = [0, 0, 0];
  for (let k = 0; k < points.length; k++)
    spread[k % 3] = Math.max(spread[k % 3], Math.abs(points[k] - points[k % 3]));
  const isFlat =
    spread[2] <= PLANE_TOLERANCE * Math.max(spread[0], spread[1]) + 4 * Number.EPSILON * Math.abs(points[2]);
  return isFlat ? points.filter((_, k) => k % 3 !== 2) : undefined;
}
