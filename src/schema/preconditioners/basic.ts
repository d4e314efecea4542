import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { OneSidedInterval } from '../interval.js';
import { NestedPreconditioner } from '../nested.js';
import { preconditioner } from './define.js';

export const MAX_DENSE_BLOCK = 512;

const onPoisson = (options: object): Record<string, unknown> => ({
  matrix: gallery('poisson-2d', { coefficient: 'smooth' }),
  method: { type: 'cg' },
  preconditioner: options,
});

export const basicPreconditioners = [
  preconditioner(
    'auto',
    { description: 'Chosen to suit the matrix and the method.', example: onPoisson({ type: 'auto' }) },
    {},
  ),
  preconditioner('none', { description: 'No preconditioner.', example: onPoisson({ type: 'none' }) }, {}),
  preconditioner(
    'jacobi',
    {
      description: 'Divides by the diagonal: next to free, and it undoes poor scaling.',
      example: onPoisson({ type: 'jacobi' }),
    },
    {},
  ),
  preconditioner(
    'block-jacobi',
    {
      description: 'Inverts the diagonal blocks: for several unknowns at each node, numbered together.',
      example: onPoisson({ type: 'block-jacobi', blockSize: 32 }),
    },
    {
      blockSize: z
        .int()
        .min(1)
        .max(MAX_DENSE_BLOCK)
        .default(6)
        .describe('Rows in a block. The last may be shorter.'),
      sizes: z
        .array(z.int().min(1).max(MAX_DENSE_BLOCK))
        .optional()
        .describe('Each block’s rows, instead of blockSize.'),
    },
  ),
  preconditioner(
    'chebyshev',
    {
      description:
        'A fixed number of Chebyshev steps: uses all threads, and is nearly exact on mass matrices.',
      example: onPoisson({ type: 'chebyshev', steps: 8 }),
    },
    {
      steps: z
        .int()
        .min(1)
        .max(1000)
        .default(5)
        .describe('The first step is damped Jacobi; each further one costs a product.'),
      bounds: OneSidedInterval.optional().describe(
        'The interval of the preconditioned spectrum to damp. Estimated if absent.',
      ),
      preconditioner: NestedPreconditioner.default({ type: 'jacobi' }).describe('What each step applies.'),
    },
  ),
] as const;
