// Uniform refinement, and the quadratic tensor element, whose nodes are those of one refinement.
import type { CsrMatrix } from '../../data/arrays.js';
import { tidyRows } from '../sparse/assemble.js';
import { type Element, ELEMENTS, facetOf, gridIndex, nodesPerCell, range } from './element.js';
import { mapTags, type Mesh, nodeCount, type Pause, PAUSE_MASK } from './mesh.js';

export interface Refinement {
  /** The coarse nodes come first, under their old numbers. */
  mesh: Mesh;
  /** Takes nodal values on the coarse mesh to those of the same function on the fine one. */
  prolongation: CsrMatrix;
}

/** Numbers the centres of edges, faces and cells. Each is known by its lowest corner and the opposite one. */
class Centres {
  // The rows of the prolongation, and for each lowest corner its pairs of opposite corner and centre.
  private readonly indptr: number[];
  private readonly parents: number[];
  private readonly others: (number[] | undefined)[];

  constructor(coarseNodes: number) {
    this.indptr = range(coarseNodes + 1);
    this.parents = range(coarseNodes);
    this.others = new Array<undefined>(coarseNodes);
  }

  /** @param corners Local nodes in tensor order, so that opposite ones mirror each other in the list. */
  of(cells: Int32Array, offset: number, corners: number[]): number {
    let lowest = 0;
    for (let a = 1; a < corners.length; a++)
      if (cells[offset + corners[a]] < cells[offset + corners[lowest]]) lowest = a;
    const node = cells[offset + corners[lowest]];
    if (corners.length === 1) return node;
    const opposite = cells[offset + corners[corners.length - 1 - lowest]];
    const pairs = (this.others[node] ??= []);
    for (let k = 0; k < pairs.length; k += 2) if (pairs[k] === opposite) return pairs[k + 1];
    const centre = this.indptr.length - 1;
    pairs.push(opposite, centre);
    for (const a of corners) this.parents.push(cells[offset + a]);
    this.indptr.push(this.parents.length);
    return centre;
  }

  prolongation(): CsrMatrix {
    const [indptr, indices] = [new Int32Array(this.indptr), new Int32Array(this.parents)];
    const rows = indptr.length - 1;
    const data = new Float64Array(indices.length);
    for (let i = 0; i < rows; i++) data.fill(1 / (indptr[i + 1] - indptr[i]), indptr[i], indptr[i + 1]);
    return tidyRows({ rows, cols: this.others.length, field: 'real', indptr, indices, data });
  }
}

/** For each node of a split cell, the corners whose mean it is. */
function latticeOf({ family, dimension }: Element): number[][] {
  if (family === 'simplex')
    return range(dimension + 1).flatMap((b) => range(b + 1).map((a) => (a === b ? [a] : [a, b])));
  return range(3 ** dimension).map((node) =>
    range(2 ** dimension).filter((corner) =>
      range(dimension).every(
        (axis) => Math.abs(gridIndex(node, axis, 3) - 2 * gridIndex(corner, axis, 2)) < 2,
      ),
    ),
  );
}

// In terms of the lattice 0, 01, 1, 02, 12, 2, 03, 13, 23, 3. Bey's order keeps tetrahedra from degenerating.
const SIMPLEX_CHILDREN = [
  [
    [0, 1],
    [1, 2],
  ],
  [
    [0, 1, 3],
    [1, 2, 4],
    [3, 4, 5],
    [1, 3, 4],
  ],
  [
    [0, 1, 3, 6],
    [1, 2, 4, 7],
    [3, 4, 5, 8],
    [6, 7, 8, 9],
    [1, 3, 6, 7],
    [1, 3, 4, 7],
    [3, 6, 7, 8],
    [3, 4, 7, 8],
  ],
];

