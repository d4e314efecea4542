import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { preconditioner } from './define.js';

const Shift = z.number().min(0).max(1e6).default(0);

export const incompletePreconditioners = [
  preconditioner(
    'ic',
    {
      description: 'Incomplete Cholesky, for symmetric (Hermitian) positive definite matrices.',
      example: { matrix: gallery('poisson-2d'), method: { type: 'cg' }, preconditioner: { type: 'ic' } },
    },
    { shift: Shift.describe('Factorises A + shift diag(A). It is raised while a pivot fails.') },
  ),
  preconditioner(
    'ilu',
    {
      description: 'Incomplete LU, for nonsymmetric matrices with a strong diagonal.',
      example: {
        matrix: gallery('convection-diffusion'),
        method: { type: 'gmres' },
        preconditioner: { type: 'ilu' },
      },
    },
    { shift: Shift.describe('Factorises A + shift diag(A).') },
  ),
] as const;
