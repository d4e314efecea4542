import { z } from 'zod';
import { PRECISIONS } from '../../numerics/direct/options.js';
import { gallery } from '../catalogue.js';
import { directOptions } from '../direct-options.js';
import { method } from './define.js';

export const directMethods = [
  method(
    'direct',
    {
      description:
        "A sparse factorisation (Cholesky, LDL' or LU) with iterative refinement: for any matrix whose " +
        'factors fit in memory. It suits 2D problems, hard matrices and many right-hand sides. A matrix that is not square gets the least-squares solution of least norm.',
      paper: 'Duff and Reid, "The multifrontal solution of indefinite sparse symmetric linear equations"',
      example: { matrix: gallery('convection-diffusion'), method: { type: 'direct' } },
    },
    {
      ...directOptions,
      precision: z
        .enum(['auto', ...PRECISIONS])
        .optional()
        .describe(
          'Of the factors. Single takes half the memory and less time; the answer is refined in double, and the factors are made again in double if that fails. auto, the default, takes single where the factorisation is costly.',
        ),
    },
  ),
] as const;
