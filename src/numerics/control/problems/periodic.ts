// Control of one frequency, whose amplitudes are complex: (K + i frequency M) y = M u + source.
import type { ResultArray } from '../../../data/arrays.js';
import { Complex } from '../../../data/scalar.js';
import { float64 } from '../../../runtime/arena.js';
import { addMatrices, scaleMatrix } from '../../sparse/algebra.js';
import { rowMaxima } from '../../sparse/line-norms.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { EqualityProblem } from './equality.js';
import type { Operators, TrackingTerm } from './linear-quadratic.js';

export type ComplexParts = [real: Float64Array, imag: Float64Array];

export const splitComplex = (values: Float64Array): ComplexParts => [
  values.filter((_, k) => k % 2 === 0),
  values.filter((_, k) => k % 2 === 1),
];

export function joinComplex([real, imag]: Float64Array[]): Float64Array {
  const values = float64(2 * real.length);
  real.forEach((value, k) => values.set([value, imag[k]], 2 * k));
  return values;
}

export const complexArray = (parts: Float64Array[]): ResultArray => ({
  rows: parts[0].length,
  cols: 1,
  field: 'complex',
  data: joinComplex(parts),
});

/** From the tracking terms of the target's two parts. `lift` is -M_FD g for the prescribed amplitude g, which is real. */
export function periodicProblem(
  { K, M }: Operators,
  { frequency, controlCost }: { frequency: number; controlCost: number },
  tracking: TrackingTerm[],
  [source, lift]: Float64Array[],
): EqualityProblem {
  // Complex also at the frequency 0, since the target may be.
  const shifted = addMatrices(1, K.csr, frequency, scaleMatrix(new Complex(0, 1), M.csr));
  return {
    K: new SparseMatrix(shifted, 'stiffness'),
    rowSizes: rowMaxima(shifted),
    M,
    target: joinComplex(tracking.map((part) => part.target)),
    load: joinComplex(tracking.map((part) => part.load)),
    constant: tracking[0].constant + tracking[1].constant,
    source: joinComplex([source, lift.map((value) => frequency * value)]),
    controlCost,
  };
}
