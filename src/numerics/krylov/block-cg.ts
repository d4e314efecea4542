// Conjugate gradients for several columns. A and M are Hermitian and definite, and M is fixed.
import { scoped } from '../../runtime/arena.js';
import { type CgPasses, packedPasses, plainPasses } from '../block/cg-passes.js';
import { blockPool } from '../block/pool.js';
import { MOST_APPLICATIONS, packedFormFor } from '../block/single-precision.js';
import { negated, solved, trace } from '../block/small.js';
import { Tall } from '../block/tall.js';
import { denseCholesky } from '../dense/factor.js';
import type { BlockHalt, BlockRecurrence } from '../monitor/block-recurrence.js';
import type { Halt } from '../monitor/recurrence.js';
import { Columns } from '../operators/columns.js';
import type { Operator } from '../operators/operator.js';
import { SparseMatrix } from '../sparse/matrix.js';
import { indefiniteMatrix, indefinitePreconditioner } from './halts.js';

/**
 * One Krylov space for all columns. The directions are kept orthonormal, and so of full rank whatever becomes of the
 * residuals (Dubrulle, "Retooling the method of block conjugate gradients"). Stores three blocks.
 */
export function blockCg(A: Operator, M: Operator): BlockRecurrence {
  const pool = blockPool(A, 3);

  return {
    minimisesError: true,
    run(x, r, monitor) {
      const s = monitor.columns.length;
      const [tall, columns] = [new Tall(A.field, A.rows, s), new Columns(A.field, s)];
      const [w, ...directions] = pool(s);
      let [p, z] = directions;
      M.apply(r, p, s);
      for (let sign = 0; ; [p, z] = [z, p]) {
        // Step lengths: P is orthonormalised;  W = A P;  F = P' W;  alpha = F^-1 P' R
        tall.orthonormalize(p, w);
        A.apply(p, w, s);
        const F = tall.gram(p, w);
        sign ||= Math.sign(trace(F).re);
        const isDefinite = scoped(() => denseCholesky(sign < 0 ? negated(F) : F) !== undefined);
        const alpha = isDefinite && solved(F, tall.gram(p, r));
        if (!alpha) return indefiniteMatrix();
        // Update: X += P alpha;  R -= W alpha
        tall.add(p, alpha, x);
        tall.add(w, alpha, r, -1);
        if (monitor.step(columns.norms(r))) return undefined;
        // Next directions: Z = M R;  P = Z - P F^-1 W' Z
        M.apply(r, z, s);
        const beta = solved(F, tall.gram(w, z));
        if (!beta) return indefinitePreconditioner(M);
        tall.add(p, beta, z, -1);
      }
    },
  };
}

/**
 * Each column takes the steps of plain CG, and they share the passes over A and M. A run takes two blocks, and frees
 * them at its end. One that goes from single to double precision takes two more.
 */
export function columnwiseCg(A: Operator, M: Operator): BlockRecurrence {
  return {
    minimisesError: true,
    run(x, r, monitor) {
      const iterates = { x, r, count: monitor.columns.length };
      const packedM = packedFormFor(M, monitor);
      const packed = packedM && A instanceof SparseMatrix ? packedPasses(A, packedM, iterates) : undefined;
      let passes: CgPasses = packed ?? plainPasses(A, M, iterates);
      let rho = passes.precondition();
      let live = rho.map(() => true);
      // A negative definite matrix or preconditioner does as well as a positive one; only a change of sign is a fault.
      const firstChange = (values: number[], first: number[]): number =>
        values.findIndex((value, j) => live[j] && !(Math.sign(first[j]) * value > 0));
      const ratios = (a: number[], b: number[]): number[] =>
        a.map((value, j) => (live[j] ? value / b[j] : 0));
      // Rounding may be at fault, so a run in double precision decides.
      const halted = (halt: Halt, column: number): BlockHalt => ({
        ...halt,
        column,
        ...(packed && { recoverable: true }),
      });
      const firstRho = rho;
      let firstCurvature: number[] | undefined;
      for (let step = 1, beta = rho.map(() => 0); ; step++) {
        let column = firstChange(rho, firstRho);
        if (column >= 0) return halted(indefinitePreconditioner(M), column);
        // Direction: p = z + beta p;  q = A p
        passes.extend(beta);
        const curvature = passes.multiply();
        column = firstChange(curvature, (firstCurvature ??= curvature));
        if (column >= 0) return halted(indefiniteMatrix(), column);
        // Update: alpha = rho / p' q;  x += alpha p;  r -= alpha q
        const norms = passes.advance(ratios(rho, curvature));
        if (monitor.step(norms)) return undefined;

        live = norms.map((norm, j) => norm > monitor.targets[j]);
        if (packed && step === MOST_APPLICATIONS) passes = plainPasses(A, M, iterates, packed.directions());
        // Precondition: z = M r;  rho = r' z;  beta = rho / previousRho
        const previousRho = rho;
        rho = passes.precondition();
        beta = ratios(rho, previousRho);
      }
    },
  };
}
