import { z } from 'zod';
import { Formula } from '../domain.js';
import { Vectors } from '../vector.js';
import { controlProblem, heatedSquare, ListWithGaps, Nodal, PiecewiseField } from './define.js';
import { linearQuadraticFields } from './linear-quadratic.js';

const MOST_STEPS = 10_000;

const Timed = z.union([Formula, Vectors]).meta({
  id: 'Timed',
  description: 'A number, a formula that may use t, a vector for all steps, or a column for each step.',
});

const ColumnsWithGaps = z
  .strictObject({ columns: z.array(ListWithGaps).min(1) })
  .meta({ id: 'ColumnsWithGaps' });

const Side = z.union([Timed, ListWithGaps, ColumnsWithGaps]).optional();

const TimedBounds = z
  .strictObject({ lower: Side, upper: Side })
  .meta({ id: 'TimedBounds', description: 'A side that is absent does not bind.' });

export const TimeDependentProblem = controlProblem(
  'time-dependent',
  {
    description:
      "Control of M y' + K y = B u + source by backward Euler steps. The objective is that of linear-quadratic, summed " +
      'over the steps by the trapezoidal rule. Arrays have a column for each step; step i ends at t = i timeStep.',
    example: {
      problem: heatedSquare({
        type: 'time-dependent',
        domain: { type: 'box', cells: [8, 8] },
        timeStep: 0.1,
        steps: 5,
        target: 't*sin(pi*x)*sin(pi*y)',
        controlBounds: { lower: 0, upper: 6 },
      }),
    },
  },
  {
    ...linearQuadraticFields,
    timeStep: z.number().min(1e-50).max(1e50).describe('The length of a step.'),
    steps: z.int().min(1).max(MOST_STEPS).describe('The number of steps.'),
    initialState: Nodal.optional().describe('The state at t = 0. By default 0.'),
    target: Timed.optional().describe(
      'The state that is wanted. Required, unless targetLoad or terminalTarget is given.',
    ),
    terminalTarget: Nodal.optional().describe(
      'The state that is wanted at the last step. By default the target there.',
    ),
    terminalWeight: z
      .number()
      .min(0)
      .max(1e100)
      .optional()
      .describe(
        "Of (y - terminalTarget)' Q (y - terminalTarget) / 2 at the last step. By default 1 with a terminalTarget, and else 0.",
      ),
    targetLoad: Vectors.optional().describe(
      'Q times the target, in its place. The objective then lacks its constant term.',
    ),
    source: z
      .union([Timed, PiecewiseField])
      .optional()
      .describe('With own matrices, the vector in the equation. With a domain, the source function.'),
    controlBounds: TimedBounds.optional(),
    stateBounds: TimedBounds.optional(),
  },
);
