// Restarted GMRES, preconditioned on the right (Saad and Schultz, "GMRES: a generalized minimal residual algorithm
// for solving nonsymmetric linear systems"; flexible: Saad, "A flexible inner-outer preconditioned GMRES algorithm").
// Takes any A, and any M if flexible. Minimises ||r|| within a cycle. Stores restart + 3 vectors,
// or 2 restart + 3 if flexible.
import { Complex, widthOf } from '../../data/scalar.js';
import { Basis } from '../kernels/basis.js';
import { axpy, clear, copy, norm, normFrom, scale } from '../kernels/vector.js';
import type { Halt, Recurrence } from '../monitor/recurrence.js';
import { applyAdd, type Operator, vectorFor } from '../operators/operator.js';
import { singularSystem } from './halts.js';
import { HessenbergLeastSquares } from './hessenberg.js';

export interface GmresOptions {
  restart: number;
  flexible: boolean;
}

/** A cycle that leaves more than this share of the residual would be repeated, to no effect, for ever. */
const STALLED_CYCLE = 1 - 1e-9;

function stalled(restart: number): Halt {
  return {
    status: 'stagnated',
    diagnosis:
      `A whole cycle of ${restart} GMRES steps did not lower the residual. Raise restart or use a stronger ` +
      'preconditioner. If the matrix is singular, the right-hand side may lie outside its range.',
  };
}

/** With a good preconditioner, most of a new vector lies along this many of the latest. */
const LATEST = 2;

/**
 * Classical Gram-Schmidt, repeated when it cancels enough to spoil orthogonality. Taking out the latest vectors
 * beforehand spares most steps the repeat.
 */
function orthogonalise(V: Basis, count: number, w: Float64Array): { h: Complex[]; remainder: number } {
  const h = Array<Complex>(count).fill(Complex.ZERO);
  const project = (first: number): { removed: number; remainder: number } => {
    const parts = V.dots(count, w, first);
    parts.forEach((part, k) => (h[first + k] = h[first + k].plus(part)));
    const removed = parts.reduce((total, part) => Math.hypot(total, part.abs()), 0);
    return { removed, remainder: normFrom(V.addTo(w, parts, -1, first), w) };
  };
  if (count > 2 * LATEST) project(count - LATEST);
  const { removed, remainder } = project(0);
  return { h, remainder: remainder > removed ? remainder : project(0).remainder };
}

export function gmres(A: Operator, M: Operator, { restart, flexible }: GmresOptions): Recurrence {
  const length = A.rows * widthOf(A.field);
  const V = new Basis(A.field, length, restart + 1);
  const Z = flexible ? new Basis(A.field, length, restart) : undefined;
  const work = vectorFor(A);
  const correction = vectorFor(A);

  /** x += correction, which is M V y, or Z y if flexible. */
  function advance(x: Float64Array, y: Complex[]): void {
    const combination = Z ? correction : work;
    clear(combination);
    (Z ?? V).addTo(combination, y);
    if (!Z) M.apply(combination, correction);
    axpy(1, correction, x);
  }

  return {
    run(x, r, monitor) {
      for (;;) {
        // A cycle starts from v_0 = r / beta, where beta = ||r||.
        const beta = norm(r);
        scale(1 / beta, r, V.at(0));
        const problem = new HessenbergLeastSquares(beta);
        const formIterate = (into: Float64Array): void => {
          copy(x, into);
          advance(into, problem.solve());
        };
        for (let j = 0; ; j++) {
          // Arnoldi step: z = M v_j;  h = V' A z;  remainder v_j+1 = A z - V h
          const z = Z ? Z.at(j) : work;
          const w = V.at(j + 1);
          M.apply(V.at(j), z);
          A.apply(z, w);
          const { h, remainder } = orthogonalise(V, j + 1, w);
          // Least squares: (h, remainder) is the next column of H, and min ||beta e1 - H y|| is the residual norm.
          if (!problem.append(h, remainder)) {
            if (j > 0) advance(x, problem.solve());
            return singularSystem();
          }
          if (j + 1 === restart || remainder === 0) break;
          if (monitor.step(problem.residualNorm, { lagging: true, formIterate })) {
            advance(x, problem.solve());
            return undefined;
          }
          scale(1 / remainder, w);
        }
        advance(x, problem.solve());
        if (monitor.step(problem.residualNorm)) return undefined;
        if (problem.residualNorm > STALLED_CYCLE * beta) return stalled(restart);
        // Restart: r -= A correction
        applyAdd(A, -1, correction, r, work);
        copy(work, r);
      }
    },
  };
}

/**
 * GMRES on M A x = M b, for a fixed M. It minimises ||M r|| within a cycle, which with a good M is near the error, and
 * ||r|| may rise. Stores 2 restart + 2 vectors: the products A v give the monitor the residual itself.
 */
export function leftGmres(A: Operator, M: Operator, restart: number): Recurrence {
  const length = A.rows * widthOf(A.field);
  const [V, images] = [new Basis(A.field, length, restart + 1), new Basis(A.field, length, restart)];
  const left = vectorFor(A);
  return {
    run(x, r, monitor) {
      for (;;) {
        M.apply(r, left);
        const beta = norm(left);
        if (!(beta > 0 && beta < Infinity)) return singularSystem();
        scale(1 / beta, left, V.at(0));
        const problem = new HessenbergLeastSquares(beta);
        for (let j = 0; ; j++) {
          // Arnoldi: the next vector is M A v, made orthogonal to all before it.
          const w = V.at(j + 1);
          A.apply(V.at(j), images.at(j));
          M.apply(images.at(j), w);
          const { h, remainder } = orthogonalise(V, j + 1, w);
          if (!problem.append(h, remainder)) {
            if (j > 0) V.addTo(x, problem.solve());
            return singularSystem();
          }
          // The iterate x + V y has the residual r - A V y.
          const y = problem.solve();
          copy(r, left);
          const residualNorm = normFrom(images.addTo(left, y, -1), left);
          const endsCycle = j + 1 === restart || remainder === 0;
          if (endsCycle) V.addTo(x, y);
          if (monitor.step(residualNorm, { lagging: !endsCycle })) {
            if (!endsCycle) V.addTo(x, y);
            return undefined;
          }
          if (endsCycle) break;
          scale(1 / remainder, w);
        }
        if (problem.residualNorm > STALLED_CYCLE * beta) return stalled(restart);
        copy(left, r);
      }
    },
  };
}
