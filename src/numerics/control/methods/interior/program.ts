// What the interior point method sees of any problem:
//   minimise x' Q x / 2 + c' x + sum(kinks_i |x_i|)   with   A x = b   and bounds on x.
// A point is one vector: x, and then the multipliers p of the equalities.
import { float64, scoped } from '../../../../runtime/arena.js';
import { combine, combineThree } from '../../../kernels/vector.js';
import { splitRows } from '../../../operators/blocks.js';
import type { Operator } from '../../../operators/operator.js';
import type { KktLimits, KktSolver } from '../../kkt/solver.js';
import type { BarrierSystem } from '../../kkt/systems.js';
import type { Bounds } from '../../problems/linear-quadratic.js';
import { type Iterate, iterateIn } from '../../shared/monitor.js';

export interface Program {
  readonly Q: Operator;
  readonly A: Operator;
  readonly c: Float64Array;
  readonly b: Float64Array;
  readonly bounds: Bounds;
  readonly kinks?: Float64Array;
  /** For each entry of x, a positive figure of the size of the objective's second derivative. */
  readonly curvature: Float64Array;
  /** Whether Q is positive definite on the solutions of A x = 0. */
  readonly isStrictlyConvex: boolean;
  /** The lengths of state and control, which make up x. Each has units of its own. */
  readonly sizes: readonly [state: number, control: number];
  /** As the user posed it, with its constant. */
  objective(point: Iterate): number;
  /** Whether a step proves the objective unbounded, where it can be. It allocates. */
  descendsForever?(dx: Float64Array): boolean;
}

/** The solver of the Newton systems, with the limits of each solve. */
export interface BarrierSolver extends KktLimits {
  setUp: KktSolver<BarrierSystem>;
}

/** This multiple of its curvature on the diagonal fixes a variable. */
export const FIXING = 1e14;
/** Bounds that are closer than this share of their size leave no interior. */
const NO_ROOM = 1e-13;

export const newPoint = ({ A }: Program): Float64Array => float64(A.cols + A.rows);

export const partsOf = ({ A }: Program, point: Float64Array): Float64Array[] =>
  splitRows(point, [A.cols, A.rows]);

export const iterateOf = ({ A, sizes }: Program, point: Float64Array): Iterate =>
  iterateIn(point, [...sizes, A.rows]);

export function isPinned({ lower, upper }: Bounds, i: number): boolean {
  const width = upper[i] - lower[i];
  return width < Infinity && width <= NO_ROOM * Math.abs(lower[i]);
}

/** -(Q x + c + A' p), and then b - A x. */
export function smoothResidual(program: Program, point: Float64Array, r: Float64Array): void {
  const { Q, A, c, b } = program;
  const [[x, p], [dual, primal]] = [partsOf(program, point), partsOf(program, r)];
  scoped(() => {
    const pull = float64(x.length);
    Q.apply(x, dual);
    if (A.rows > 0) {
      A.applyAdjoint(p, pull);
      A.apply(x, primal);
      combine(1, b, -1, primal, primal);
    }
    combineThree(-1, c, -1, pull, -1, dual, dual);
  });
}
