import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { SINGULAR_MINRES, VARIABLE_PRECONDITIONING } from '../papers.js';
import { NestedMethod, NestedPreconditioner } from '../nested.js';
import { composedPreconditioners } from './composed.js';
import { preconditioner } from './define.js';

const InnerSteps = z.int().min(1).max(100_000);

export const variablePreconditioners = [
  preconditioner(
    'krylov',
    {
      description:
        'An inner iterative solve. It varies, so the outer method is flexible-cg, steepest-descent, gmres or gcg-mr.',
      paper: VARIABLE_PRECONDITIONING,
      example: {
        matrix: gallery('poisson-2d'),
        method: { type: 'flexible-cg' },
        preconditioner: {
          type: 'krylov',
          method: { type: 'cg' },
          preconditioner: { type: 'ssor' },
          tolerance: 0.2,
        },
      },
    },
    {
      method: NestedMethod.default({ type: 'auto' }).describe(
        '`auto` is flexible CG under a method for definite matrices, and otherwise GMRES.',
      ),
      preconditioner: NestedPreconditioner.default({ type: 'auto' }).describe(
        'That of the inner solve. It may be krylov again.',
      ),
      tolerance: z.number().min(0).lt(1).default(0.1).describe('On the inner relative residual.'),
      maxIterations: InnerSteps.default(100).describe('For each inner solve.'),
      steps: InnerSteps.optional().describe(
        'A fixed number of steps, instead of tolerance and maxIterations.',
      ),
    },
  ),
  preconditioner(
    'scaling',
    {
      description:
        'Divides each row by its largest entry: positive definite whatever the diagonal holds, so it suits minres.',
      paper: SINGULAR_MINRES,
      example: {
        matrix: gallery('gradient-saddle'),
        method: { type: 'minres' },
        preconditioner: { type: 'scaling' },
      },
    },
    {},
  ),
  ...composedPreconditioners,
] as const;
