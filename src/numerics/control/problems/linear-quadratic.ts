// The discretised linear-quadratic problem, on the nodes whose state is not prescribed:
//   minimise (y - target)' M (y - target) / 2 + controlCost u' M u / 2 + sparsityCost sum(m_i |u_i|)
//   with K y = B u + source.
// Its adjoint p solves K' p = load - M y, less the multipliers of any state bounds.
import type { Interval } from '../../krylov/chebyshev.js';
import type { SparseMatrix } from '../../sparse/matrix.js';
import type { Iterate } from '../shared/monitor.js';

/** A side that does not bind holds infinities. */
export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface Operators {
  readonly size: number;
  readonly K: SparseMatrix;
  readonly M: SparseMatrix;
  /** M itself, unless the control enters otherwise. */
  readonly B: SparseMatrix;
  /** The row sums of M, taken before any node was eliminated. */
  readonly m: Float64Array;
  /** The largest entry of each row of K, in size. */
  readonly rowSizes: Float64Array;
  /** M is diagonal. */
  readonly isLumped: boolean;
  /** Holds the eigenvalues of diag(M)^-1 M. */
  readonly massSpectrum: Interval;
}

export interface LinearQuadratic extends Operators {
  readonly target: Float64Array;
  /** M target, and what the eliminated nodes add to it. */
  readonly load: Float64Array;
  /** The tracking term where y is the target: the share of the eliminated nodes. */
  readonly constant: number;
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
export function withinBounds({ controlBounds }: { controlBounds?: Bounds }, point: Iterate): Iterate {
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
