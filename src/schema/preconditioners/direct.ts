import { z } from 'zod';
import { PRECISIONS } from '../../numerics/direct/options.js';
import { gallery } from '../catalogue.js';
import { directOptions } from '../direct-options.js';
import { preconditioner } from './define.js';

export const directPreconditioners = [
  preconditioner(
    'direct',
    {
      description:
        'An exact solve by a sparse factorisation: for a block, a coarse level, or a nearby matrix given as `matrix`.',
      example: { matrix: gallery('poisson-2d'), method: { type: 'cg' }, preconditioner: { type: 'direct' } },
    },
    {
      ...directOptions,
      precision: z
        .enum(['auto', ...PRECISIONS])
        .optional()
        .describe('As for the method direct, but double if absent.'),
    },
  ),
] as const;
