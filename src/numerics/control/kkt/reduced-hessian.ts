// Newton systems in the space of the controls, for any Q and B. With state and adjoint eliminated, the matrix is
//   cost R + G,   G = B' K^-T Q K^-1 B,
// and a product with it takes two solves on the one set-up of K. G smooths, so few of its eigenvalues pass those of
// cost R: no more than there are controls or sensors, and no more on a finer mesh. CG is preconditioned with that part.
import type { DenseArray } from '../../../data/arrays.js';
import { float64, float64From, int32From, lazily, scoped } from '../../../runtime/arena.js';
import { asSetup } from '../../../runtime/supervision.js';
import { denseZeros } from '../../dense/array.js';
import { restrictMatrix } from '../../fem/dirichlet.js';
import { axpy, clear, gatherRows, largest, norm, scatterRows } from '../../kernels/vector.js';
import { cg } from '../../krylov/cg.js';
import type { Interval } from '../../krylov/chebyshev.js';
import { innerSolve } from '../../monitor/inner-solve.js';
import { diagonalOperator, sum } from '../../operators/algebra.js';
import { splitRows } from '../../operators/blocks.js';
import { applyAdd, type Operator } from '../../operators/operator.js';
import { RandomStream } from '../../random.js';
import { addMatrices, diagonalMatrix, indexRange, scaleMatrix } from '../../sparse/algebra.js';
import { toDense } from '../../sparse/assemble.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { Evolution } from '../problems/evolution.js';
import { chebyshevStepsFor, massInverse } from '../problems/mass.js';
import { termSizes } from '../problems/residuals.js';
import { iterateIn } from '../shared/monitor.js';
import { forwardOperator } from './blocks.js';
import { type LowRank, lowRank, type Sampling, updatedInverse } from './low-rank.js';
import { BREAKDOWN, type KktSolve, type KktSolver, SOLVED } from './solver.js';
import type { ActiveSetSystem, BarrierSystem } from './systems.js';

export interface ReducedSpace {
  problem: Evolution;
  /** K^-1, to nearly full accuracy. */
  inverse: Operator;
  sampling: Sampling;
}

/** What differs from one Newton system to the next. */
interface Blocks {
  cost: number;
  /** The controls that the system has, ascending. */
  free: Int32Array;
  /** Q, with any barrier. */
  L: Operator;
  /** The barrier's diagonal for the controls. */
  D?: Float64Array;
  /** V V' is near G, with L for Q. */
  V: DenseArray;
}

/** A stiffer penalty on a fixed state would drown the rest of G in rounding. Further steps mend what this one lets slip. */
const FIXED = 1e7;
const PROBES = 3;
const MAX_ITERATIONS = 400;
/** Of the Chebyshev steps that stand for R^-1. */
const MASS = { accuracy: 0.02, maxSteps: 50 };

/** G, with L for Q. */
function trackingHessian({ problem: { B, size }, inverse }: ReducedSpace, L: Operator): Operator['apply'] {
  return (u, image, columns = 1) =>
    scoped(() => {
      const [first, second] = [float64(size * columns), float64(size * columns)];
      B.apply(u, first, columns);
      inverse.apply(first, second, columns);
      L.apply(second, first, columns);
      inverse.applyAdjoint(first, second, columns);
      B.applyAdjoint(second, image, columns);
    });
}

/** The part of G that matters beside controlCost R and a barrier's diagonal D. */
export function dominantPart(space: ReducedSpace, L: Operator = space.problem.Q, D?: Float64Array): LowRank {
  const { R, controlCost } = space.problem;
  const d = R.diagonal().map((entry, j) => controlCost * entry + (D?.[j] ?? 0));
  return asSetup(() => lowRank(trackingHessian(space, L), d, space.sampling));
}

