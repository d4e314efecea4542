import { lazily } from '../../runtime/arena.js';
import { conjugateOf, scaleRows } from '../kernels/vector.js';
import type { Operator, Traits } from '../operators/operator.js';
import type { TriangularFactor } from '../sparse/triangular.js';

/** upper^-1 diag(weights) lower^-1: the shape of SSOR and of every incomplete factorisation. */
export function triangularPair(
  name: string,
  traits: Omit<Traits, 'fixed'>,
  lower: TriangularFactor,
  upper: TriangularFactor,
  weights?: Float64Array,
): Operator {
  const { rows, field } = lower.strict;
  const conjugateWeights = lazily(() => weights && conjugateOf(field, weights));
  const apply: Operator['apply'] = (x, y, columns) => {
    lower.solve(x, y, columns);
    if (weights) scaleRows(field, weights, y, y);
    upper.solve(y, y, columns);
  };
  const applyAdjoint: Operator['apply'] = (x, y, columns) => {
    upper.adjoint().solve(x, y, columns);
    if (weights) scaleRows(field, conjugateWeights()!, y, y);
    lower.adjoint().solve(y, y, columns);
  };
  return {
    name,
    rows,
    cols: rows,
    field,
    ...traits,
    fixed: true,
    apply,
    applyAdjoint: traits.hermitian ? apply : applyAdjoint,
  };
}
