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
  { omega: z.number().gt(0).lt(2).default(1).describe('The relaxation factor.') },
);
