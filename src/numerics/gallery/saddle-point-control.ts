// The optimality systems of Pearson and Potschka's two papers, on linear triangles.
import type { CsrMatrix } from '../../data/arrays.js';
import { float64, float64From, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { factorise } from '../direct/factorise.js';
import { assembleMatrix, type MatrixKernel, sparsityPattern } from '../fem/assembly.js';
import { boxMesh } from '../fem/box.js';
import { freeNodes, restrictMatrix, restrictVector, unmaskedNodes } from '../fem/dirichlet.js';
import { ELEMENTS, range } from '../fem/element.js';
import { lumpedMass, massMatrix, stiffnessMatrix } from '../fem/forms.js';
import { boundaryPatch, interpolate, type Mesh, nodeCount } from '../fem/mesh.js';
import { discMesh } from '../fem/refine.js';
import { addMatrices, diagonalMatrix, indexRange, scaleMatrix } from '../sparse/algebra.js';
import { csrInArena, diagonalOf } from '../sparse/csr.js';
import { SparseMatrix } from '../sparse/matrix.js';
import type { GalleryProblem } from './problem.js';
import { asColumn, multipleSaddlePoint, times, transposeOf } from './saddle-point.js';

const unitSquare = (n: number): Mesh => boxMesh({ cells: [n, n], element: ELEMENTS.triangle }, checkpoint);

/** Without stored zeros. */
function massAndStiffness(mesh: Mesh): { M: CsrMatrix; K: CsrMatrix; all: Int32Array } {
  const [pattern, all] = [sparsityPattern(mesh), indexRange(0, nodeCount(mesh))];
  return { M: massMatrix(pattern), K: restrictMatrix(stiffnessMatrix(pattern), all), all };
}

export function boundaryObservation({ n, alpha }: { n: number; alpha: number }): GalleryProblem {
  const mesh = unitSquare(n);
  const { M, K } = massAndStiffness(mesh);
  const L = addMatrices(1, K, 1, M);
  const Q = massMatrix(sparsityPattern(boundaryPatch(mesh)));
  const target = (): Float64Array =>
    scoped(() => {
      const source = interpolate(mesh, (x, y) => 4 * x * (1 - x) + y);
      const state = float64(L.rows);
      factorise(new SparseMatrix(L)).factors.apply(float64From(times(M, source)), state);
      return state.map((value) => -value);
    });
  return {
    ...multipleSaddlePoint([scaleMatrix(alpha, M), null, Q], [M, L], () => [null, null, times(Q, target())]),
    parts: { mass: () => M, operator: () => L, 'boundary-mass': () => Q, target: () => asColumn(target()) },
  };
}

/** 1 at both ends of every edge whose midpoint lies within 1/2 of the origin. The entries of M are the edges. */
function activeNodes({ points }: Mesh, { rows, indptr, indices }: CsrMatrix): Uint8Array {
  const isCentral = (i: number, j: number): boolean =>
    i !== j && Math.hypot(points[2 * i] + points[2 * j], points[2 * i + 1] + points[2 * j + 1]) <= 1;
  return new Uint8Array(rows).map((_, i) =>
    Number(indices.subarray(indptr[i], indptr[i + 1]).some((j) => isCentral(i, j))),
  );
}

export function stateConstraintDisc(options: {
  level: number;
  alpha: number;
  lambda: number;
  rho: number;
}): GalleryProblem {
  const { alpha, lambda, rho } = options;
  const mesh = discMesh(options.level, checkpoint);
  const { M, K, all } = massAndStiffness(mesh);
  const [L, minusM] = [addMatrices(1, K, 1, M), scaleMatrix(-1, M)];
  const active = activeNodes(mesh, M);
  const inactive = unmaskedNodes(active);
  const c = lambda / (1 + rho * lambda);
  const A = [
    scaleMatrix(alpha + lambda, M),
    scaleMatrix(c, L),
    addMatrices(1, M, lambda, L),
    scaleMatrix(c, M),
    scaleMatrix(lambda, restrictMatrix(M, inactive)),
  ];
  const loads = (): (Float64Array | null)[] => {
    const [target, bound] = [
      interpolate(mesh, (x, y) => 1 - x * x - y * y),
      Float64Array.from(active, (is) => is / 2),
    ];
    return [null, null, times(M, target), times(minusM, bound)];
  };
  return {
    ...multipleSaddlePoint(A, [minusM, K, minusM, restrictMatrix(M, inactive, all)], loads),
    parts: { mass: () => M, stiffness: () => K, inactive: () => asColumn(Float64Array.from(inactive)) },
  };
}

/** The derivative at u of the weak form of -div((a + b u^2) grad u). */
function quasilinearJacobian(mesh: Mesh, u: Float64Array, a: number, b: number): CsrMatrix {
  const corners = range(3);
  const kernel: MatrixKernel = (local, { nodes, gradients, weights }) => {
    const values = corners.map((k) => u[nodes[k]]);
    const weighted = values.map((value) => (value + values[0] + values[1] + values[2]) / 12);
    const diffusion = a + b * values.reduce((sum, value, k) => sum + value * weighted[k], 0);
    for (const i of corners) {
      const row = corners.map(
        (j) =>
          weights[0] * (gradients[2 * i] * gradients[2 * j] + gradients[2 * i + 1] * gradients[2 * j + 1]),
      );
      const flux = row.reduce((sum, entry, j) => sum + entry * values[j], 0);
      for (const j of corners) local[3 * i + j] = diffusion * row[j] + 2 * b * flux * weighted[j];
    }
  };
  return assembleMatrix(sparsityPattern(mesh), kernel, { degree: 1 });
}

export function doubleSaddlePoint(
  options: Record<'n' | 'a' | 'b' | 'gamma' | 'lambda' | 'rho', number> & { active: boolean },
): GalleryProblem {
  const { gamma, lambda, rho } = options;
  const mesh = unitSquare(options.n);
  const { M: fullMass, K: fullStiffness, all } = massAndStiffness(mesh);
  const free = freeNodes(mesh);
  const controls = options.active ? all.filter((node) => mesh.points[2 * node] > 0.5) : all;
  const [M, K] = [fullMass, fullStiffness].map((A) => restrictMatrix(A, free));
  const diagonal = (A: CsrMatrix): CsrMatrix => diagonalMatrix('real', diagonalOf(csrInArena(A)));
  const state = interpolate(mesh, (x, y) => 6 * x * (1 - x) * y * (1 - y));
  const coupling = transposeOf(restrictMatrix(quasilinearJacobian(mesh, state, options.a, options.b), free));
  const s = 1 / (1 + rho * lambda);
  const A = [
    restrictMatrix(addMatrices(lambda, diagonal(fullMass), gamma, fullMass), controls),
    scaleMatrix(s * lambda, K),
    addMatrices(lambda, K, 1, M),
  ];
  const schur = (): CsrMatrix => addMatrices(1, A[1], 1 / (lambda + gamma), diagonal(M));
  const B = [scaleMatrix(-1, restrictMatrix(fullMass, free, controls)), coupling];
  return {
    ...multipleSaddlePoint(A, B, () => [null, null, restrictVector(lumpedMass(mesh), free)]),
    parts: {
      schur,
      reduced: () =>
        scaleMatrix(-1, multipleSaddlePoint([schur(), A[2]], [scaleMatrix(-1, coupling)], () => []).matrix),
      matching: () =>
        addMatrices(1, addMatrices(lambda * Math.sqrt(s), K, (lambda + gamma) ** -0.5, M), 1, coupling),
    },
  };
}
