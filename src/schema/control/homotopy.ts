import { z } from 'zod';
import { Domain } from '../domain.js';
import { NestedPreconditioner } from '../nested.js';
import { Bounds, ControlCost, controlMethod, controlProblem, discretisationFields, Nodal } from './define.js';

const PAPER =
  'Pearson and Potschka, "Double saddle-point preconditioning for Krylov methods in the inexact sequential homotopy method"';

const EXAMPLE = {
  type: 'quasilinear',
  domain: { type: 'box', cells: [12, 12] },
  diffusion: 0.1,
  nonlinearity: 10,
  target: '12*x*(1-x)*y*(1-y)',
  controlCost: 1e-4,
  controlBounds: { upper: 10 },
};

export const AUGMENTATION = { usual: 0.1, inSpace: 1e-3 };
export const MOST_INNER_ITERATIONS = 200;

const Lambda = z.number().min(1e-30).max(1e15);
const Gain = z.number().min(0).max(2);

export const homotopyProblems = [
  controlProblem(
    'quasilinear',
    {
      description:
        'Minimises |y - target|^2 / 2 + controlCost |u|^2 / 2 in L2 with -div((diffusion + nonlinearity y^2) grad y) = ' +
        'u + source, within any bounds on the control u, which has a value at every node.',
      paper: PAPER,
      example: { problem: EXAMPLE },
    },
    {
      domain: Domain.describe('Of triangles or tetrahedra, which a box then has by default.'),
      boundary: discretisationFields.boundary,
      diffusion: z.number().min(1e-30).max(1e30).default(1).describe('The diffusion where the state is 0.'),
      nonlinearity: z.number().min(0).max(1e30).default(1).describe('The factor on y^2 in the diffusion.'),
      target: Nodal.describe('The state that is wanted.'),
      source: Nodal.optional().describe('The function that is added to u.'),
      controlCost: ControlCost,
      controlBounds: Bounds.optional(),
    },
  ),
] as const;

/** What applies to any problem, one of callbacks too. */
export const stepOptions = {
  initialLambda: Lambda.default(1).describe(
    'One over the length of the first step. Lower it for a good start.',
  ),
  minLambda: Lambda.optional().describe('By default 1e-7, and less if that slows the last steps down.'),
  augmentation: z
    .number()
    .min(0)
    .max(1e10)
    .optional()
    .describe('rho, the weight of the constraint in the augmented Lagrangian: 0.1, or on a 3D domain 0.001.'),
  maxContraction: z
    .number()
    .gt(0)
    .lt(1)
    .default(0.9)
    .describe('A trial is rejected if theta, its second Newton step over its first, is larger.'),
  targetContraction: z.number().gt(0).lt(1).default(0.5).describe('The theta that the step control aims at.'),
  proportionalGain: Gain.default(0.2).describe('How strongly lambda follows the last theta.'),
  integralGain: Gain.default(0.005).describe('How strongly it follows all the earlier ones.'),
};

export const homotopyMethods = [
  controlMethod(
    'sequential-homotopy',
    {
      description:
        'For strongly nonlinear problems with bounds, from any start: active-set Newton steps along a gradient flow, ' +
        'as long as they contract. details.trials lists every trial.',
      paper: PAPER,
      example: { problem: EXAMPLE, method: { type: 'sequential-homotopy', innerSolver: 'matching' } },
    },
    {
      ...stepOptions,
      innerSolver: z
        .enum(['direct', 'basic', 'matching', 'matching-amg', 'decomposition-free', 'triangular'])
        .optional()
        .describe(
          'direct factorises each Newton system. basic and matching are MINRES with factorised blocks, matching-amg takes ' +
            'multigrid for the first Schur complement, decomposition-free factorises nothing, and triangular is that with ' +
            'GMRES. By default direct where it is cheap.',
        ),
      maxInnerIterations: z
        .int()
        .min(2)
        .max(2000)
        .default(MOST_INNER_ITERATIONS)
        .describe('A trial whose first Krylov solve takes this many steps is rejected.'),
      firstSchur: z
        .enum(['mass', 'diagonal'])
        .optional()
        .describe(
          'What approximates the first Schur complement: by default the mass matrix, or as in the paper its diagonal, which takes more Krylov steps.',
        ),
      schurPreconditioner: NestedPreconditioner.optional().describe(
        'Replaces the inner solver’s own inverse of the first Schur complement.',
      ),
      matchingPreconditioner: NestedPreconditioner.optional().describe(
        'Replaces its inverse of the nonsymmetric factor of the second.',
      ),
      levels: z
        .int()
        .min(1)
        .max(12)
        .default(1)
        .describe(
          'On a box, or a mesh of triangles or tetrahedra: this many meshes, each twice as fine and started from the one before, unless there is ' +
            'a start.',
        ),
    },
  ),
] as const;

/** What its problem types add to a result. */
export const homotopyResultFields = {};
