// The factor of the matching approximation (Pearson and Wathen, "A new approximation of the Schur complement in
// preconditioners for PDE-constrained optimization"): K L^-1 K' + C is near Z L^-1 Z' if Z = K + sqrt(C L).
import type { CsrMatrix } from '../arrays.js';
import { float64 } from '../kernels/arena.js';
import { adjoint, product, relabelled } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';
import { addMatrices, scaleMatrix } from '../sparse/algebra.js';
import { SparseMatrix } from '../sparse/matrix.js';
import type { NewtonSystem } from './newton-system.js';

function rowSize({ indptr, data }: CsrMatrix, i: number): number {
  let size = 0;
  for (let k = indptr[i]; k < indptr[i + 1]; k++) size += Math.abs(data[k]);
  return size;
}

/** The added term must not cancel against a K that was sent with the other sign. */
function signOf(K: SparseMatrix): number {
  const d = K.diagonal();
  let votes = 0;
  for (let i = 0; i < d.length; i++) votes += Math.sign(d[i]);
  return votes < 0 ? -1 : 1;
}

/** Z, which is symmetric if K is, and the diagonal W for which Z is about K + W L / sqrt(cost). */
export function matchingFactor({ operators, cost, free, L }: NewtonSystem): {
  factor: SparseMatrix;
  weights: Float64Array;
} {
  const { K, M, B, size } = operators;
  const [weights, roots] = [float64(size), float64(size)];
  const [mass, penalised] = [M.diagonal(), L.diagonal()];
  const sign = signOf(K);
  for (const i of free) {
    const reach = B === M ? 1 : rowSize(B.csr, i) / rowSize(M.csr, i);
    const stiffening = Math.sqrt(penalised[i] / mass[i]);
    weights[i] = (sign * reach) / stiffening;
    roots[i] = Math.sqrt(reach * stiffening);
  }
  const added = scaleMatrix(sign / Math.sqrt(cost), M.csr, roots, roots);
  return { factor: new SparseMatrix(addMatrices(1, K.csr, 1, added), 'the matching factor'), weights };
}

/** K + B diag(weights) / sqrt(cost), which is not symmetric unless B is diagonal. */
export function columnFactor(
  { operators: { K, B }, cost }: NewtonSystem,
  weights: Float64Array,
): SparseMatrix {
  const added = scaleMatrix(signOf(K) / Math.sqrt(cost), B.csr, undefined, weights);
  return new SparseMatrix(addMatrices(1, K.csr, 1, added), 'the matching factor');
}

/** Z^-T middle Z^-1, from a fixed approximation of Z^-1. */
export function schurInverse(inverse: Operator, middle: Operator): Operator {
  const traits = { name: 'the Schur approximation', hermitian: true, positiveDefinite: true };
  return relabelled(product(adjoint(inverse), middle, inverse), traits);
}
