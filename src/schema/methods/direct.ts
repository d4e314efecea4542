import { gallery } from '../catalogue.js';
import { directOptions } from '../direct-options.js';
import { method } from './define.js';

export const directMethods = [
  method(
    'direct',
    {
      description:
        "A sparse factorisation (Cholesky, LDL' or LU) with iterative refinement: for any square matrix whose " +
        'factors fit in memory. It suits 2D problems, hard matrices and many right-hand sides.',
      paper: 'Duff and Reid, "The multifrontal solution of indefinite sparse symmetric linear equations"',
      example: { matrix: gallery('convection-diffusion'), method: { type: 'direct' } },
    },
    directOptions,
  ),
] as const;
