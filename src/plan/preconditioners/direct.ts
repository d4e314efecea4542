import { factorise } from '../../numerics/direct/factorise.js';
import { pseudoInverse } from '../../numerics/least-squares/pseudo-inverse.js';
import type { PreconditionerBuilders } from '../context.js';

export const directPreconditionerBuilders: PreconditionerBuilders<'direct'> = {
  direct(spec, { matrix, columns }) {
    if (matrix.rows !== matrix.cols) {
      const { rank, factorisation, ...operator } = pseudoInverse(matrix);
      return {
        operator,
        spec,
        details: { factorisation, rank, rankDeficiency: Math.min(matrix.rows, matrix.cols) - rank },
      };
    }
    // Refinement takes several solves for each column, which soon outweigh what single precision saves.
    const { factors, pivotThreshold, ...figures } = factorise(
      matrix,
      spec.precision === 'auto' && columns > 2 ? { ...spec, precision: 'double' } : spec,
    );
    const { factorisation, ordering, precision } = figures;
    return {
      operator: factors,
      factors,
      spec: { ...spec, factorisation, ordering, pivotThreshold, ...(spec.precision && { precision }) },
      details: { ...figures, inertia: factors.inertia, rankDeficiency: factors.rankDeficiency },
    };
  },
};
