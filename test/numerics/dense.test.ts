import { describe, expect, it } from 'vitest';
import { Complex, setValueAt, valueAt, widthOf } from '../../src/data/scalar.js';
import { denseAdjoint, denseCopy, denseIdentity, denseZeros } from '../../src/numerics/dense/array.js';
import { hermitianEigen, hermitianEigenvalues } from '../../src/numerics/dense/eigen.js';
import { choleskyFactor, denseCholesky, denseLdl, denseLu } from '../../src/numerics/dense/factor.js';
import { adjointView, denseProduct, viewOf } from '../../src/numerics/dense/product.js';
import { denseQr } from '../../src/numerics/dense/qr.js';
import { RandomStream } from '../../src/numerics/random.js';
import { scoped } from '../../src/runtime/arena.js';

const at = (A, i, j) => valueAt(A.field, A.data, i * A.cols + j);

function tabulate(rows, cols, field, entry) {
  const A = denseZeros(rows, cols, field);
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < cols; j++) setValueAt(field, A.data, i * cols + j, entry(i, j));
  return A;
}

function plainProduct(A, B) {
  return tabulate(A.rows, B.cols, A.field, (i, j) => {
    let sum = Complex.ZERO;
    for (let t = 0; t < A.cols; t++) sum = sum.plus(at(A, i, t).times(at(B, t, j)));
    return sum;
  });
}

function expectClose(A, B, tolerance = 1e-11) {
  expect([A.rows, A.cols]).toEqual([B.rows, B.cols]);
  expect(A.data.reduce((most, value, k) => Math.max(most, Math.abs(value - B.data[k])), 0)).toBeLessThan(
    tolerance,
  );
}

describe.each(['real', 'complex'])('dense %s', (field) => {
  const random = (rows, cols) => {
    const A = denseZeros(rows, cols, field);
    new RandomStream(7919 * rows + cols).fillSigned(A.data);
    return A;
  };
  const hermitian = (n, diagonal = 1) => {
    const A = random(n, n);
    return tabulate(n, n, field, (i, j) =>
      at(A, i, j)
        .plus(at(A, j, i).conjugate())
        .times(i === j ? diagonal : 1),
    );
  };
  const each = (name, cases, check) => it.each(cases)(name, (...sizes) => scoped(() => check(...sizes)));

  each(
    'multiplies %d x %d x %d, also by adjoints',
    [
      [1, 1, 1],
      [5, 3, 7],
      [197, 6, 3],
      [2, 401, 198],
    ],
    (m, k, n) => {
      const [A, B] = [random(m, k), random(k, n)];
      const twice = (X) => adjointView(viewOf(denseAdjoint(X)));
      expectClose(denseProduct(A, B), plainProduct(A, B));
      expectClose(denseProduct(twice(A), twice(B)), plainProduct(A, B));
    },
  );

  each(
    'solves with LU and its adjoint at order %d, %d columns',
    [
      [1, 1],
      [7, 1],
      [70, 3],
      [401, 41],
    ],
    (n, columns) => {
      const [A, X] = [random(n, n), random(n, columns)];
      const lu = denseLu(A);
      expectClose(lu.solve(denseProduct(A, X)), X, 1e-9);
      const Y = denseCopy(X);
      lu.applyAdjoint(denseProduct(denseAdjoint(A), X).data, Y.data, columns);
      expectClose(Y, X, 1e-9);
    },
  );

  each('factorises a definite matrix of order %d, and no other', [2, 33, 230], (n) => {
    const G = random(n, n + 5);
    const A = denseProduct(G, denseAdjoint(G));
    const L = choleskyFactor(denseCholesky(A));
    expectClose(denseProduct(L, denseAdjoint(L)), A);
    expect(denseCholesky(hermitian(n, 0))).toBeUndefined();
  });

  each(
    "gives L D L' and the inertia at order %d, diagonal weight %d",
    [
      [2, 0],
      [9, 1],
      [120, 0],
      [211, 1],
    ],
    (n, weight) => {
      const A = hermitian(n, weight);
      const ldl = denseLdl(A);
      const { pivots, rowOrder } = ldl;
      const D = tabulate(
        n,
        n,
        field,
        (i, j) =>
          ({ 0: pivots.diagonal(i), 1: pivots.coupling(i), '-1': pivots.coupling(j).conjugate() })[j - i] ??
          Complex.ZERO,
      );
      const L = ldl.lower();
      expectClose(
        denseProduct(denseProduct(L, D), denseAdjoint(L)),
        tabulate(n, n, field, (i, j) => at(A, rowOrder[i], rowOrder[j])),
      );
      expectClose(ldl.solve(A), denseIdentity(n, field), 1e-9);
      expect(pivots.inertia().negative).toBe(hermitianEigenvalues(A).filter((value) => value < 0).length);
    },
  );

  each(
    'gives QR of %d x %d, %s',
    [
      [1, 1, 'thin'],
      [90, 41, 'thin'],
      [90, 41, 'full'],
      [35, 50, 'thin'],
    ],
    (m, n, shape) => {
      const A = random(m, n);
      for (let i = 0; i < m && n > 3; i++) setValueAt(field, A.data, i * n + 3, Complex.ZERO);
      const { Q, R } = denseQr(A, shape);
      expectClose(denseProduct(Q, R), A);
      expectClose(
        denseProduct(denseAdjoint(Q), Q),
        denseIdentity(shape === 'full' ? m : Math.min(m, n), field),
      );
      expectClose(
        R,
        tabulate(R.rows, n, field, (i, j) =>
          i < j ? at(R, i, j) : new Complex(i === j ? at(R, i, j).abs() : 0),
        ),
      );
    },
  );

  each('finds the eigenvectors at order %d', [1, 2, 35, 131], (n) => {
    const A = hermitian(n);
    const { values, vectors: V } = hermitianEigen(A);
    expectClose(
      denseProduct(A, V),
      tabulate(n, n, field, (i, j) => at(V, i, j).times(values[j])),
    );
    expectClose(denseProduct(denseAdjoint(V), V), denseIdentity(n, field));
    expect(hermitianEigenvalues(A)).toEqual(values);
  });

  each('finds repeated eigenvalues of size %d', [1e-200, 1, 1e200], (size) => {
    const A = denseZeros(40, 40, field);
    for (let k = 0; k < 1600; k++) A.data[widthOf(field) * k] = size;
    hermitianEigenvalues(A).forEach((value, k) => expect(value / size).toBeCloseTo(k === 39 ? 40 : 0, 12));
  });
});
