import { z } from 'zod';
import { Matrix } from '../matrix.js';
import { NestedPreconditioner } from '../nested.js';
import { controlMethod, heatedSquare } from './define.js';
import { LinearQuadraticProblem } from './linear-quadratic.js';

const ALL_AT_ONCE = 'Rees, Stoll and Wathen, "All-at-once preconditioning in PDE-constrained optimization"';
const MOST_LEVELS = 12;

const InnerTolerance = z.number().min(1e-15).max(0.9);
const Positive = z.number().min(1e-100).max(1e100);

const stiffnessPreconditioner = NestedPreconditioner.optional().describe(
  'Stands for the inverse of K, or of K plus a multiple of M. By default amg for a large diffusion problem, and else direct.',
);

/** Of the solves with state, control and adjoint together. */
const systemOptions = {
  solver: z.enum(['minres', 'bramble-pasciak-cg']).optional().describe('By default minres.'),
  scaling: z
    .number()
    .min(0.01)
    .max(2)
    .optional()
    .describe(
      'For bramble-pasciak-cg: the factor that brings the preconditioner of M below M. By default 0.9.',
    ),
  stiffnessPreconditioner,
  massPreconditioner: NestedPreconditioner.optional().describe(
    'Takes the place of Chebyshev iteration on M, as direct does for exact solves.',
  ),
  chebyshevSteps: z
    .int()
    .min(1)
    .max(500)
    .optional()
    .describe('On M. By default 10, or more if its spectrum is wide.'),
  massSpectrum: z
    .tuple([Positive, Positive])
    .refine(([lower, upper]) => lower <= upper, 'must be [lower, upper], in that order.')
    .optional()
    .describe('Bounds on the eigenvalues of diag(M)^-1 M. By default those of the element, or an estimate.'),
  innerTolerance: InnerTolerance.optional().describe(
    'Of each solve; by default 1e-6. Further solves refine the last until the tolerance is met.',
  ),
  innerStart: z
    .enum(['previous', 'zero'])
    .optional()
    .describe(
      'By default a solve corrects the previous iterate, and innerTolerance is relative to its residual.',
    ),
};

const SCHUR =
  "The Schur approximation. stiffness is K M^-1 K', set up once and weak for a small cost; matching, the default, adds a multiple of M to K.";
const schur = z.enum(['matching', 'stiffness']).optional().describe(SCHUR);

const CoarseLevel = z
  .strictObject({
    problem: LinearQuadraticProblem,
    prolongation: Matrix.describe('Takes its state, at all nodes, to the next finer level.'),
  })
  .meta({ id: 'CoarseControlLevel' });

/** Any of these makes moreau-yosida solve the penalised problem. */
export const penaltyOptions = {
  penalty: z
    .number()
    .min(1e-14)
    .max(1e14)
    .optional()
    .describe(
      "Solves the problem with v' M v / (2 penalty) in place of the bounds, where v is their violation. Any option below implies 1e-6.",
    ),
  ...systemOptions,
  schur: z
    .enum(['matching', 'stiffness', 'consistent'])
    .optional()
    .describe(
      `${SCHUR} consistent is its nonsymmetric form, and the default for a mass matrix that is not diagonal.`,
    ),
  levels: z
    .int()
    .min(1)
    .max(MOST_LEVELS)
    .optional()
    .describe('Nested iteration on a box with formulas: this many meshes, each twice as fine.'),
  coarseLevels: z
    .array(CoarseLevel)
    .min(1)
    .max(MOST_LEVELS)
    .optional()
    .describe('Nested iteration on your own levels, the coarsest first.'),
};

/** Any of these makes semismooth-newton work on the primal unknowns. */
export const primalOptions = {
  preconditioner: z
    .enum(['indefinite', 'block-diagonal'])
    .optional()
    .describe('indefinite, the default, with GMRES, or block-diagonal with MINRES.'),
  forcing: z
    .enum(['fixed', 'eisenstat-walker'])
    .optional()
    .describe('How innerTolerance changes from step to step. By default it is fixed.'),
  innerTolerance: InnerTolerance.optional().describe(
    'Relative to the Newton residual: 1e-10 if it is fixed, and else at most 0.01.',
  ),
  absoluteTolerance: Positive.optional().describe(
    'Also stops once the 2-norm of the Newton residual is at most this.',
  ),
};

export const newtonMethods = [
  controlMethod(
    'all-at-once',
    {
      description:
        'For a problem without constraints: one Krylov solve for state, control and adjoint, in a number of steps that does not grow with the mesh.',
      paper: ALL_AT_ONCE,
      example: { problem: heatedSquare(), method: { type: 'all-at-once', solver: 'bramble-pasciak-cg' } },
    },
    { ...systemOptions, schur },
  ),
  controlMethod(
    'active-set',
    {
      description:
        'For bounds on the control: a few all-at-once solves, each with a new guess of the nodes at a bound.',
      paper: ALL_AT_ONCE,
      example: {
        problem: heatedSquare({ controlBounds: { lower: -20, upper: 20 } }),
        method: { type: 'active-set' },
      },
    },
    {
      ...systemOptions,
      schur,
      multiplierWeight: Positive.optional().describe(
        'c in the test of u + c multiplier against the bounds. By default 1 / (controlCost M_ii), with safeguards against cycling.',
      ),
    },
  ),
  controlMethod(
    'moreau-yosida',
    {
      description:
        'For bounds on the state. Without options it shifts and stiffens a penalty until they hold, and treats all ' +
        'other constraints too. With `penalty` it solves that penalised problem, and reports the violation.',
      paper:
        'Stoll, Pearson and Wathen, "Preconditioners for state constrained optimal control problems with Moreau-Yosida penalty function"',
      example: {
        problem: heatedSquare({ stateBounds: { upper: 0.3 }, lumpMass: true }),
        method: { type: 'moreau-yosida', penalty: 1e-6 },
      },
    },
    penaltyOptions,
  ),
  controlMethod(
    'semismooth-newton',
    {
      description:
        'For bounds on the control and a sparsity cost, with a line search. The control is exactly 0, or at its bound, where it should be.',
      paper:
        'Porcelli, Simoncini and Stoll, "Preconditioning PDE-constrained optimization with L1-sparsity and control constraints"',
      example: {
        problem: heatedSquare({ sparsityCost: 1e-3, controlBounds: { lower: -20, upper: 20 } }),
        method: { type: 'semismooth-newton' },
      },
    },
    {
      formulation: z
        .enum(['dual', 'reduced', 'augmented'])
        .optional()
        .describe(
          "dual, the default, is the quickest and takes any mass matrix. The paper's two need a diagonal one; preconditioner, forcing and the tolerances are theirs, and imply reduced.",
        ),
      ...primalOptions,
      innerSolver: z
        .enum(['matching', 'reduced-hessian', 'direct'])
        .optional()
        .describe(
          'For the Newton systems of the formulation dual. matching is the default for a steady problem with a control and an observation everywhere. reduced-hessian is the default otherwise, and needs a regular K. direct factorises each.',
        ),
      stiffnessPreconditioner,
    },
  ),
] as const;
