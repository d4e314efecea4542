import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { preconditioner } from './define.js';

export const SsorPreconditioner = preconditioner(
  'ssor',
  {
    description:
      'A forward and a backward Gauss-Seidel sweep: no set-up to speak of, and it cannot break down.',
    example: {
      matrix: gallery('poisson-2d'),
      method: { type: 'cg' },
      preconditioner: { type: 'ssor', omega: 1.5 },
    },
  },
  {
    omega: z.number().gt(0).lt(2).default(1).describe('The relaxation factor.'),
    diagonal: z
      .enum(['matrix', 'positive', 'incomplete-cholesky'])
      .optional()
      .describe(
        'What the sweeps divide by. `positive` replaces an entry that is not by its row’s largest, and is the ' +
          'default where minres needs it. `incomplete-cholesky` takes the pivots of a factorisation that changes only the diagonal.',
      ),
    diagonalFactor: z
      .number()
      .min(1)
      .max(1e6)
      .default(1)
      .describe('For `incomplete-cholesky`: the factor on the diagonal, to keep the pivots positive.'),
    eisenstat: z
      .boolean()
      .default(true)
      .describe('Under minres, takes the same steps without a product with the matrix.'),
  },
);
