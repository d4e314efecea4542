// Which cells meet where.
import { InputError } from '../../data/errors.js';
import { facetOf, localFacets, nodesPerCell } from './element.js';
import {
  atNode,
  cellCount,
  filterRows,
  mapTags,
  type Mesh,
  nodeCount,
  nodeMask,
  type Patch,
  type Pause,
  PAUSE_MASK,
  type PointFunction,
} from './mesh.js';

/** The cells at node i are `cells[starts[i]]` up to `cells[starts[i + 1]]`. */
export interface Incidence {
  starts: Int32Array;
  cells: Int32Array;
}

export function cellsAtNodes(patch: Patch, pause?: Pause): Incidence {
  const size = nodesPerCell(patch.element);
  const nodes = patch.cells;
  const starts = new Int32Array(nodeCount(patch) + 1);
  for (let k = 0; k < nodes.length; k++) starts[nodes[k]]++;
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  const cells = new Int32Array(nodes.length);
  for (let cell = cellCount(patch) - 1; cell >= 0; cell--) {
    if ((cell & PAUSE_MASK) === 0) pause?.();
    for (let a = 0; a < size; a++) cells[--starts[nodes[size * cell + a]]] = cell;
  }
  return { starts, cells };
}

/** Identifies a facet among those whose lowest node is `lowest`, by its next two. -1 if its lowest is another. */
function facetKey(nodes: Int32Array, offset: number, local: number[], lowest: number, count: number): number {
  let [second, third, hasLowest] = [count, count, false];
  for (let a = 0; a < local.length; a++) {
    const node = nodes[offset + local[a]];
    if (node < lowest) return -1;
    if (node === lowest) hasLowest = true;
    else [second, third] = node < second ? [node, second] : [second, Math.min(node, third)];
  }
  return hasLowest ? second * (count + 1) + third : -1;
}

const SHARED = -1;

/** The facets that only one cell has. */
export function findBoundary(patch: Patch, pause?: Pause): Int32Array {
  const { starts, cells } = cellsAtNodes(patch, pause);
  const facets = localFacets(patch.element);
  const [size, count] = [nodesPerCell(patch.element), nodeCount(patch)];
  const boundary: number[] = [];
  const met = new Map<number, number>();
  for (let node = 0; node < count; node++) {
    if ((node & PAUSE_MASK) === 0) pause?.();
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      for (let f = 0; f < facets.length; f++) {
        const key = facetKey(patch.cells, size * cells[k], facets[f], node, count);
        if (key < 0) continue;
        const earlier = met.get(key);
        if (earlier === SHARED) {
          const place = atNode(patch, node, (...point) => point.slice(0, patch.dimension).join(', '));
          throw new InputError(
            'invalid-mesh',
            `Three cells share a facet at (${place}). Remove repeated or overlapping cells.`,
          );
        }
        met.set(key, earlier === undefined ? facets.length * cells[k] + f : SHARED);
      }
    }
    for (const owner of met.values()) {
      if (owner === SHARED) continue;
      for (const a of facets[owner % facets.length])
        boundary.push(patch.cells[size * Math.floor(owner / facets.length) + a]);
    }
    met.clear();
  }
  return Int32Array.from(boundary);
}

/** Returns a test of whether some cell has these nodes as a facet. */
export function facetTest(patch: Patch, pause?: Pause): (facet: Int32Array) => boolean {
  const { starts, cells } = cellsAtNodes(patch, pause);
  const facets = localFacets(patch.element);
  const size = nodesPerCell(patch.element);
  const valence = (node: number): number => starts[node + 1] - starts[node];
  return (facet) => {
    pause?.();
    const node = facet.reduce((a, b) => (valence(b) < valence(a) ? b : a));
    return cells
      .subarray(starts[node], starts[node + 1])
      .some((cell) =>
        facets.some((local) => local.every((a) => facet.includes(patch.cells[size * cell + a]))),
      );
  };
}

/** A mesh of these cells alone. Nodes that none has go, as do tagged facets that none has; the rest keep their order. It has no regions. */
export function withCells(mesh: Omit<Mesh, 'boundary' | 'regions'>, cells: Int32Array, pause?: Pause): Mesh {
  const { dimension, element } = mesh;
  const old = { ...mesh, cells, boundary: new Int32Array(), regions: new Map() };
  const isUsed = nodeMask(old);
  let count = 0;
  const numbers = Int32Array.from(isUsed, (used) => (used ? count++ : -1));
  const renumbered = (nodes: Int32Array): Int32Array => nodes.map((node) => numbers[node]);
  const points = mesh.points.filter((_, k) => isUsed[Math.floor(k / dimension)]);
  const patch = { dimension, element, points, cells: renumbered(cells) };
  const isFacet = facetTest(old, pause);
  const tags = mapTags(old, (facets) =>
    renumbered(filterRows(facets, nodesPerCell(facetOf(element)), isFacet)),
  );
  return { ...patch, tags, regions: new Map(), boundary: findBoundary(patch, pause) };
}

/** The cells whose centre passes the test, such as an L-shape out of a box. */
export function cellSubset(mesh: Mesh, keep: PointFunction<boolean>, pause?: Pause): Mesh {
  const { dimension, points } = mesh;
  const centre = (cell: Int32Array, axis: number): number =>
    axis < dimension ? cell.reduce((sum, node) => sum + points[dimension * node + axis], 0) / cell.length : 0;
  let visited = 0;
  const cells = filterRows(mesh.cells, nodesPerCell(mesh.element), (cell) => {
    if ((visited++ & PAUSE_MASK) === 0) pause?.();
    return keep(centre(cell, 0), centre(cell, 1), centre(cell, 2));
  });
  return withCells(mesh, cells, pause);
}
