// Block BiCG and block QMR (Rashedi, Birk, Frommer and Ebadi, "On short recurrence Krylov type methods for linear
// systems with many right-hand sides"). Takes any A and a fixed M, on the right. The BiCG residual is Q C, where Q is
// orthonormal with `qr`, and C = I without. Stores six blocks; QMR ten.
import type { DenseArray } from '../../data/arrays.js';
import { scoped } from '../../runtime/arena.js';
import { blockPool } from '../block/pool.js';
import { adjointOf, columnNorms, kept, negated, solved, squareAt, stacked, times } from '../block/small.js';
import { Tall } from '../block/tall.js';
import { denseQr } from '../dense/qr.js';
import { clear, copy } from '../kernels/vector.js';
import type { BlockRecurrence } from '../monitor/block-recurrence.js';
import { Columns } from '../operators/columns.js';
import type { Operator } from '../operators/operator.js';
import { chooseShadow, type ShadowOptions, SINGULAR_BLOCK } from './shadow.js';

export interface BlockOptions extends ShadowOptions {
  /** Keeps the residuals orthonormal, and so survives their becoming dependent. */
  qr: boolean;
}

/** The step Q+ S = Q - W alpha, where W = A Z. */
interface Step {
  z: Float64Array;
  w: Float64Array;
  alpha: DenseArray;
  S: DenseArray;
}

/** Updates X for a step. Returns the norms of its residuals, or undefined at a breakdown. */
type Advance = (step: Step) => number[] | undefined;

/** Minimises the coefficients of the residual in the basis of the Qs, by a block QR that grows with each step. */
function quasiMinimal(
  tall: Tall,
  columns: Columns,
  C: DenseArray,
  x: Float64Array,
  [r, d, ad, spare]: Float64Array[],
): Advance {
  const s = columns.count;
  let [E, T, g] = [tall.identity, tall.identity, C];
  clear(d);
  clear(ad);
  return ({ z, w, alpha, S }) => {
    // QR update: [E; -S] = O' [U; 0], where O has the s x s blocks O11 to O22
    const [O, U] = scoped(() => {
      const { Q, R } = denseQr(stacked(E, negated(S)), 'full');
      return [adjointOf(Q), squareAt(kept(R), 0, 0, s)];
    });
    const inverse = solved(U, tall.identity);
    if (!inverse) return undefined;
    // Directions: D = (Z alpha - D T) U^-1, and A D likewise from W
    for (const [source, direction] of [
      [z, d],
      [w, ad],
    ]) {
      tall.multiply(source, times(alpha, inverse), spare);
      tall.add(direction, times(T, inverse), spare, -1);
      copy(spare, direction);
    }
    // Update: X += D O11 g;  R -= A D O11 g;  then g = O21 g, T = O12 and E = O22
    const length = times(squareAt(O, 0, 0, s), g);
    tall.add(d, length, x);
    tall.add(ad, length, r, -1);
    [g, T, E] = [times(squareAt(O, s, 0, s), g), squareAt(O, 0, s, s), squareAt(O, s, s, s)];
    return columns.norms(r);
  };
}

export function blockBicg(
  A: Operator,
  M: Operator,
  options: BlockOptions & { smoothed?: boolean },
): BlockRecurrence {
  const [pool, smoothingPool] = [6, 4].map((count) => blockPool(A, count));

  return {
    run(x, q, monitor) {
      const s = monitor.columns.length;
      const [shadowQ, v, shadowV, z, w, spare] = pool(s);
      const [tall, columns] = [new Tall(A.field, A.rows, s), new Columns(A.field, s)];
      const factor = (block: Float64Array): DenseArray =>
        options.qr ? tall.orthonormalize(block, spare) : tall.identity;
      const smoothing = options.smoothed ? smoothingPool(s) : undefined;
      if (smoothing) copy(q, smoothing[0]);
      chooseShadow(options, monitor, q, shadowQ);
      let C = factor(q);
      factor(shadowQ);
      copy(q, v);
      copy(shadowQ, shadowV);
      const galerkin: Advance = ({ alpha, S }) => {
        // X += Z alpha C;  C = S C
        tall.add(z, times(alpha, C), x);
        C = times(S, C);
        return options.qr ? columnNorms(C) : columns.norms(q);
      };
      const advance = smoothing ? quasiMinimal(tall, columns, C, x, smoothing) : galerkin;

      for (let G = tall.gram(shadowQ, q); ;) {
        // Step lengths: Z = M V;  W = A Z;  F = shadowV' W;  alpha = F^-1 G, where G = shadowQ' Q
        M.apply(v, z, s);
        A.apply(z, w, s);
        const F = tall.gram(shadowV, w);
        const [alpha, shadowAlpha] = [solved(F, G), solved(adjointOf(F), adjointOf(G))];
        if (!alpha || !shadowAlpha) return SINGULAR_BLOCK;
        // Residual: Q+ S = Q - W alpha
        tall.add(w, alpha, q, -1);
        const S = factor(q);
        const norms = advance({ z, w, alpha, S });
        if (!norms) return SINGULAR_BLOCK;
        if (monitor.step(norms)) return undefined;

        // Shadow residual: shadowQ+ shadowS = shadowQ - M' A' shadowV F'^-1 G'
        A.applyAdjoint(shadowV, w, s);
        M.applyAdjoint(w, z, s);
        tall.add(z, shadowAlpha, shadowQ, -1);
        const shadowS = factor(shadowQ);
        // Next directions: V = Q+ + V G^-1 shadowS' G+;  shadowV = shadowQ+ + shadowV G'^-1 (G+ S)'
        const next = tall.gram(shadowQ, q);
        const beta = solved(G, times(adjointOf(shadowS), next));
        const shadowBeta = solved(adjointOf(G), adjointOf(times(next, S)));
        if (!beta || !shadowBeta) return SINGULAR_BLOCK;
        tall.multiply(v, beta, spare, q);
        copy(spare, v);
        tall.multiply(shadowV, shadowBeta, spare, shadowQ);
        copy(spare, shadowV);
        G = next;
      }
    },
  };
}
