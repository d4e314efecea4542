import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { Matrix } from '../matrix.js';
import { NestedPreconditioner } from '../nested.js';
import { Vectors } from '../vector.js';
import { preconditioner } from './define.js';

export const jacobiWeight = z
  .number()
  .gt(0)
  .lt(2)
  .optional()
  .describe('For jacobi: the weight. By default 1.6 over the spectral radius on each level.');

/** The most unknowns of a node, and the most near-null-space vectors. */
export const MAX_NODE_SIZE = 32;
const MAX_LEVELS = 40;

/** How the levels are made. */
export const hierarchyOptions = {
  coarsening: z
    .enum(['aggregation', 'classical'])
    .optional()
    .describe(
      'Smoothed aggregation is the quicker, and suits systems; classical coarsening is the more robust for ' +
        'rough coefficients and convection. Chosen from the matrix if absent.',
    ),
  strength: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe('A coupling is strong if it is at least this share of the strongest in its row.'),
  interpolation: z
    .enum(['extended', 'direct'])
    .optional()
    .describe('For classical coarsening: from coarse points two steps away (the default), or one.'),
  blockSize: z
    .int()
    .min(1)
    .max(MAX_NODE_SIZE)
    .optional()
    .describe(
      'For aggregation: the unknowns of each node, numbered together. Read off the pattern if absent.',
    ),
  nearNullspace: Vectors.optional().describe(
    'For aggregation: vectors that the matrix nearly annihilates, such as rigid-body modes. ' +
      'By default, one constant for each unknown of a node.',
  ),
  prolongators: z
    .array(Matrix)
    .max(MAX_LEVELS - 1)
    .optional()
    .describe(
      'Your own, finest first, each fine x coarse. Coarsening goes on below them down to coarsestSize.',
    ),
  coarsestSize: z.int().min(1).default(200).describe('Coarsening stops at this number of unknowns or fewer.'),
  maxLevels: z.int().min(1).max(MAX_LEVELS).default(25).describe('The maximum number of levels.'),
};

export type HierarchySpec = z.output<z.ZodObject<typeof hierarchyOptions>>;

export const amgPreconditioners = [
  preconditioner(
    'amg',
    {
      description:
        'Algebraic multigrid: for diffusion, elasticity, convection-diffusion and graph Laplacians, in a number ' +
        'of steps that hardly grows with the size. Not for indefinite matrices.',
      paper:
        'Ruge and Stueben, "Algebraic multigrid"; Vanek, Mandel and Brezina, "Algebraic multigrid by smoothed ' +
        'aggregation for second and fourth order elliptic problems"',
      example: {
        matrix: gallery('poisson-2d', { n: 64, coefficient: 'jumps' }),
        method: { type: 'cg' },
        preconditioner: { type: 'amg' },
      },
    },
    {
      ...hierarchyOptions,
      boxes: z
        .boolean()
        .optional()
        .describe(
          'For aggregation: if the matrix is a nearly symmetric 7-point stencil, its second level is made of unsmoothed ' +
            'boxes of 2 x 2 x 2 nodes. A few more steps, but a far cheaper set-up and cycle.',
        ),
      reorder: z
        .boolean()
        .optional()
        .describe(
          'Renumbers neighbours near one another inside the cycle. By default, if they lie far apart.',
        ),
      cycle: z.enum(['v', 'w']).default('v').describe('A W-cycle visits each coarser level twice.'),
      cycles: z.int().min(1).max(100).default(1).describe('Cycles in one application.'),
      smoother: z
        .enum(['chebyshev', 'jacobi', 'gauss-seidel'])
        .optional()
        .describe('By default chebyshev for a symmetric matrix, and gauss-seidel for any other.'),
      sweeps: z
        .int()
        .min(1)
        .max(20)
        .default(2)
        .describe('Smoothing steps before, and again after, each coarse correction.'),
      omega: jacobiWeight,
      coarsest: NestedPreconditioner.optional().describe('Replaces the exact solve on the coarsest level.'),
    },
  ),
] as const;
