// The discretised linear-quadratic problem, on the nodes whose state is not prescribed:
//   minimise (y - target)' Q (y - target) / 2 + controlCost u' R u / 2 + sparsityCost sum(m_i |u_i|)
//   with K y = B u + source.
// Its adjoint p solves K' p = load - Q y, with the multipliers of any state bounds.
import type { Interval } from '../../krylov/chebyshev.js';
import type { SparseMatrix } from '../../sparse/matrix.js';
import { eachPart, type Iterate } from '../shared/monitor.js';

/** A side that does not bind holds infinities. */
export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** The matrices are sparse ones, or for a problem in time operators on all steps. */
export interface Operators<A = SparseMatrix> {
  readonly size: number;
  readonly controls: number;
  readonly K: A;
  /** The mass matrix. Each of Q, B and R is M itself, unless it was given. */
  readonly M: A;
  readonly Q: A;
  readonly B: A;
  readonly R: A;
  /** Q and R are multiples of M at each step, and B is square, as the papers' methods assume. */
  readonly isDistributed: boolean;
  /** The row sums of R, taken before any node was eliminated. */
  readonly m: Float64Array;
  /** The largest entry of each row of K, in size. */
  readonly rowSizes: Float64Array;
  /** R is diagonal. */
  readonly isLumped: boolean;
  /** Holds the eigenvalues of diag(R)^-1 R. */
  readonly massSpectrum: Interval;
}

/** With d = y - target, it is constant + d' (Q target - load) + d' Q d / 2. */
export interface TrackingTerm {
  readonly target: Float64Array;
  /** Q target, and what the eliminated nodes add to it. */
  readonly load: Float64Array;
  /** The term where y is the target: the share of the eliminated nodes. */
  readonly constant: number;
}

export interface LinearQuadratic<A = SparseMatrix> extends Operators<A>, TrackingTerm {
  /** With a terminal term, Q and `load` are those of both terms together, and these are each by itself. */
  readonly split?: Record<'tracking' | 'terminal', TrackingTerm & { Q: A }>;
  readonly source: Float64Array;
  readonly controlCost: number;
  readonly sparsityCost: number;
  readonly controlBounds?: Bounds;
  readonly stateBounds?: Bounds;
}

export function clip(value: number, bounds: Bounds | undefined, i: number): number {
  if (!bounds) return value;
  return value < bounds.lower[i] ? bounds.lower[i] : value > bounds.upper[i] ? bounds.upper[i] : value;
}

export function clipAll(x: Float64Array, bounds: Bounds | undefined): void {
  if (bounds) for (let i = 0; i < x.length; i++) x[i] = clip(x[i], bounds, i);
}

/** The point, with its control clipped. */
export function withinBounds(
  { controlBounds }: { controlBounds?: Bounds },
  part: (name: keyof Iterate) => Float64Array,
): Iterate {
  const point = eachPart(part);
  clipAll(point.control, controlBounds);
  return point;
}

/** Moves a value towards 0 by `threshold`, but not past it. */
export function shrink(value: number, threshold: number): number {
  return value > threshold ? value - threshold : value < -threshold ? value + threshold : 0;
}

/** The most by which any value passes its bound. */
export function largestViolation(x: Float64Array, bounds: Bounds | undefined): number {
  let most = 0;
  if (bounds)
    for (let i = 0; i < x.length; i++) most = Math.max(most, Math.abs(x[i] - clip(x[i], bounds, i)));
  return most;
}

/** The first entry between whose bounds no number lies, or -1. */
export const firstCrossed = ({ lower, upper }: Bounds): number =>
  lower.findIndex((low, k) => !(low <= upper[k] && low < Infinity && upper[k] > -Infinity));
