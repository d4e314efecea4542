import { describe, expect, it } from 'vitest';
import { widthOf } from '../../src/data/scalar.js';
import { denseCopy } from '../../src/numerics/dense/array.js';
import { denseLu } from '../../src/numerics/dense/factor.js';
import { combine, dot, norm } from '../../src/numerics/kernels/vector.js';
import { bramblePasciakCg } from '../../src/numerics/krylov/bramble-pasciak.js';
import { checkedSolver } from '../../src/numerics/monitor/checked-solve.js';
import { adjoint, identity, scaled } from '../../src/numerics/operators/algebra.js';
import { blockOperator } from '../../src/numerics/operators/blocks.js';
import {
  saddlePointPreconditioner,
  tridiagonalSaddlePoint,
} from '../../src/numerics/preconditioners/saddle-point.js';
import { RandomStream } from '../../src/numerics/random.js';
import { toSparse } from '../../src/numerics/sparse/assemble.js';
import { SparseMatrix } from '../../src/numerics/sparse/matrix.js';
import { float64, scoped } from '../../src/runtime/arena.js';

describe.each(['real', 'complex'] as const)('%s block operators', (field) => {
  const stream = new RandomStream(5);
  const random = (length) => stream.fillSigned(float64(widthOf(field) * length));
  const array = (rows, cols) => ({ rows, cols, field, data: random(rows * cols) });
  const matrix = (rows, cols) => new SparseMatrix(toSparse(array(rows, cols)));

  it.each(['diagonal', 'product', 'lower', 'upper'] as const)('the %s form has its adjoint', (form) =>
    scoped(() => {
      const inverses = [4, 2, 3].map((size) => matrix(size, size));
      const system = tridiagonalSaddlePoint(
        inverses,
        [matrix(2, 4), matrix(3, 2)],
        [matrix(4, 2), matrix(2, 3)],
      );
      const M = saddlePointPreconditioner(system, form);
      const [x, y, Mx, My] = Array.from({ length: 4 }, () => random(18));
      M.apply(x, Mx, 2);
      M.applyAdjoint(y, My, 2);
      expect(
        dot(field, y, Mx)
          .minus(dot(field, My, x))
          .abs(),
      ).toBeLessThan(1e-12);
    }),
  );

  it('the lower form inverts the signed block triangle', () =>
    scoped(() => {
      const [pivots, B] = [[array(4, 4), array(2, 2)], matrix(2, 4)];
      const [S0, S1] = pivots.map((pivot) => new SparseMatrix(toSparse(pivot)));
      const inverses = pivots.map((pivot) => denseLu(denseCopy(pivot)));
      const [x, b, y] = [random(6), random(6), random(6)];
      blockOperator([
        [S0, null],
        [B, scaled(-1, S1)],
      ]).apply(x, b);
      saddlePointPreconditioner(tridiagonalSaddlePoint(inverses, [B]), 'lower').apply(b, y);
      expect(combine(1, x, -1, y, y)).toBeLessThan(1e-22);
    }));

  it.each([1, -1])('Bramble-Pasciak CG ends within the order of a system of sign %d', (sign) =>
    scoped(() => {
      const [I, J, B] = [identity(6, field), identity(3, field), matrix(3, 6)];
      const K = scaled(
        sign,
        blockOperator([
          [I, adjoint(B)],
          [B, scaled(-0.1, J)],
        ]),
      );
      const [b, x, r] = [random(9), random(9).fill(0), random(9)];
      const solver = checkedSolver(K, identity(9, field), bramblePasciakCg(K, scaled(1.5, I), J, { sign }));
      solver({ b, x, columns: 1, tolerance: 1e-9, maxIterations: 9 });
      K.apply(x, r);
      expect(Math.sqrt(combine(1, b, -1, r, r)) / norm(b)).toBeLessThan(1e-9);
    }),
  );
});
