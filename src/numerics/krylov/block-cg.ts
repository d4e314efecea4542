// Conjugate gradients for several columns. A and M are Hermitian and definite, and M is fixed.
import { Columns } from '../block/columns.js';
import { blockPool } from '../block/pool.js';
import { negated, solved, trace } from '../block/small.js';
import { Tall } from '../block/tall.js';
import { denseCholesky } from '../dense/factor.js';
import { scoped } from '../kernels/arena.js';
import type { BlockRecurrence } from '../monitor/block-recurrence.js';
import type { Operator } from '../operators/operator.js';
import { indefiniteMatrix, indefinitePreconditioner } from './halts.js';

/**
 * One Krylov space for all columns. The directions are kept orthonormal, and so of full rank whatever becomes of the
 * residuals (Dubrulle, "Retooling the method of block conjugate gradients"). Stores three blocks.
 */
export function blockCg(A: Operator, M: Operator): BlockRecurrence {
  const pool = blockPool(A, 3);

  return {
    run(x, r, monitor) {
      const s = monitor.columns.length;
      const [tall, columns] = [new Tall(A.field, A.rows, s), new Columns(A.field, s)];
      const [w, ...directions] = pool(s);
      let [p, z] = directions;
      M.apply(r, p, s);
      for (let sign = 0; ; [p, z] = [z, p]) {
        tall.orthonormalize(p, w);
        A.apply(p, w, s);
        const F = tall.gram(p, w);
        sign ||= Math.sign(trace(F).re);
        const isDefinite = scoped(() => denseCholesky(sign < 0 ? negated(F) : F) !== undefined);
        const alpha = isDefinite && solved(F, tall.gram(p, r));
        if (!alpha) return indefiniteMatrix();
        tall.add(p, alpha, x);
        tall.add(w, alpha, r, -1);
        if (monitor.step(columns.norms(r))) return undefined;
        M.apply(r, z, s);
        const beta = solved(F, tall.gram(w, z));
        if (!beta) return indefinitePreconditioner(M);
        tall.add(p, beta, z, -1);
      }
    },
  };
}

/** Each column takes the steps of plain CG, and they share the passes over A and M. Stores two blocks. */
export function columnwiseCg(A: Operator, M: Operator): BlockRecurrence {
  const pool = blockPool(A, 2);

  return {
    run(x, r, monitor) {
      const count = monitor.columns.length;
      const [p, q] = pool(count);
      const columns = new Columns(A.field, count);
      const realDots = (u: Float64Array, v: Float64Array): number[] =>
        columns.measure(u, v).dots.map(({ re }) => re);
      M.apply(r, p, count);
      let rho = realDots(r, p);
      let live = rho.map(() => true);
      // A negative definite matrix or preconditioner does as well as a positive one; only a change of sign is a fault.
      const firstChange = (values: number[], first: number[]): number =>
        values.findIndex((value, j) => live[j] && !(Math.sign(first[j]) * value > 0));
      const ratios = (a: number[], b: number[]): number[] =>
        a.map((value, j) => (live[j] ? value / b[j] : 0));
      const firstRho = rho;
      for (let firstCurvature: number[] | undefined; ;) {
        let column = firstChange(rho, firstRho);
        if (column >= 0) return { ...indefinitePreconditioner(M), column };
        A.apply(p, q, count);
        const curvature = realDots(p, q);
        column = firstChange(curvature, (firstCurvature ??= curvature));
        if (column >= 0) return { ...indefiniteMatrix(), column };
        const alpha = ratios(rho, curvature);
        columns.add(alpha, p, x);
        const norms = columns.add(
          alpha.map((value) => -value),
          q,
          r,
        );
        if (monitor.step(norms)) return undefined;

        live = norms.map((norm, j) => norm > monitor.targets[j]);
        M.apply(r, q, count);
        const previousRho = rho;
        rho = realDots(r, q);
        columns.extend(q, ratios(rho, previousRho), p);
      }
    },
  };
}
