// Preconditioners for two-by-two matrices with square blocks (Axelsson, "Preconditioners for some matrices of
// two-by-two block form, with applications, I"; Axelsson and Salkuyeh, "A modified version of the PRESB
// preconditioner for a class of non-Hermitian complex systems of linear equations").
//
// The matrix is [A, -a d B2; b B1, d A]. Scaling its second row by c = sqrt(a b) / b and its second unknown by c d
// balances it into [A, -G2; G1, A]. PRESB is that with G1 + G2 added to the last block; the preconditioned spectrum
// lies in [1/2, 1] if G2 = G1' and both A and G1 + G2 are positive semidefinite.
import { commonField, Complex } from '../../data/scalar.js';
import { workspace } from '../../runtime/arena.js';
import { asReal } from '../block/over-the-reals.js';
import { axpy, combine, getColumn, scale, setColumn } from '../kernels/vector.js';
import {
  adjoint,
  type Apply,
  describe,
  identity,
  inField,
  product,
  relabelled,
  scaled,
} from '../operators/algebra.js';
import { blockOperator, splitRows } from '../operators/blocks.js';
import { type Operator, residual } from '../operators/operator.js';
import { blockDiagonal } from './block-diagonal.js';

export interface Balance {
  c: number;
  d: number;
}

/** @param inverses Of A + G1 / t and A + G2 / t, where the tuning t is 1 for plain PRESB. */
export function presb(leading: Operator, inverses: [Operator, Operator], { c, d }: Balance, t = 1): Operator {
  const field = commonField(leading.field, inverses[0].field, inverses[1].field);
  const [A, first, second] = [leading, ...inverses].map((part) => inField(part, field));
  const [rowWeight, unknownWeight] = [c / t, -1 / (c * t * d)];
  const [temporary, halves] = [workspace(), [A.rows, A.rows]];

  const apply: Apply = (f, result, columns) => {
    const [[f1, f2], [x, y], w] = [splitRows(f, halves), splitRows(result, halves), temporary(f.length / 2)];
    combine(1, f1, rowWeight, f2, w);
    first.apply(w, x, columns);
    residual(A, f1, x, w, columns);
    second.apply(w, y, columns);
    axpy(1, y, x);
    scale(unknownWeight, y);
  };
  const applyAdjoint: Apply = (f, result, columns) => {
    const [[f1, f2], [x, y], w] = [splitRows(f, halves), splitRows(result, halves), temporary(f.length / 2)];
    combine(1, f1, unknownWeight, f2, w);
    second.applyAdjoint(w, x, columns);
    residual(adjoint(A), f1, x, w, columns);
    first.applyAdjoint(w, y, columns);
    axpy(1, y, x);
    scale(rowWeight, y);
  };
  const [rows, fixed] = [2 * A.rows, first.fixed && second.fixed];
  return {
    name: 'presb',
    rows,
    cols: rows,
    field,
    hermitian: false,
    positiveDefinite: false,
    fixed,
    apply,
    applyAdjoint,
  };
}

/** The tuning for eigenvalues of A^-1 G in [-m, u] with 0 <= m < u, and the ratio that it leaves among those other than 1. */
export function tuningFor(m: number, u: number): { tuning: number; ratio: number } {
  const gamma = Math.sqrt((1 + m * m) / (1 + u * u));
  const share = m / u;
  return {
    tuning: (m + gamma * u) / (1 - gamma),
    ratio:
      ((u * u) / (1 + u * u)) * ((1 - share) / (1 + gamma)) ** 2 +
      (1 + u * u) * ((gamma + share) / (1 + share)) ** 2,
  };
}

/** BD: the same definite inverse for both halves, and so one that MINRES can use. */
export function equalBlockDiagonal(inverse: Operator, { d }: Balance): Operator {
  return relabelled(blockDiagonal([inverse, scaled(1 / Math.abs(d), inverse)]), {
    name: 'presb (block-diagonal)',
  });
}

/** BAS for G = H + i w A, given the inverse of alpha A + H. */
export function alternatingSplitting(
  inverse: Operator,
  w: number,
  alpha: number,
  { c, d }: Balance,
): Operator {
  const theta = 1 + w * w;
  const k = alpha / ((1 + alpha) * theta);
  const coupling = new Complex(theta, w);
  const times = (factor: Complex): Operator => scaled(factor.times(k), identity(inverse.rows, inverse.field));
  const mixing = blockOperator([
    [times(Complex.ONE), times(coupling.conjugate().times(c))],
    [times(coupling.over(c * d)), times(new Complex(-1 / d))],
  ]);
  return relabelled(product(blockDiagonal([inverse, inverse]), mixing), { name: 'presb (bas)' });
}

/** A real operator on (real parts, imaginary parts) as one on complex vectors. It is linear over the reals alone. */
export function onComplexVectors(M: Operator): Operator {
  const [source, target] = [workspace(), workspace()];
  const halves = [1, 1];
  const through =
    (side: 'apply' | 'applyAdjoint'): Apply =>
    (x, y, columns) => {
      splitRows(source(x.length), halves).forEach((part, which) => getColumn('real', x, which, part));
      M[side](source(x.length), target(y.length), columns);
      splitRows(target(y.length), halves).forEach((part, which) => setColumn('real', y, which, part));
    };
  const rows = M.rows / 2;
  const complex: Operator = {
    ...describe(M),
    rows,
    cols: rows,
    field: 'complex',
    apply: through('apply'),
    applyAdjoint: through('applyAdjoint'),
  };
  return { ...complex, fixed: false, overTheReals: asReal(complex) };
}
