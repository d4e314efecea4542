// Block BiCGStab (Rashedi, Birk, Frommer and Ebadi, "On short recurrence Krylov type methods for linear systems with
// many right-hand sides"). Takes any A and a fixed M, on the right. The residual is Q C, where Q is orthonormal with
// `qr`, and C = I without. Stores six blocks.
import type { DenseArray } from '../../data/arrays.js';
import { Complex } from '../../data/scalar.js';
import { blockPool } from '../block/pool.js';
import { adjointOf, columnNorms, negated, solved, times, trace } from '../block/small.js';
import { Tall } from '../block/tall.js';
import { axpy, combine, copy } from '../kernels/vector.js';
import type { BlockRecurrence } from '../monitor/block-recurrence.js';
import { Columns } from '../operators/columns.js';
import type { Operator } from '../operators/operator.js';
import type { BlockOptions } from './block-bicg.js';
import { chooseShadow, SINGULAR_BLOCK } from './shadow.js';

export function blockBicgstab(A: Operator, M: Operator, options: BlockOptions): BlockRecurrence {
  const pool = blockPool(A, 6);

  return {
    run(x, q, monitor) {
      const s = monitor.columns.length;
      const [shadow, v, w, t, z, update] = pool(s);
      const [tall, columns] = [new Tall(A.field, A.rows, s), new Columns(A.field, s)];
      let C = options.qr ? tall.orthonormalize(q, z) : tall.identity;
      const weighted = (gram: DenseArray): Complex => trace(times(adjointOf(C), gram, C));
      chooseShadow(options, monitor, q, shadow);
      if (options.qr) tall.orthonormalize(shadow, z);
      copy(q, v);

      for (let G = tall.gram(shadow, q); ;) {
        // BiCG step: W = A M V;  F = shadow' W;  alpha = F^-1 shadow' Q;  S = Q - W alpha, held in Q
        M.apply(v, z, s);
        A.apply(z, w, s);
        const F = tall.gram(shadow, w);
        const alpha = solved(F, G);
        if (!alpha) return SINGULAR_BLOCK;
        tall.add(w, alpha, q, -1);
        tall.multiply(z, alpha, update);

        // Minimal-residual step: T = A M S;  omega = trace((T C)' S C) / trace((T C)' T C)
        M.apply(q, z, s);
        A.apply(z, t, s);
        const length = weighted(tall.gram(t, t)).re;
        // The first half of the step may have left nothing.
        const omega = length > 0 ? weighted(tall.gram(t, q)).over(length) : Complex.ZERO;
        // Update: X += M (V alpha + omega S) C;  Q+ U = S - omega T;  C = U C
        axpy(omega, z, update);
        tall.add(update, C, x);
        axpy(omega.negated(), t, q);
        if (options.qr) C = times(tall.orthonormalize(q, z), C);
        if (monitor.step(options.qr ? columnNorms(C) : columns.norms(q))) return undefined;

        G = tall.gram(shadow, q);
        // Next directions: V = Q+ + (V - omega W) F^-1 shadow' Q+ / omega with `qr`,
        // and V = Q+ - (V - omega W) F^-1 shadow' T without
        const beta = solved(F, options.qr ? G : negated(tall.gram(shadow, t)));
        if (!beta || !(omega.abs() > 0)) return SINGULAR_BLOCK;
        const gain = options.qr ? Complex.ONE.over(omega) : Complex.ONE;
        combine(gain, v, gain.times(omega).negated(), w, w);
        tall.multiply(w, beta, v, q);
      }
    },
  };
}
