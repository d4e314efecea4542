// The domains of Pearson and Stoll, "Fast iterative solution of reaction-diffusion control problems arising from
// chemical processes", by trilinear elements with lumped masses.
import type { DenseArray } from '../../data/arrays.js';
import { checkpoint } from '../../runtime/supervision.js';
import { sparsityPattern } from '../fem/assembly.js';
import { boxMesh } from '../fem/box.js';
import { ELEMENTS } from '../fem/element.js';
import { lumpedMass, stiffnessMatrix } from '../fem/forms.js';
import { atNode, boundaryPatch, mapPoints, type Mesh, nodeCount } from '../fem/mesh.js';
import { cellSubset, withCells } from '../fem/topology.js';
import { addMatrices, diagonalMatrix } from '../sparse/algebra.js';
import type { GalleryProblem } from './problem.js';

type Target = (x: number, y: number, z: number, t: number) => number;

const element = ELEMENTS.hexahedron;
const SHELL = { inner: 0.8, outer: 1, height: 3 };

const L_SHAPE_TARGETS: Record<'box' | 'wave', Target> = {
  box: (x, y, z) => (Math.min(x, y, z) >= 0 && Math.max(x, y, z) <= 0.5 ? 0.7 : 0.2),
  wave: (x, y, z, t) => (t * Math.abs(Math.sin(4 * x * y * z))) / 2,
};

const dense = (data: Float64Array, cols = 1): DenseArray => ({
  rows: data.length / cols,
  cols,
  field: 'real',
  data,
});

/** The matrix is that of one step with unit diffusion and decay, and the right-hand side that of a unit flux. */
function reactor(mesh: Mesh, steps: number, target: Target): GalleryProblem {
  const K = stiffnessMatrix(sparsityPattern(mesh));
  const M = diagonalMatrix('real', lumpedMass(mesh));
  const surfaceMass = (): Float64Array => lumpedMass(boundaryPatch(mesh));
  const targetAt = (_: unknown, k: number): number =>
    atNode(mesh, Math.floor(k / steps), (x, y, z) => target(x, y, z, ((k % steps) + 1) / steps));
  return {
    matrix: addMatrices(1 + 1 / steps, M, 1 / steps, K),
    rhs: () => dense(surfaceMass().map((area) => area / steps)),
    parts: {
      stiffness: () => K,
      mass: () => M,
      'surface-mass': () => dense(surfaceMass()),
      target: () => dense(new Float64Array(nodeCount(mesh) * steps).map(targetAt), steps),
      points: () => dense(mesh.points, 3),
    },
  };
}

/** [-1, 1]^3 without (0, 1]^3, in cubes of side 1 / n. */
export function lShape({
  n,
  steps,
  target,
}: {
  n: number;
  steps: number;
  target: 'box' | 'wave';
}): GalleryProblem {
  const box = boxMesh({ element, cells: [2 * n, 2 * n, 2 * n], lower: [-1, -1, -1] }, checkpoint);
  return reactor(
    cellSubset(box, (x, y, z) => Math.min(x, y, z) < 0, checkpoint),
    steps,
    L_SHAPE_TARGETS[target],
  );
}

/** Through the wall, round it and along the axis, so that they are nearly cubes. */
const shellCells = (n: number): number[] => [n, 28 * n, 15 * n];

export function cylindricalShell({ n, steps }: { n: number; steps: number }): GalleryProblem {
  const cells = shellCells(n);
  const lower = [SHELL.inner, 0, 0];
  const box = boxMesh({ element, cells, lower, upper: [SHELL.outer, 2 * Math.PI, SHELL.height] }, checkpoint);
  const bent = mapPoints(box, (radius, angle, z) => [radius * Math.cos(angle), radius * Math.sin(angle), z]);
  // In each layer, the nodes of the last angle become those of the first.
  const seam = (n + 1) * cells[1];
  const closed = box.cells.map((node) => (node % (seam + n + 1) >= seam ? node - seam : node));
  const mesh = withCells({ ...bent, tags: new Map() }, closed, checkpoint);
  return reactor(mesh, steps, (x, y, z, t) => 2 * t * Math.abs(Math.sin(2 * x * y * z)) + 0.3);
}
