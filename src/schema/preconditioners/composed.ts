import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { Operand } from '../matrix.js';
import { NestedPreconditioner } from '../nested.js';
import { preconditioner } from './define.js';

const MOST_BLOCKS = 256;

const adjoint = z.boolean().default(false).describe('Applies the (conjugate) transpose.');

const Factor = z
  .discriminatedUnion('type', [
    z.strictObject({
      type: z.literal('solve'),
      preconditioner: NestedPreconditioner.describe(
        'The approximate inverse. Its own `matrix` may be of any order.',
      ),
      matrix: Operand.optional().describe(
        'Instead of that: the matrix to invert, which may be a sum or a submatrix.',
      ),
      adjoint,
    }),
    z.strictObject({
      type: z.literal('multiply'),
      matrix: Operand.describe('It may be rectangular, a sum or a submatrix.'),
      adjoint,
    }),
  ])
  .meta({ id: 'ProductFactor' });

const onPoisson = (options: object): Record<string, unknown> => ({
  matrix: gallery('poisson-2d'),
  method: { type: 'cg' },
  preconditioner: options,
});

const sweep = { type: 'solve', preconditioner: { type: 'ssor' } };

export const composedPreconditioners = [
  preconditioner(
    'block-diagonal',
    {
      description: 'A preconditioner of its own for each diagonal block: for unknowns that fall into fields.',
      example: onPoisson({
        type: 'block-diagonal',
        sizes: [512, 512],
        blocks: [{ type: 'ic' }, { type: 'ssor' }],
      }),
    },
    {
      sizes: z
        .array(z.int().min(1))
        .min(1)
        .max(MOST_BLOCKS)
        .optional()
        .describe('Each block’s rows. By default those of a matrix sent as blocks.'),
      blocks: z
        .array(NestedPreconditioner)
        .min(1)
        .max(MOST_BLOCKS)
        .optional()
        .describe(
          'One for each block, built from that block or from its own `matrix`. By default all are auto.',
        ),
    },
  ),
  preconditioner(
    'product',
    {
      description:
        'A chain of solves and matrix products, such as K^-1 M K^-1. It counts as symmetric if it reads the same backwards.',
      example: onPoisson({
        type: 'product',
        factors: [sweep, { type: 'multiply', matrix: gallery('poisson-2d') }, sweep],
      }),
    },
    {
      factors: z
        .array(Factor)
        .min(1)
        .max(32)
        .default([{ type: 'solve', preconditioner: { type: 'auto' }, adjoint: false }])
        .describe('As the product is written: the last acts first. Equal factors are set up once.'),
      scale: z
        .number()
        .refine((value) => value !== 0, 'must not be zero.')
        .default(1)
        .describe('A factor on the whole.'),
    },
  ),
] as const;