function childrenOf({ family, dimension }: Element): number[] {
  if (family === 'simplex') return SIMPLEX_CHILDREN[dimension - 1].flat();
  const corners = range(2 ** dimension).map((corner) =>
    range(dimension).reduce((sum, axis) => sum + gridIndex(corner, axis, 2) * 3 ** axis, 0),
  );
  return corners.flatMap((origin) => corners.map((corner) => origin + corner));
}

function prolongPoints(
  { rows, indptr, indices, data }: CsrMatrix,
  { points, dimension }: Mesh,
): Float64Array {
  const fine = new Float64Array(dimension * rows);
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      for (let d = 0; d < dimension; d++)
        fine[dimension * i + d] += data[k] * points[dimension * indices[k] + d];
    }
  }
  return fine;
}

/** Replaces each cell and facet by the nodes of its lattice that `pick` lists. */
function split(coarse: Mesh, pick: (element: Element) => number[], pause?: Pause): Refinement {
  const centres = new Centres(nodeCount(coarse));
  const splitAll = (element: Element, cells: Int32Array): Int32Array => {
    const [size, lattice, picked] = [nodesPerCell(element), latticeOf(element), pick(element)];
    const fine = new Int32Array((cells.length / size) * picked.length);
    const nodes = new Int32Array(lattice.length);
    for (let cell = 0, at = 0; at < fine.length; cell++) {
      if ((cell & PAUSE_MASK) === 0) pause?.();
      for (let a = 0; a < nodes.length; a++) nodes[a] = centres.of(cells, size * cell, lattice[a]);
      for (const a of picked) fine[at++] = nodes[a];
    }
    return fine;
  };
  const splitFacets = (facets: Int32Array): Int32Array => splitAll(facetOf(coarse.element), facets);
  const cells = splitAll(coarse.element, coarse.cells);
  const prolongation = centres.prolongation();
  const points = prolongPoints(prolongation, coarse);
  return {
    mesh: {
      ...coarse,
      points,
      cells,
      boundary: splitFacets(coarse.boundary),
      tags: mapTags(coarse, splitFacets),
    },
    prolongation,
  };
}

/** Halves every edge. The children of cell c are cells 2^dimension c and up. */
export function refine(coarse: Mesh, pause?: Pause): Refinement {
  const { mesh, prolongation } = split(coarse, childrenOf, pause);
  const count = 2 ** coarse.dimension;
  const children = (cells: Int32Array): Int32Array =>
    new Int32Array(count * cells.length).map((_, k) => count * cells[Math.floor(k / count)] + (k % count));
  const regions = new Map([...coarse.regions].map(([name, cells]) => [name, children(cells)]));
  return { mesh: { ...mesh, regions }, prolongation };
}

/** Q2 on the cells of a Q1 mesh. The two make the Taylor-Hood pair. */
export function quadraticMesh(mesh: Mesh, pause?: Pause): Mesh {
  if (mesh.element.family !== 'tensor') throw new Error('Quadratic elements need a tensor mesh.');
  const lattice = split(mesh, ({ dimension }) => range(3 ** dimension), pause).mesh;
  return { ...lattice, element: { ...mesh.element, degree: 2 } };
}

/** The unit disc: four triangles about the origin, refined `levels` times with the boundary moved onto the circle. */
export function discMesh(levels: number, pause?: Pause): Mesh {
  let mesh: Mesh = {
    dimension: 2,
    element: ELEMENTS.triangle,
    points: Float64Array.of(0, 0, 1, 0, 0, 1, -1, 0, 0, -1),
    cells: Int32Array.of(0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 1),
    boundary: Int32Array.of(1, 2, 2, 3, 3, 4, 4, 1),
    tags: new Map(),
    regions: new Map(),
  };
  for (let level = 0; level < levels; level++) {
    mesh = refine(mesh, pause).mesh;
    for (const node of mesh.boundary) {
      const point = mesh.points.subarray(2 * node, 2 * node + 2);
      const radius = Math.hypot(...point);
      point.set([point[0] / radius, point[1] / radius]);
    }
  }
  return mesh;
}
