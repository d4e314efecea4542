import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { preconditioner } from './define.js';

const Shift = z.number().min(0).max(1e6).default(0);
const DropTolerance = z.number().min(0).max(1).optional();
const fillLimit = z
  .number()
  .min(1)
  .max(1000)
  .optional()
  .describe(
    'With dropTolerance: the maximum fill ratio, nnz of the factors over nnz of the matrix. By default 10.',
  );

export const incompletePreconditioners = [
  preconditioner(
    'ic',
    {
      description: 'Incomplete Cholesky, for symmetric (Hermitian) positive definite matrices.',
      example: { matrix: gallery('poisson-2d'), method: { type: 'cg' }, preconditioner: { type: 'ic' } },
    },
    {
      shift: Shift.describe('Factorises A + shift diag(A). It is raised while a pivot fails.'),
      dropTolerance: DropTolerance.describe(
        'Keeps fill, but drops an entry below this share of the 1-norm of its column from the diagonal down. Without it, IC(0).',
      ),
      fillLimit,
    },
  ),
  preconditioner(
    'ilu',
    {
      description:
        'Incomplete LU, for nonsymmetric matrices with a strong diagonal, or with dropTolerance for any.',
      example: {
        matrix: gallery('convection-diffusion'),
        method: { type: 'gmres' },
        preconditioner: { type: 'ilu' },
      },
    },
    {
      shift: Shift.describe('Factorises A + shift diag(A).'),
      dropTolerance: DropTolerance.describe(
        'Scales, pivots and keeps fill, but drops an entry below this share of the 2-norm of its row. Without it, ILU(0).',
      ),
      fillLimit,
      parts: z
        .int()
        .min(1)
        .max(1024)
        .optional()
        .describe(
          'For ILU(0): the number of diagonal blocks. Factorises them side by side, and keeps real factors in single precision. ' +
            'A few more steps, but far quicker ones.',
        ),
    },
  ),
] as const;
