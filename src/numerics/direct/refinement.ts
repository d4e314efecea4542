// Iterative refinement with the factors of the matrix (Wilkinson, "Rounding errors in algebraic processes"). Where it
// stalls, GMRES takes over (Carson and Higham, "A new analysis of iterative refinement and its application to
// accurate solution of ill-conditioned sparse linear systems"), or for a singular matrix, least squares.
import type { DenseArray } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { float64, lazily, scoped } from '../../runtime/arena.js';
import { interruption } from '../../runtime/supervision.js';
import { addProduct, adjointView, denseProduct, viewOf } from '../dense/product.js';
import { denseQr } from '../dense/qr.js';
import { axpy, clear, copy, getColumn, norm, normFrom, setColumn } from '../kernels/vector.js';
import { gmres } from '../krylov/gmres.js';
import { checkedSolver } from '../monitor/checked-solve.js';
import type { Halt, Recurrence } from '../monitor/recurrence.js';
import type { Solver, SolveTask } from '../monitor/solver.js';
import { inField } from '../operators/algebra.js';
import { type Operator, residual, vectorFor } from '../operators/operator.js';
import type { Factors } from './factors.js';

/** A step that leaves more of the residual is not taken: the factors are poor, or the system is inconsistent. */
const WORTHWHILE = 1e-3;
const GMRES_RESTART = 20;
/** The largest rows x nullity^2 for which the null spaces are worked out. */
const NULL_SPACE_WORK = 2e9;
const NULL_SPACE_ENTRIES = 2 ** 23;
/** A least-squares residual has no more than this share of its length in the range of the matrix. */
const ORTHOGONAL = 1e-6;

export const nullSpaceFits = (rows: number, nullity: number): boolean =>
  rows * nullity <= NULL_SPACE_ENTRIES && rows * nullity ** 2 <= NULL_SPACE_WORK;

export function singularText(factors: Factors): string {
  return (
    `The matrix is singular to rounding, with a rank deficiency of ${factors.rankDeficiency} ` +
    `(column ${factors.dependentColumn()}, counting from 0, depends on the others)`
  );
}

function inconsistent(factors: Factors, status: Halt['status'], remedy: string): Halt {
  return {
    status,
    diagnosis:
      `${singularText(factors)}, and the right-hand side lies outside its range: the system is inconsistent. ` +
      `${remedy} Check the boundary conditions and the right-hand side.`,
  };
}

/** Takes from x its part in the span of Q's orthonormal columns. A real Q takes a complex x for two columns. */
export function deflate(Q: DenseArray, x: Float64Array): void {
  const X = viewOf({ rows: Q.rows, cols: x.length / Q.rows / widthOf(Q.field), field: Q.field, data: x });
  scoped(() => addProduct(-1, viewOf(Q), viewOf(denseProduct(adjointView(viewOf(Q)), X)), X));
}

/** Moves x to the least-squares solution of least norm. */
function leastSquares(A: Operator, M: Operator, factors: Factors): Recurrence {
  const { rows, rankDeficiency } = factors;
  if (!nullSpaceFits(rows, rankDeficiency))
    return { run: () => inconsistent(factors, 'breakdown', 'The method lsmr gives a least-squares answer.') };
  const right = lazily(() => denseQr(factors.nullVectors(false)).Q);
  const left = lazily(() => (factors.hermitian ? right() : denseQr(factors.nullVectors(true)).Q));
  const [inRange, step] = [vectorFor(A), vectorFor(A)];
  const advance = (x: Float64Array, r: Float64Array): number => {
    axpy(1, step, x);
    A.apply(step, inRange);
    return normFrom(axpy(-1, inRange, r), r);
  };
  return {
    run(x, r, monitor) {
      for (let before = Infinity; ;) {
        copy(r, inRange);
        deflate(left(), inRange);
        const reducible = norm(inRange);
        if (!(reducible < before / 2)) {
          return reducible <= ORTHOGONAL * norm(r)
            ? inconsistent(factors, 'least-squares', 'x is a least-squares solution.')
            : inconsistent(factors, 'stagnated', 'x is the best that was found.');
        }
        before = reducible;
        M.apply(inRange, step);
        deflate(right(), step);
        if (monitor.step(advance(x, r))) return undefined;
      }
    },
  };
}

function refinement(A: Operator, M: Operator, factors: Factors): Recurrence {
  const [step, next] = [vectorFor(A), vectorFor(A)];
  const singular = factors.rankDeficiency > 0;
  const fallback = lazily(() =>
    singular ? leastSquares(A, M, factors) : gmres(A, M, { restart: GMRES_RESTART, flexible: true }),
  );
  return {
    run(x, r, monitor) {
      for (let length = norm(r); ;) {
        M.apply(r, step);
        residual(A, r, step, next);
        const remaining = norm(next);
        if (!(remaining <= Math.max(WORTHWHILE * length, monitor.target)))
          return fallback().run(x, r, monitor);
        axpy(1, step, x);
        copy(next, r);
        if (monitor.step((length = remaining))) return undefined;
      }
    },
  };
}

/** Takes the first step for all columns in one solve. Returns the former relative residual of each that it served. */
function stepTogether(
  A: Operator,
  M: Operator,
  { b, x, columns, tolerance }: SolveTask,
): (number | undefined)[] {
  const [r, step, column] = [float64(b.length), float64(b.length), vectorFor(A)];
  const lengthsOf = (block: Float64Array): number[] =>
    Array.from({ length: columns }, (_, j) => {
      getColumn(A.field, block, j, column);
      return norm(column);
    });
  residual(A, b, x, r, columns);
  M.apply(r, step, columns);
  const next = float64(b.length);
  residual(A, r, step, next, columns);
  const [sizes, before, after] = [b, r, next].map(lengthsOf);
  clear(column);
  const served = sizes.map((size, j) => {
    if (size > 0 && before[j] > tolerance * size && after[j] < WORTHWHILE * before[j])
      return before[j] / size;
    setColumn(A.field, step, j, column);
    return undefined;
  });
  axpy(1, step, x);
  return served;
}

/** Solves with A, which is the factorised matrix in the field of the vectors. */
export function directSolver(A: Operator, factors: Factors): Solver {
  const M = inField(factors, A.field);
  const solver = checkedSolver(A, M, refinement(A, M, factors));
  return (task) => {
    if (task.columns === 1 || task.maxIterations < 2 || task.stoppingRule || interruption())
      return solver(task);
    const served = scoped(() => stepTogether(A, M, task));
    return solver({ ...task, maxIterations: task.maxIterations - 1 }).map((outcome, j) => {
      const start = served[j];
      return start === undefined
        ? outcome
        : { ...outcome, iterations: outcome.iterations + 1, history: [start, ...outcome.history] };
    });
  };
}
