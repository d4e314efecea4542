// The factor of the matching approximation (Pearson and Wathen, "A new approximation of the Schur complement in
// preconditioners for PDE-constrained optimization"): K L^-1 K' + C is near Z L^-1 Z' if Z = K + sqrt(C L).
import type { CsrMatrix } from '../../../data/arrays.js';
import { currentScope, float64, float64From, Scope, scoped } from '../../../runtime/arena.js';
import { largest } from '../../kernels/vector.js';
import { adjoint, product, relabelled } from '../../operators/algebra.js';
import type { Operator } from '../../operators/operator.js';
import { addMatrices, scaleMatrix } from '../../sparse/algebra.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { Inverter } from './solver.js';
import type { NewtonSystem } from './systems.js';

/** A factor is kept while it acts on smooth vectors within this share of the one that it stands for. */
const DRIFT = 0.25;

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

/** K + factor diag(left) B diag(right). It shares the pattern of K if that holds the one of B, as is usual. */
export function plusScaled(
  K: CsrMatrix,
  factor: number,
  B: CsrMatrix,
  left: Float64Array | undefined,
  right: Float64Array,
): SparseMatrix {
  const [{ rows, indptr, indices }, data] = [K, float64From(K.data)];
  const { indptr: starts, indices: columns, data: values } = B;
  const named = (sum: CsrMatrix): SparseMatrix => new SparseMatrix(sum, 'the matching factor');
  for (let i = 0; i < rows; i++) {
    const weight = left ? left[i] : 1;
    if (weight === 0) continue;
    for (let k = starts[i], end = starts[i + 1], at = indptr[i], last = indptr[i + 1]; k < end; k++) {
      const j = columns[k];
      while (at < last && indices[at] !== j) at++;
      if (at < last) {
        data[at] += factor * values[k] * (weight * right[j]);
        continue;
      }
      currentScope().free(data);
      return named(addMatrices(1, K, 1, scaleMatrix(factor, B, left, right)));
    }
  }
  return named({ ...K, data });
}

/** The diagonals W and R for which Z = K + R M R / sqrt(cost) is about K + W L / sqrt(cost). */
function matchingDiagonals({
  operators,
  free,
  L,
}: NewtonSystem): [weights: Float64Array, roots: Float64Array] {
  const { K, M, B, size } = operators;
  const [weights, roots] = [float64(size), float64(size)];
  const [mass, penalised] = [M.diagonal(), L.diagonal()];
  const sign = signOf(K);
  for (let k = 0; k < free.length; k++) {
    const i = free[k];
    const reach = B === M ? 1 : rowSize(B.csr, i) / rowSize(M.csr, i);
    const stiffening = Math.sqrt(penalised[i] / mass[i]);
    weights[i] = (sign * reach) / stiffening;
    roots[i] = Math.sqrt(reach * stiffening);
  }
  return [weights, roots];
}

/** Z, which is symmetric if K is. */
export function matchingFactor(system: NewtonSystem, roots = matchingDiagonals(system)[1]): SparseMatrix {
  const { K, M } = system.operators;
  return plusScaled(K.csr, signOf(K) / Math.sqrt(system.cost), M.csr, roots, roots);
}

interface Matching {
  /** Stands for Z^-1. */
  inverse: Operator;
  /** W */
  weights: Float64Array;
}

/** The largest entry of Z^-1 |change of Z| 1, which bounds the relative change where Z^-1 has one sign. */
function drift({ inverse, weights }: Matching, system: NewtonSystem): number {
  const { M, size } = system.operators;
  const [change, load, response] = [matchingDiagonals(system)[0], float64(size), float64(size)];
  for (let i = 0; i < size; i++) change[i] = Math.abs(change[i] - weights[i]);
  if (largest(change) === 0) return 0;
  M.apply(change, load);
  inverse.apply(load, response);
  return largest(response) / Math.sqrt(system.cost);
}

/** Sets up for each system in turn, but not for one that is near enough to that of the last set-up. */
export function keptMatching(invert: Inverter): (system: NewtonSystem) => Matching {
  const home = currentScope();
  let kept: (Matching & Pick<NewtonSystem, 'cost' | 'L'> & { scope: Scope }) | undefined;
  return (system) => {
    const { cost, L } = system;
    const last = kept;
    if (last?.cost === cost && last.L === L && scoped(() => drift(last, system)) <= DRIFT) return last;
    last?.scope.release();
    kept = undefined;
    const scope = new Scope(home);
    return (kept = scope.run(() => {
      const [weights, roots] = matchingDiagonals(system);
      return { inverse: invert(matchingFactor(system, roots)), weights, cost, L, scope };
    }));
  };
}

/** K + B diag(weights) / sqrt(cost), which is not symmetric unless B is diagonal. */
export function columnFactor(
  { operators: { K, B }, cost }: NewtonSystem,
  weights: Float64Array,
): SparseMatrix {
  return plusScaled(K.csr, signOf(K) / Math.sqrt(cost), B.csr, undefined, weights);
}

/** Z^-T middle Z^-1, from a fixed approximation of Z^-1. */
export function schurInverse(inverse: Operator, middle: Operator): Operator {
  const traits = { name: 'the Schur approximation', hermitian: true, positiveDefinite: true };
  return relabelled(product(adjoint(inverse), middle, inverse), traits);
}
