import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { Domain } from '../domain.js';
import { REACTION_PAPER } from '../gallery/reactors.js';
import { IndexList } from '../lists.js';
import { Matrix } from '../matrix.js';
import { NestedPreconditioner } from '../nested.js';
import { InlineArray } from '../vector.js';
import { controlMethod, controlProblem, Nodal } from './define.js';
import { TimeDependentProblem } from './time-dependent.js';

const { timeStep, steps, target, controlBounds } = TimeDependentProblem.shape;
const Positive = z.number().min(1e-50).max(1e50);
const NotNegative = z.number().min(0).max(1e50);

const Species = z
  .strictObject({
    diffusion: NotNegative.default(1).describe('The factor on the stiffness matrix.'),
    decay: NotNegative.default(0).describe('The rate at which it vanishes by itself.'),
    reaction: z.number().min(-1e50).max(1e50).default(0).describe('It is used up at this rate times u v.'),
    initial: Nodal.optional().describe('Its concentration at t = 0. By default 0.'),
    target: target.describe('The concentration that is wanted. By default 0.'),
    weight: Positive.default(1).describe(
      'Of half the squared distance from the target, over space and time.',
    ),
    finalWeight: NotNegative.default(0).describe(
      'Of half the squared distance from finalTarget at the last step.',
    ),
    finalTarget: Nodal.optional().describe('By default the target of the last step.'),
  })
  .meta({ id: 'Species', description: 'Obeys y_t - diffusion Laplace(y) + decay y = -reaction u v.' });

const lShape = (part: string): object => ({ ...gallery('l-shape'), part });

export const reactionDiffusionProblems = [
  controlProblem(
    'reaction-diffusion',
    {
      description:
        'Steers two reacting species u and v towards targets by the flux of u through the boundary, with backward Euler ' +
        'steps. Arrays have a column for each step; state and adjoint hold u at all nodes, then v.',
      paper: REACTION_PAPER,
      example: {
        problem: {
          type: 'reaction-diffusion',
          domain: { type: 'box', cells: [8, 8] },
          controlledBoundary: ['left', 'bottom'],
          timeStep: 0.1,
          steps: 10,
          u: { reaction: 1, target: 't*(1-x*y)' },
          v: { reaction: 1, initial: 1 },
          controlCost: 1e-3,
          controlBounds: { lower: 0, upper: 1 },
        },
      },
    },
    {
      domain: Domain.optional().describe('Linear finite elements on this mesh.'),
      controlledBoundary: z
        .array(z.string().min(1).max(256))
        .min(1)
        .max(256)
        .optional()
        .describe(
          'With a domain: the named parts of the boundary that are controlled; by default all of it.',
        ),
      stiffness: Matrix.optional().describe('Instead of a domain: K, with no boundary condition built in.'),
      mass: Matrix.optional().describe('M. Unless lumpMass is false, its row sums take its place.'),
      lumpMass: z
        .boolean()
        .optional()
        .describe(
          'By default true. With false the time derivative, decay, reaction and tracking have the consistent mass matrix.',
        ),
      controlledNodes: IndexList.optional().describe(
        'Counted from 0. By default those whose surfaceMass is not 0.',
      ),
      surfaceMass: Nodal.optional().describe(
        'With own matrices: the share of the boundary that belongs to each of controlledNodes, or without them to each node.',
      ),
      timeStep,
      steps,
      u: Species.describe('The species that the control feeds.'),
      v: Species.prefault({}).describe('The species that has no flux through the boundary.'),
      controlCost: Positive.describe('The weight of half the squared flux, over the boundary and time.'),
      controlBounds,
    },
  ),
] as const;

export const reactionDiffusionMethods = [
  controlMethod(
    'sqp',
    {
      description:
        'Sequential quadratic programming for reaction-diffusion: Newton steps over all time steps at once, each by a ' +
        'Krylov method whose preconditioner sweeps through time.',
      paper: REACTION_PAPER,
      example: {
        problem: {
          type: 'reaction-diffusion',
          stiffness: lShape('stiffness'),
          mass: lShape('mass'),
          surfaceMass: lShape('surface-mass'),
          timeStep: 0.05,
          steps: 20,
          u: { decay: 1, reaction: 0.15, target: lShape('target') },
          v: { decay: 1, reaction: 0.15, initial: 1 },
          controlCost: 1e-3,
        },
        method: { type: 'sqp' },
      },
    },
    {
      hessian: z
        .enum(['exact', 'gauss-newton'])
        .default('exact')
        .describe('Gauss-Newton takes more steps, but its systems stay easy under a strong reaction.'),
      safeguard: z
        .boolean()
        .optional()
        .describe(
          'Falls back on shortened Gauss-Newton steps, and on milder penalties where active sets cycle. By default on, ' +
            'unless activeSets is merged.',
        ),
      penalty: Positive.optional().describe(
        'The epsilon of Moreau-Yosida. If given, the penalised problem is solved, and the control passes its bounds.',
      ),
      activeSets: z
        .enum(['nested', 'merged'])
        .default('nested')
        .describe('A loop of their own inside each step, or one update for each step.'),
      solver: z.enum(['gmres', 'bicg']).default('gmres').describe('The Krylov method.'),
      restart: z
        .int()
        .min(1)
        .max(1000)
        .optional()
        .describe('The steps in a cycle of GMRES. By default as many as 512 MiB hold, from 20 to 300.'),
      form: z.enum(['triangular', 'diagonal']).default('triangular').describe('Of the block preconditioner.'),
      schur: z
        .enum(['matching', 'nonsymmetric', 'stiffness'])
        .default('matching')
        .describe(
          'The Schur approximation: the paper’s S2, S3 or S1. The last is slow for a small controlCost.',
        ),
      surfaceScale: Positive.optional().describe(
        'Replaces the surface masses in the Schur approximation, as h^(dimension - 1).',
      ),
      blockSolver: z
        .enum(['uzawa', 'coupled'])
        .optional()
        .describe(
          'Whether the species of a time step are inverted apart, within inexact Uzawa steps, or together.',
        ),
      uzawaSteps: z.int().min(1).max(100).optional().describe('For each time step of a sweep.'),
      blockPreconditioner: NestedPreconditioner.optional().describe(
        'Inverts those blocks. By default direct where that is cheap, and else amg.',
      ),
      sharing: z
        .number()
        .min(0)
        .max(1)
        .default(0.25)
        .describe(
          'Blocks whose rates differ by at most this share use one set-up. With 0 only equal ones do.',
        ),
      innerTolerance: z
        .number()
        .gt(0)
        .lt(1)
        .optional()
        .describe('For each Krylov solve. By default it follows the optimality residuals.'),
      innerStart: z
        .enum(['previous', 'zero'])
        .default('previous')
        .describe(
          'With zero, as in the paper, the whole iterate is solved for in the plain norm, and innerTolerance limits its accuracy.',
        ),
      maxInnerIterations: z.int().min(1).max(10_000).default(300).describe('For each Krylov solve.'),
      stepTolerance: z
        .number()
        .gt(0)
        .lt(1)
        .optional()
        .describe(
          'The paper’s test: stops at a relative step this small. It does not make the result converged.',
        ),
    },
  ),
] as const;

/** What its problem types add to a result. */
export const reactionDiffusionResultFields = {
  u: InlineArray.optional().describe('Of reaction-diffusion: the first half of state.'),
  v: InlineArray.optional().describe('Of reaction-diffusion: the second half of state.'),
};
