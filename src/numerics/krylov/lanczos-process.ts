// The steps of preconditioned Lanczos that MINRES builds on: as written, or by Eisenstat's trick.
import { combine, copy, norm, normFrom, realDot, scale } from '../kernels/vector.js';
import type { Monitor } from '../monitor/recurrence.js';
import { applyDot, type Operator, residual, vectorFor } from '../operators/operator.js';
import { type Split, splitOf } from '../operators/split.js';

/** What MINRES knows of the residual after a step: it is keep r + add v, and its M-norm is eta. */
export interface ResidualUpdate {
  keep: number;
  add: number;
  v: Float64Array;
  eta: number;
}

/** Each vector v comes with a companion z, which is M v once `multiply` has seen it. */
export interface LanczosProcess {
  /** Makes the first v from r. Returns r' M r. */
  start(r: Float64Array, v: Float64Array, z: Float64Array): number;
  /** Scales z by `factor`, and makes q from A z. Returns z' A z. */
  multiply(factor: number, v: Float64Array, z: Float64Array, q: Float64Array): number;
  /** Returns v' M v for a new v, whose squares add up to `squares`. */
  precondition(v: Float64Array, z: Float64Array, squares: number): number;
  /** The 2-norm of the residual, which is what the user asks for. */
  residualNorm(update: ResidualUpdate, x: Float64Array, r: Float64Array, monitor: Monitor): number;
}

function plainProcess(A: Operator, M: Operator): LanczosProcess {
  return {
    start(r, v, z) {
      copy(r, v);
      return applyDot(M, v, z);
    },
    multiply(factor, _v, z, q) {
      scale(factor, z);
      return applyDot(A, z, q);
    },
    precondition: (v, z) => applyDot(M, v, z),
    residualNorm: ({ keep, add, v }, _x, r) => normFrom(combine(keep, r, add, v, r), r),
  };
}

/** The ratio of the two norms is measured afresh whenever the M-norm has fallen by this factor. */
const RECALIBRATION = 30;

/** It never sees the residual itself, so it takes the 2-norm for a multiple of the M-norm, and checks that now and then. */
function splitProcess(A: Operator, split: Split): LanczosProcess {
  const transformed = vectorFor(A);
  let [ratio, calibratedAt] = [1, 0];
  const calibrate = (r: Float64Array, v: Float64Array): void => {
    split.transform(r, v);
    ratio = norm(r) / norm(v) || ratio;
  };
  return {
    start(r, v) {
      calibrate(r, v);
      calibratedAt = norm(v);
      return realDot(v, v);
    },
    multiply: split.multiply,
    precondition: (_v, _z, squares) => squares,
    residualNorm({ eta }, x, r, monitor) {
      if (RECALIBRATION * eta < calibratedAt || ratio * eta <= monitor.target) {
        residual(A, monitor.rhs, x, r);
        calibrate(r, transformed);
        calibratedAt = eta;
      }
      return ratio * eta;
    },
  };
}

export function lanczosProcess(A: Operator, M: Operator): LanczosProcess {
  const split = splitOf(A, M);
  return split ? splitProcess(A, split) : plainProcess(A, M);
}
