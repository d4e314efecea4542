import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { Seed } from '../gallery/define.js';
import { Matrix } from '../matrix.js';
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
    'random-two-grid',
    {
      description:
        'Richardson smoothing around an exact solve on random coarse points, for definite matrices. Fresh points at each step halve the steps.',
      paper: VARIABLE_PRECONDITIONING,
      example: {
        matrix: gallery('tridiagonal'),
        method: { type: 'flexible-cg' },
        preconditioner: { type: 'random-two-grid', redraw: true },
      },
    },
    {
      coarsePoints: z.int().min(1).optional().describe('By default a fifth of the rows.'),
      prolongators: z
        .array(Matrix)
        .min(1)
        .max(64)
        .optional()
        .describe('Coarse grids of your own instead: the first, or with redraw one of them at random.'),
      redraw: z
        .boolean()
        .default(false)
        .describe('Takes a new grid at each step, which calls for a flexible method.'),
      omega: z
        .number()
        .positive()
        .optional()
        .describe('The Richardson step. By default 1 over Gershgorin’s bound.'),
      seed: Seed,
    },
  ),
  preconditioner(
    'worst-case',
    {
      description:
        'A demonstration: the variable preconditioner that holds every method to the rate of steepest descent. It factorises the matrix.',
      paper: VARIABLE_PRECONDITIONING,
      example: {
        matrix: gallery('tridiagonal'),
        method: { type: 'flexible-cg' },
        preconditioner: { type: 'worst-case' },
      },
    },
    {
      conditionNumber: z
        .number()
        .min(1)
        .max(1e12)
        .default(2)
        .describe('kappa: the error falls by (kappa - 1) / (kappa + 1) a step.'),
      seed: Seed,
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
