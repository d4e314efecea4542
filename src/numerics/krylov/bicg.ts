// Biconjugate gradients, preconditioned on the right (Fletcher, "Conjugate gradient methods for indefinite
// systems"), and QMR without look-ahead as their smoothing (Zhou and Walker, "Residual smoothing techniques for
// iterative methods"), on one column or several: loop-interchanged, global or economic.
// Takes any A and a fixed M. A step costs a product with A and one with its adjoint. Stores five blocks; QMR seven.
// The economic form has single vectors for two of them, and takes one more for the length of a run.
import { type Complex, widthOf } from '../../data/scalar.js';
import { blockPool } from '../block/pool.js';
import { denseZeros } from '../dense/array.js';
import { addProduct, viewOf } from '../dense/product.js';
import { clear, copy, norm } from '../kernels/vector.js';
import { type BlockRecurrence, forOneColumn } from '../monitor/block-recurrence.js';
import type { Recurrence } from '../monitor/recurrence.js';
import { Columns } from '../operators/columns.js';
import type { Operator } from '../operators/operator.js';
import {
  breakdown,
  chooseShadow,
  type Coupling,
  LEAST_OVERLAP,
  LONGEST_STEP,
  negatives,
  quotients,
  SEPARATE,
  type ShadowOptions,
} from './shadow.js';

/** Below this share of the block, the sum of its columns says too little about them. */
const CANCELLATION = 1e-8;

export interface BicgOptions extends ShadowOptions {
  /** QMR. */
  smoothed?: boolean;
  /** With the global coupling: one shadow vector for all columns. A restart gives each its own. */
  economic?: boolean;
}

/** Adds Z alpha to the BiCG iterate, whose residuals are then R. Returns the norms of the residuals of X. */
type Advance = (alpha: Complex[], z: Float64Array, norms: number[]) => number[];

/** X follows the BiCG iterate, which is X + lead, the more closely the smaller its residual is. */
function smoothing(
  columns: Columns,
  coupling: Coupling,
  x: Float64Array,
  r: Float64Array,
  [lead, smoothed]: Float64Array[],
): Advance {
  clear(lead);
  copy(r, smoothed);
  let tau = coupling.norms(columns.norms(r));
  return (alpha, z, norms) => {
    // Weight: share = tau^2 / (tau^2 + ||r||^2);  tau = sqrt(share) ||r||
    const sizes = coupling.norms(norms);
    const cosines = tau.map((value, j) => (alpha[j].abs() > 0 ? value / Math.hypot(value, sizes[j]) : 0));
    const share = cosines.map((cosine) => cosine * cosine);
    const rest = share.map((value) => 1 - value);
    tau = tau.map((value, j) => (share[j] > 0 ? cosines[j] * sizes[j] : value));
    const weighted = (weights: number[]): Complex[] => alpha.map((value, j) => value.times(weights[j]));
    // x += share (lead + alpha z);  lead = (1 - share) (lead + alpha z)
    columns.combine(x, [
      [share, lead],
      [weighted(share), z],
      [1, x],
    ]);
    columns.combine(lead, [
      [weighted(rest), z],
      [rest, lead],
    ]);
    // Smoothed residual: smoothed += share (r - smoothed)
    return columns.combine(smoothed, [
      [share, r],
      [rest, smoothed],
    ]);
  };
}

/** Maps a block to the sum of its columns, which lasts until the next call. */
function columnSummer({ rows, field }: Operator, cols: number): (block: Float64Array) => Float64Array {
  const [sum, ones] = [denseZeros(rows, 1, field), denseZeros(cols, 1, field)];
  for (let j = 0; j < cols; j++) ones.data[widthOf(field) * j] = 1;
  return (data) => {
    clear(sum.data);
    addProduct(1, viewOf({ rows, cols, field, data }), viewOf(ones), viewOf(sum));
    return sum.data;
  };
}

export function columnwiseBicg(
  A: Operator,
  M: Operator,
  coupling: Coupling,
  options: BicgOptions = {},
): BlockRecurrence {
  const [pool, shadowPool, smoothingPool] = [3, 2, 2].map((count) => blockPool(A, count));

  return {
    run(x, r, monitor) {
      const count = monitor.columns.length;
      const shadows = options.economic && monitor.restarts === 0 ? 1 : count;
      const [[p, z, w], [shadow, shadowP]] = [pool(count), shadowPool(shadows)];
      const [shadowZ, shadowW] = [z, w].map((block) => block.subarray(0, shadow.length));
      const [columns, shadowColumns] = [count, shadows].map((size) => new Columns(A.field, size));
      const facing = shadows < count ? columnSummer(A, count) : (block: Float64Array) => block;
      const forAll = <T>(values: T[]): T[] => monitor.columns.map((_, j) => values[j % shadows]);
      const advance: Advance = options.smoothed
        ? smoothing(columns, coupling, x, r, smoothingPool(count))
        : (alpha, direction, norms) => (columns.add(alpha, direction, x), norms);

      chooseShadow(options, monitor, r, w);
      copy(facing(w), shadow);
      copy(shadow, shadowP);
      copy(r, p);
      let sizes = coupling.norms(columns.norms(r));
      let frozen = sizes.map(() => false);
      for (let previousRho: Complex[] | undefined; ;) {
        // rho = shadow' r
        const seen = facing(r);
        if (shadows < count && !(norm(seen) > CANCELLATION * sizes[0])) return breakdown();
        const overlap = shadowColumns.measure(shadow, seen);
        const [rho, shadowNorms] = [
          forAll(coupling.dots(overlap.dots)),
          forAll(coupling.norms(overlap.norms)),
        ];
        let halt = coupling.fault(frozen, (j) => !(rho[j].abs() > LEAST_OVERLAP * shadowNorms[j] * sizes[j]));
        if (halt) return halt;
        // Directions: beta = rho / previousRho;  p = r + beta p;  shadowP = shadow + conj(beta) shadowP
        if (previousRho) {
          const beta = quotients(rho, previousRho, frozen);
          columns.extend(r, beta, p);
          shadowColumns.extend(
            shadow,
            beta.map((value) => value.conjugate()),
            shadowP,
          );
        }
        previousRho = rho;

        // Step length: z = M p;  w = A z;  alpha = rho / shadowP' w
        M.apply(p, z, count);
        A.apply(z, w, count);
        const alpha = quotients(
          rho,
          forAll(coupling.dots(shadowColumns.measure(shadowP, facing(w)).dots)),
          frozen,
        );
        // Update: r -= alpha w;  x += alpha z, or its smoothed form
        const norms = columns.add(negatives(alpha), w, r);
        const previousSizes = sizes;
        sizes = coupling.norms(norms);
        halt = coupling.fault(frozen, (j) => !(sizes[j] < LONGEST_STEP * previousSizes[j]));
        if (halt) return halt;
        const reported = advance(alpha, z, norms);
        if (monitor.step(reported)) return undefined;

        frozen = coupling.frozen(reported, monitor).map((isFrozen, j) => isFrozen || frozen[j]);
        // Shadow residual: shadow -= conj(alpha) M' A' shadowP
        A.applyAdjoint(shadowP, shadowW, shadows);
        M.applyAdjoint(shadowW, shadowZ, shadows);
        shadowColumns.add(
          alpha.map((value) => value.conjugate().negated()),
          shadowZ,
          shadow,
        );
      }
    },
  };
}

export function bicg(A: Operator, M: Operator): Recurrence {
  return forOneColumn(columnwiseBicg(A, M, SEPARATE));
}
