import { z } from 'zod';
import { Domain, Formula } from '../domain.js';
import { Matrix } from '../matrix.js';
import { NestedMethod } from '../nested.js';
import { PRESB_PAPERS, presbOptions } from '../preconditioners/presb.js';
import { InlineArray, Vector } from '../vector.js';
import {
  ControlCost,
  controlMethod,
  controlProblem,
  discretisationFields,
  heatedSquare,
  Nodal,
} from './define.js';

const PerAxis = z.array(Formula).min(2).max(3);

export const periodicAndFlowProblems = [
  controlProblem(
    'time-periodic',
    {
      description:
        "Control of one frequency: minimises (y - target)' M (y - target) / 2 + controlCost u' M u / 2 over complex " +
        'amplitudes with (K + i frequency M) y = M u + source. A prescribed state is a real amplitude.',
      paper: PRESB_PAPERS,
      example: { problem: heatedSquare({ type: 'time-periodic', frequency: 100 }) },
    },
    {
      ...discretisationFields,
      frequency: z.number().min(-1e50).max(1e50).describe('The angular frequency.'),
      target: Nodal.describe('The amplitude that is wanted. A vector may be complex.'),
      targetImag: Nodal.optional().describe('Its imaginary part, where it is a formula.'),
      source: Nodal.optional().describe('Real. With a domain, the function that is added to u.'),
      controlCost: ControlCost,
    },
  ),
  controlProblem(
    'flow',
    {
      description:
        'Control of a Stokes or Oseen flow by a force: minimises the distance of the velocity from a target, and the cost of ' +
        'the force. A velocity holds all its x components, then all its y components.',
      paper: PRESB_PAPERS,
      example: {
        problem: {
          type: 'flow',
          domain: { type: 'box', cells: [8, 8] },
          wind: [10, 0],
          target: ['sin(pi*x)^2*sin(2*pi*y)', '-sin(2*pi*x)*sin(pi*y)^2'],
          controlCost: 1e-4,
        },
      },
    },
    {
      domain: Domain.optional().describe(
        'Of quadrilaterals or hexahedra, for Q2-Q1 elements with no slip on the whole boundary.',
      ),
      wind: PerAxis.optional().describe(
        'With a domain: the velocity that convects. Without it the flow is one of Stokes.',
      ),
      viscosity: z
        .number()
        .min(1e-50)
        .max(1e50)
        .default(1)
        .describe('With own matrices it only scales the preconditioner.'),
      stiffness: Matrix.optional().describe(
        'Instead of a domain: diffusion and convection, on the free velocities.',
      ),
      mass: Matrix.optional().describe('Of the free velocities.'),
      divergence: Matrix.optional().describe('A row for each pressure node, none left out.'),
      pressureMass: Matrix.optional().describe('Needed unless the method’s `pressure` is nested.'),
      pressureStiffness: Matrix.optional().describe('The Laplacian on the pressure nodes. Needed likewise.'),
      target: z
        .union([PerAxis, Vector])
        .describe('The velocity that is wanted: a vector, or with a domain a formula for each axis.'),
      controlCost: ControlCost,
    },
  ),
] as const;

export const periodicAndFlowMethods = [
  controlMethod(
    'presb',
    {
      description:
        'Solves the optimality system of a problem without bounds at once, in steps that depend on no mesh size or cost.',
      paper: PRESB_PAPERS,
      example: { problem: heatedSquare(), method: { type: 'presb' } },
    },
    {
      ...presbOptions,
      outer: NestedMethod.default({ type: 'gmres', restart: 60 }).describe(
        'The Krylov method. A flow takes GMRES unless pressure is nested.',
      ),
      pressure: z
        .enum(['nested', 'triangular', 'schur'])
        .optional()
        .describe(
          'For a flow: an Oseen solve inside each PRESB step, a block triangular preconditioner, or an iteration on the pressure ' +
            'Schur complement. By default nested, and triangular for a large problem.',
        ),
      linearTolerance: z
        .number()
        .gt(0)
        .lt(1)
        .optional()
        .describe('For the first linear solve. Further ones, if needed, go 100 times as far.'),
    },
  ),
] as const;

/** What its problem types add to a result. */
export const periodicAndFlowResultFields = { pressure: InlineArray.optional() };
