import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { MULTIPLE_SADDLE_POINT } from '../gallery/saddle-point.js';
import { IndexList } from '../lists.js';
import { NestedPreconditioner } from '../nested.js';
import { preconditioner } from './define.js';

export const MOST_SADDLE_POINT_BLOCKS = 64;

const perBlock = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> =>
  z.array(item).min(2).max(MOST_SADDLE_POINT_BLOCKS);

const Schur = z.enum(['auto', 'exact', 'sparse', 'diagonal', 'commutator']);

export const saddlePointPreconditioners = [
  preconditioner(
    'saddle-point',
    {
      description:
        'For Stokes, Oseen and KKT systems of two or more blocks: a preconditioner for the leading block and for ' +
        'each Schur complement. Finds the blocks from the diagonal if they are not given.',
      paper: MULTIPLE_SADDLE_POINT,
      example: {
        matrix: gallery('stokes'),
        method: { type: 'minres' },
        preconditioner: { type: 'saddle-point' },
      },
    },
    {
      form: z
        .enum(['diagonal', 'product', 'triangular'])
        .optional()
        .describe(
          '`diagonal` and `product` are positive definite, for minres; `product` takes about half the steps, for ' +
            'nearly twice the solves in each. `triangular` is for gmres. Chosen from the matrix if absent.',
        ),
      triangle: z.enum(['lower', 'upper']).optional().describe('For the triangular form. By default upper.'),
      sizes: perBlock(z.int().min(1))
        .optional()
        .describe(
          'Each block’s rows. By default those of a matrix sent as blocks, or what the diagonal shows.',
        ),
      indices: perBlock(IndexList)
        .optional()
        .describe('Instead of sizes: each block’s rows, from 0, in any order.'),
      blocks: perBlock(NestedPreconditioner)
        .optional()
        .describe(
          'One for each positive definite Schur complement, the leading block first. Each is built from its own ' +
            '`matrix`, or else from what `schur` gives. By default all are auto.',
        ),
      schur: z
        .union([
          Schur,
          z
            .array(Schur)
            .min(1)
            .max(MOST_SADDLE_POINT_BLOCKS - 1),
        ])
        .default('auto')
        .describe(
          "What stands for C + B S^-1 B', in all blocks after the first or in each: `exact`, " +
            "`sparse` (C + B diag(S)^-1 B'), `diagonal` (C plus the diagonal of that product, for Stokes flow) or " +
            '`commutator` (for Oseen flow). `auto` is exact where direct is asked for throughout and that is affordable.',
        ),
    },
  ),
  preconditioner(
    'sum',
    {
      description:
        'Adds up preconditioners, such as the two terms of the Schur complement of unsteady Stokes flow.',
      example: {
        matrix: gallery('poisson-2d'),
        method: { type: 'cg' },
        preconditioner: { type: 'sum', terms: [{ type: 'amg' }, { type: 'jacobi' }] },
      },
    },
    {
      terms: z
        .array(NestedPreconditioner)
        .min(1)
        .max(32)
        .default([{ type: 'auto' }])
        .describe('The approximate inverses to add. For a multiple of one, use product with scale.'),
    },
  ),
] as const;
