import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { GCG_MR } from '../gallery/two-level.js';
import { VARIABLE_PRECONDITIONING } from '../papers.js';
import { method } from './define.js';

export const MAX_DEPTH = 1000;

const Depth = z.union([z.int().min(1).max(MAX_DEPTH), z.literal('full')]);

const conditionNumber = z
  .number()
  .min(1)
  .optional()
  .describe(
    'A bound on the condition number of each preconditioned step. The result then gives the guaranteed rate.',
  );

const withInnerSolve = (problem: string, type: string): Record<string, unknown> => ({
  matrix: gallery(problem),
  method: { type },
  preconditioner: { type: 'krylov', preconditioner: { type: 'jacobi' } },
});

export const flexibleMethods = [
  method(
    'flexible-cg',
    {
      description: 'CG for a preconditioner that changes from step to step, such as an inner solve.',
      paper: VARIABLE_PRECONDITIONING,
      example: withInnerSolve('poisson-2d', 'flexible-cg'),
    },
    {
      depth: Depth.default(1).describe(
        `The earlier directions kept, two vectors each. \`full\` keeps up to ${MAX_DEPTH}.`,
      ),
      restart: z
        .int()
        .min(1)
        .optional()
        .describe('The restart length: the steps after which the directions are dropped.'),
      beta: z
        .enum(['flexible', 'standard'])
        .default('flexible')
        .describe(
          '`standard` is the formula of ordinary CG, for depth 1. It can stall if the preconditioner varies.',
        ),
      conditionNumber,
    },
  ),
  method(
    'steepest-descent',
    {
      description:
        'For positive definite matrices. As quick as flexible CG when the preconditioner is strong and varies much.',
      paper: VARIABLE_PRECONDITIONING,
      example: withInnerSolve('poisson-2d', 'steepest-descent'),
    },
    { conditionNumber },
  ),
  method(
    'gcg-mr',
    {
      description:
        'A truncated minimal-residual method for any matrix and any preconditioner, inner solves included.',
      paper: GCG_MR,
      example: withInnerSolve('convection-diffusion', 'gcg-mr'),
    },
    {
      variant: z
        .enum(['orthogonal-products', 'orthogonal-directions'])
        .default('orthogonal-products')
        .describe(
          'The paper’s algorithms 1 and 2. The second needs a depth of 6 or more, or the delayed update.',
        ),
      depth: Depth.default(30).describe(
        `The directions kept, two vectors each. \`full\` keeps up to ${MAX_DEPTH}.`,
      ),
      delayedUpdate: z
        .boolean()
        .default(false)
        .describe(
          'For `orthogonal-directions`: holds up to twice the depth, and updates x only when that is reached.',
        ),
      signCheck: z
        .boolean()
        .default(true)
        .describe("Repeats a step with tighter inner solves when r' A T r is not positive."),
    },
  ),
] as const;