/** Without `iterates`, V V' is taken to be G, and the preconditioner alone solves. */
function reducedSolve(
  space: ReducedSpace,
  { cost, free: given, L, D, V }: Blocks,
  iterates = true,
): KktSolve {
  const {
    problem: { R, B, size, controls, massSpectrum },
    inverse,
  } = space;
  const [free, count] = [int32From(given), given.length];
  const [all, pull, work] = [float64(controls), float64(controls), float64(size)];
  const G = trackingHessian(space, L);
  const spread = (u: Float64Array): Float64Array => (clear(all), scatterRows(free, u, all), all);

  function controlSolver(): (g: Float64Array, du: Float64Array, tolerance: number) => number {
    const weighted = scaleMatrix(cost, R.assemble());
    const own = new SparseMatrix(
      restrictMatrix(D ? addMatrices(1, weighted, 1, diagonalMatrix('real', D)) : weighted, free),
    );
    const rows = denseZeros(count, V.cols, 'real');
    if (V.cols > 0) gatherRows(free, V.data, rows.data);
    // A diagonal that is added only draws the spectrum towards 1.
    const spectrum: Interval = [Math.min(1, massSpectrum[0]), Math.max(1, massSpectrum[1])];
    const steps = Math.min(MASS.maxSteps, chebyshevStepsFor(spectrum, MASS.accuracy));
    const P = updatedInverse(
      rows,
      () => massInverse(own, spectrum, steps),
      () => toDense(own.csr),
    );
    const H = forwardOperator('The reduced Hessian', count, (u, image) => {
      G(spread(u), pull);
      gatherRows(free, pull, image);
      own.fusedAdd(1, u, image, image, 1);
    });
    return (g, du, share) => {
      P.apply(g, du);
      if (!iterates) return 0;
      // The residual counts against cost R du, which may be far smaller than g.
      const tolerance = share * Math.min(1, norm(termSizes(own.diagonal(), du)) / norm(g) || 1);
      return countedCg(H, P, g, du, tolerance);
    };
  }
  const solveControl = count > 0 ? asSetup(controlSolver) : undefined;

  return (rhs, step, { tolerance }) =>
    scoped(() => {
      const [given, { state, control, adjoint }] = [rhs, step].map((x) => iterateIn(x, [size, count, size]));
      // dy = K^-1 (B du + r_p), and dp = K^-T (r_y - L dy).
      const follow = (forcing: Float64Array): void => {
        inverse.apply(forcing, state);
        applyAdd(L, -1, state, given.state, work);
        inverse.applyAdjoint(work, adjoint);
      };
      follow(given.adjoint);
      if (!solveControl) return SOLVED;
      const g = float64(count);
      B.applyAdjoint(adjoint, pull);
      gatherRows(free, pull, g);
      axpy(1, given.control, g);
      const iterations = solveControl(g, control, tolerance);
      B.fusedAdd(1, spread(control), given.adjoint, work);
      follow(work);
      return { ...(iterations < MAX_ITERATIONS ? SOLVED : BREAKDOWN), iterations };
    });
}

/** CG without a recomputed residual, which would take two more solves. Returns its steps. */
function countedCg(H: Operator, P: Operator, g: Float64Array, x: Float64Array, tolerance: number): number {
  let products = 0;
  const A: Operator = { ...H, hermitian: true, apply: (u, image) => (products++, H.apply(u, image)) };
  innerSolve(A, cg(A, P), { tolerance, maxIterations: MAX_ITERATIONS }).apply(g, x);
  return products;
}

export function reducedActiveSet(
  space: ReducedSpace,
  V: DenseArray,
  iterates = true,
): KktSolver<ActiveSetSystem> {
  return ({ cost, free }) => reducedSolve(space, { cost, free, L: space.problem.Q, V }, iterates);
}

/** For each state, the diagonal that outweighs by FIXED the cost of the control that it takes to move it. */
function fixingDiagonal({ problem: { B, R, size, controlCost }, inverse }: ReducedSpace): Float64Array {
  const [stream, compliance] = [new RandomStream(), float64(size)];
  for (let probe = 0; probe < PROBES; probe++)
    scoped(() => {
      const [load, state] = [float64(size), float64(size)];
      B.apply(
        float64From(R.diagonal().map((entry) => stream.signed() / Math.sqrt(controlCost * entry))),
        load,
      );
      inverse.apply(load, state);
      state.forEach((value, i) => (compliance[i] += value ** 2 / PROBES));
    });
  return compliance.map((value) => FIXED / value);
}

/** A barrier on the state changes G, which is then sampled anew for each system. */
export function reducedBarrier(space: ReducedSpace): KktSolver<BarrierSystem> {
  const { Q, size, controls, controlCost: cost, stateBounds } = space.problem;
  const unbounded = lazily(() => dominantPart(space));
  const fixing = lazily(() => fixingDiagonal(space));
  return ({ D: both, hasFixed }) => {
    const [Dy, D] = splitRows(float64From(both), [size, controls]);
    if (stateBounds && hasFixed) fixing().forEach((most, i) => (Dy[i] = Math.min(Dy[i], most)));
    const isBarred = stateBounds && largest(Dy) > 0;
    const L = isBarred ? sum(Q, diagonalOperator('barrier', 'real', Dy)) : Q;
    const { V } = isBarred ? dominantPart(space, L, D) : unbounded();
    return reducedSolve(space, { cost, free: indexRange(0, controls), L, D, V });
  };
}
