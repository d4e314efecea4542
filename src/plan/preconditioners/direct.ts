import { factorise } from '../../numerics/direct/factorise.js';
import type { SparseFactors } from '../../numerics/direct/factors.js';
import type { DirectOptions } from '../../numerics/direct/options.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import type { Details } from '../../schema/job-options.js';
import type { PreconditionerBuilders } from '../context.js';

/** The factors, with the specification filled in and the details that a result shows. */
export function buildFactors<Spec extends DirectOptions>(
  spec: Spec,
  matrix: SparseMatrix,
): { operator: SparseFactors; spec: Spec; details: Details } {
  const { factors, pivotThreshold, ...figures } = factorise(matrix, spec);
  return {
    operator: factors,
    spec: { ...spec, factorisation: figures.factorisation, ordering: figures.ordering, pivotThreshold },
    details: { ...figures, inertia: factors.inertia, rankDeficiency: factors.rankDeficiency },
  };
}

export const directPreconditionerBuilders: PreconditionerBuilders<'direct'> = {
  direct: (spec, { matrix }) => buildFactors(spec, matrix),
};
