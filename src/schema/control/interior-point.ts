import { z } from 'zod';
import { NestedPreconditioner } from '../nested.js';
import { InlineArray } from '../vector.js';
import { controlMethod, heatedSquare } from './define.js';
import { QuadraticProgramProblem } from './quadratic-program.js';
import { TimeDependentProblem } from './time-dependent.js';

const Positive = z.number().min(1e-100).max(1e100);

export const interiorPointProblems = [QuadraticProgramProblem, TimeDependentProblem] as const;

/** None of these goes with a factorisation of the whole system. */
export const krylovOptions = {
  innerTolerance: z
    .number()
    .min(1e-15)
    .max(0.1)
    .optional()
    .describe('Of each Krylov solve, on a weighted residual. By default 1e-6.'),
  side: z
    .enum(['right', 'left'])
    .optional()
    .describe(
      'Of the preconditioner in GMRES. On the right, the default, innerTolerance bounds the equilibrated residual, and on the left the preconditioned one, which is less safe.',
    ),
  matching: z
    .enum(['diagonal', 'full'])
    .optional()
    .describe(
      "What is added to K in the Schur approximation: a multiple of M's diagonal, which keeps K symmetric and suits multigrid, or as in the paper of all of M, the default for a nonsymmetric K.",
    ),
  stiffnessPreconditioner: NestedPreconditioner.optional().describe(
    'Stands for the inverse of K plus a multiple of M, at each time step. By default amg for a large diffusion problem, unless state bounds call for factors, and else direct.',
  ),
  massPreconditioner: NestedPreconditioner.optional().describe(
    'For the two leading blocks, M plus a diagonal, in place of Chebyshev iteration: jacobi, amg or direct.',
  ),
  chebyshevSteps: z
    .int()
    .min(1)
    .max(500)
    .optional()
    .describe(
      'On M and the leading blocks. By default 20 for reordered-triangular and else 5, or more if the spectrum is wide.',
    ),
  massSpectrum: z
    .tuple([Positive, Positive])
    .refine(([lower, upper]) => lower <= upper, 'must be [lower, upper], in that order.')
    .optional()
    .describe(
      'Holds the eigenvalues of diag(M)^-1 M. By default it follows from the element, or is estimated.',
    ),
};

export const interiorPointMethods = [
  controlMethod(
    'interior-point',
    {
      description:
        'For any mix of bounds and a sparsity cost, steady or in time, and for quadratic programs: 10 to 30 Newton steps, ' +
        'however many bounds are met.',
      paper:
        'Pearson and Gondzio, "Fast interior point solution of quadratic programming problems arising from PDE-constrained optimization"',
      example: {
        problem: heatedSquare({ controlBounds: { lower: -20, upper: 20 }, stateBounds: { upper: 0.2 } }),
        method: { type: 'interior-point', preconditioner: 'block-triangular' },
      },
    },
    {
      preconditioner: z
        .enum(['direct', 'block-diagonal', 'block-triangular', 'reordered-triangular', 'reduced-hessian'])
        .optional()
        .describe(
          "direct factorises each Newton system, and is the default where that is cheap. The next three are the paper's P1 (with MINRES), P2 and P3 (with GMRES), for a control and an observation everywhere. reduced-hessian takes any, and needs a regular K.",
        ),
      ...krylovOptions,
      centring: z
        .number()
        .min(1e-6)
        .max(0.8)
        .optional()
        .describe(
          'sigma, the factor on the barrier at each step. Without it a predictor and a corrector choose it.',
        ),
      stepFactor: z
        .number()
        .min(0.5)
        .max(0.99999)
        .default(0.995)
        .describe('The share of the way to a bound that a step may go.'),
      firstIterate: z
        .enum(['scaled', 'midpoint'])
        .default('scaled')
        .describe(
          'scaled starts from the optimum without bounds; midpoint between the bounds, with multipliers of 1.',
        ),
      initialBarrier: Positive.optional().describe(
        'mu at the start. By default it follows from the objective, and is 1 for midpoint.',
      ),
      stoppingRule: z
        .enum(['gap', 'centrality'])
        .default('gap')
        .describe(
          'When the barrier steps end: on the duality gap over the objective, or as in the paper on ||mu - s z||, which says little of optimality and implies a centring of 0.1.',
        ),
      gapTolerance: z
        .number()
        .min(1e-30)
        .max(1)
        .default(1e-6)
        .describe('For the figure of the stopping rule.'),
      primalTolerance: Positive.optional().describe(
        'The rule also waits for this 2-norm of the equations’ residual. By default, for its fall by gapTolerance.',
      ),
      dualTolerance: Positive.optional().describe('The same for the gradient of the Lagrangian.'),
      polish: z
        .boolean()
        .default(true)
        .describe(
          'Once the rule is met, active-set steps and any further barrier steps go on to the tolerance. Otherwise the method ends there.',
        ),
    },
  ),
] as const;

/** What its problem types add to a result. */
export const interiorPointResultFields = {
  boundMultipliers: InlineArray.optional().describe(
    'Of a quadratic program: positive at a lower bound, and negative at an upper one.',
  ),
};
