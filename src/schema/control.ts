import { z } from 'zod';
import { controlMethod, heatedSquare } from './control/define.js';
import { homotopyMethods, homotopyProblems, homotopyResultFields } from './control/homotopy.js';
import {
  interiorPointMethods,
  interiorPointProblems,
  interiorPointResultFields,
} from './control/interior-point.js';
import { LinearQuadraticProblem } from './control/linear-quadratic.js';
import { newtonMethods } from './control/newton.js';
import {
  periodicAndFlowMethods,
  periodicAndFlowProblems,
  periodicAndFlowResultFields,
} from './control/periodic-and-flow.js';
import {
  reactionDiffusionMethods,
  reactionDiffusionProblems,
  reactionDiffusionResultFields,
} from './control/reaction-diffusion.js';
import { Details, jobOptions, Status, Timings, Tolerance, Usage } from './job-options.js';
import { InlineArray, Vectors } from './vector.js';

export const ControlProblem = z
  .discriminatedUnion('type', [
    LinearQuadraticProblem,
    ...interiorPointProblems,
    ...periodicAndFlowProblems,
    ...homotopyProblems,
    ...reactionDiffusionProblems,
  ])
  .meta({ id: 'ControlProblem', description: 'GET /v1/methods describes each.' });

const AutoControlMethod = controlMethod(
  'auto',
  {
    description: 'Chooses from the problem type and the constraints present. The result says what ran.',
    example: { problem: heatedSquare({ controlCost: 1e-8, controlBounds: { lower: -30, upper: 30 } }) },
  },
  {},
);

export const ControlMethod = z
  .discriminatedUnion('type', [
    AutoControlMethod,
    ...newtonMethods,
    ...interiorPointMethods,
    ...periodicAndFlowMethods,
    ...homotopyMethods,
    ...reactionDiffusionMethods,
  ])
  .meta({ id: 'ControlMethod', description: 'GET /v1/methods says when each suits.' });

const WarmStart = z
  .strictObject({ state: Vectors.optional(), control: Vectors.optional(), adjoint: Vectors.optional() })
  .meta({ id: 'WarmStart', description: 'Arrays of an earlier result to go on from. Best is all three.' });

export const ControlRequest = z
  .strictObject({
    problem: ControlProblem,
    method: ControlMethod.default({ type: 'auto' }),
    tolerance: Tolerance.describe('Converged means that every figure of `optimality` is at most this.'),
    maxIterations: z.int().min(0).max(100_000).optional().describe('Outer steps. By default 500.'),
    start: WarmStart.optional(),
    ...jobOptions,
  })
  .meta({ id: 'ControlRequest' });

export const ControlResult = z
  .object({
    status: Status,
    diagnosis: z.string().optional().describe('Cause and remedy, unless it converged.'),
    state: InlineArray.optional(),
    control: InlineArray.optional(),
    adjoint: InlineArray.optional(),
    objective: z.number().optional().describe('Absent only if the job was stopped while it was set up.'),
    objectiveTerms: z
      .object({
        tracking: z.number(),
        control: z.number(),
        sparsity: z.number().optional(),
        terminal: z.number().optional(),
      })
      .optional()
      .describe('Of linear-quadratic and time-dependent: they add up to `objective`.'),
    controlMultipliers: InlineArray.optional().describe(
      'Of controlBounds: positive at a lower bound, negative at an upper one, and else 0.',
    ),
    stateMultipliers: InlineArray.optional().describe('Of stateBounds, with the same signs.'),
    iterations: z.int().describe('Outer steps.'),
    innerIterations: z.int().describe('The steps of all inner solves.'),
    optimality: z
      .record(z.string(), z.number())
      .describe('The relative residual of each optimality condition, recomputed from the returned arrays.'),
    boundViolation: z
      .number()
      .optional()
      .describe('Under state bounds: the most by which the state passes one.'),
    method: ControlMethod,
    details: Details.optional().describe('Figures of the method, and `mesh` if the problem has one.'),
    warnings: z.array(z.string()),
    timings: Timings,
    ...interiorPointResultFields,
    ...periodicAndFlowResultFields,
    ...homotopyResultFields,
    ...reactionDiffusionResultFields,
    ...Usage.shape,
  })
  .meta({ id: 'ControlResult' });

export type ControlProblemSpec = z.output<typeof ControlProblem>;
export type ControlMethodSpec = z.output<typeof ControlMethod>;
export type WarmStartSpec = z.output<typeof WarmStart>;
export type ControlRequest = z.output<typeof ControlRequest>;
export type ControlResult = z.output<typeof ControlResult>;
