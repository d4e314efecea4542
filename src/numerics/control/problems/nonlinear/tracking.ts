// Control problems as programs in x = (control q, state u):
//   minimise u' M u / 2 - load' u + controlCost q' controlMass q / 2   with   A(u) = B q + source.
import type { CsrMatrix } from '../../../../data/arrays.js';
import { unitScale } from '../../../../data/scalar.js';
import { float64, float64From, scoped } from '../../../../runtime/arena.js';
import { axpy, combine, norm } from '../../../kernels/vector.js';
import type { Interval } from '../../../krylov/chebyshev.js';
import { addMatrices, diagonalMatrix, joinBlocks, scaleMatrix } from '../../../sparse/algebra.js';
import { adjointOf } from '../../../sparse/csr.js';
import { SparseMatrix } from '../../../sparse/matrix.js';
import { twoByTwo } from '../../kkt/blocks.js';
import type { Bounds, LinearQuadratic } from '../linear-quadratic.js';
import { rowSums } from '../mass.js';
import type { Program } from './program.js';

/** The operator A of the state equation. */
export interface StateOperator {
  /** image = A(u) */
  apply(u: Float64Array, image: Float64Array): void;
  /** image = A'(u)' y */
  applyAdjoint(u: Float64Array, y: Float64Array, image: Float64Array): void;
  /** GU = A'(u), and HU = M + the Hessian of y' A(u), in the current scope. */
  derivatives(u: Float64Array, y: Float64Array): { GU: CsrMatrix; HU: CsrMatrix };
}

export interface Tracking {
  readonly A: StateOperator;
  /** Symmetric positive definite and about as large as A: the inner product of states and of multipliers. */
  readonly energy: SparseMatrix;
  /** The unit of M over that of A, in which the inner products of control, state and multiplier are comparable. */
  readonly unit: number;
  readonly M: SparseMatrix;
  readonly B: SparseMatrix;
  readonly controlMass: SparseMatrix;
  /** Holds the eigenvalues of diag(controlMass)^-1 controlMass. */
  readonly massSpectrum: Interval;
  readonly load: Float64Array;
  readonly source: Float64Array;
  readonly controlCost: number;
  readonly controlBounds?: Bounds;
}

function padded({ lower, upper }: Bounds, length: number): Bounds {
  const side = (values: Float64Array, absent: number): Float64Array => {
    const all = float64(length).fill(absent);
    all.set(values);
    return all;
  };
  return { lower: side(lower, -Infinity), upper: side(upper, Infinity) };
}

export function trackingProgram(problem: Tracking): Program {
  const { A, energy, unit, M, B, controlMass, load, source, controlCost, controlBounds } = problem;
  const sizes = [controlMass.rows, M.rows];
  const split = (x: Float64Array): Float64Array[] => [x.subarray(0, sizes[0]), x.subarray(sizes[0])];
  const diagonalBlocks = (first: CsrMatrix, second: CsrMatrix): CsrMatrix =>
    twoByTwo(first, null, null, second);
  const work = float64(sizes[0]);
  return {
    MX: new SparseMatrix(
      diagonalBlocks(
        scaleMatrix(unit ** 2, diagonalMatrix('real', controlMass.diagonal())),
        scaleMatrix(unit, energy.csr),
      ),
    ),
    MY: unit === 1 ? energy : new SparseMatrix(scaleMatrix(1 / unit, energy.csr)),
    bounds: controlBounds && padded(controlBounds, sizes[0] + sizes[1]),
    constraint(x, c) {
      const [q, u] = split(x);
      A.apply(u, c);
      B.fusedAdd(-1, q, c, c, 1);
      axpy(-1, source, c);
    },
    gradient(x, y, g) {
      const [[q, u], [gq, gu]] = [split(x), split(g)];
      controlMass.apply(q, gq);
      B.applyAdjoint(y, work);
      combine(controlCost, gq, -1, work, gq);
      A.applyAdjoint(u, y, gu);
      M.fusedAdd(1, u, gu, gu, 1);
      axpy(-1, load, gu);
    },
    derivatives(x, y) {
      const { GU, HU } = A.derivatives(split(x)[1], y);
      return {
        G: joinBlocks([[scaleMatrix(-1, B.csr), GU]], [M.rows], sizes),
        H: diagonalBlocks(scaleMatrix(controlCost, controlMass.csr), HU),
      };
    },
  };
}

/**
 * An inner product for any K, be it nonsymmetric, indefinite or singular: the graph Laplacian of its couplings, with
 * what its diagonal has beyond them, and a multiple of the mass that counts for the smoothest vectors only.
 */
export function energyOf(K: SparseMatrix, M: SparseMatrix): SparseMatrix {
  const sizes = { ...K.csr, data: float64From(K.csr.data.map(Math.abs)) };
  const couplings = addMatrices(-0.5, sizes, -0.5, adjointOf(sizes));
  const [sums, own, mass] = [rowSums(couplings), K.diagonal(), M.diagonal()];
  const weights = own.map((entry, i) => Math.max(Math.abs(entry), -sums[i] - Math.abs(entry)));
  const mean = weights.reduce((sum, weight) => sum + weight, 0) / K.rows || 1;
  const shift = mean / mass.reduce((sum, entry) => sum + entry, 0) / 10;
  const diagonal = weights.map((weight, i) => weight + Math.abs(own[i]) + shift * mass[i]);
  return new SparseMatrix(
    addMatrices(1, couplings, 1, diagonalMatrix('real', diagonal)),
    'the inner product',
  );
}

export function linearTracking(problem: LinearQuadratic): Tracking {
  const { K, M } = problem;
  return {
    ...problem,
    A: {
      apply: (u, image) => K.apply(u, image),
      applyAdjoint: (_u, y, image) => K.applyAdjoint(y, image),
      derivatives: () => ({ GU: K.csr, HU: M.csr }),
    },
    energy: energyOf(K, M),
    unit: 1,
    controlMass: M,
  };
}

/** On the unit square or cube, the Laplacian answers a load of 1 with about this root mean square. */
const UNIT_RESPONSE = 1 / 25;

/** A power of two near the size. Within a factor of 32 of 1 it is 1, for which the paper's parameters were chosen. */
export const unitNear = (size: number): number =>
  size > 0 && size < Infinity && Math.abs(Math.log2(size)) > 5 ? 1 / unitScale(size) : 1;

/** The problem with the unit in which it is like one on the unit square. `solve` need not be accurate. */
export function withNaturalUnit(
  problem: Tracking,
  solve: (A: SparseMatrix, b: Float64Array, x: Float64Array) => void,
): Tracking {
  const { energy, M } = problem;
  return scoped(() => {
    const [ones, load, response] = [float64(M.rows).fill(1), float64(M.rows), float64(M.rows)];
    M.apply(ones, load);
    solve(energy, load, response);
    return { ...problem, unit: unitNear(norm(response) / norm(ones) / UNIT_RESPONSE) };
  });
}
