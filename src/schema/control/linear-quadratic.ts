import { z } from 'zod';
import { Vector } from '../vector.js';
import {
  Bounds,
  ControlCost,
  controlProblem,
  discretisationFields,
  heatedSquare,
  Nodal,
  PiecewiseField,
  placementFields,
} from './define.js';

export const linearQuadraticFields = {
  ...discretisationFields,
  ...placementFields,
  target: Nodal.optional().describe(
    'The state that is wanted. Required, unless targetLoad is given. With sensors it may be a value for each.',
  ),
  targetLoad: Vector.optional().describe(
    'Q times the target, in its place. The objective then lacks its constant term.',
  ),
  source: z
    .union([Nodal, PiecewiseField])
    .optional()
    .describe('With own matrices, the vector in K y = B u + source. With a domain, the source function.'),
  controlCost: ControlCost,
  sparsityCost: z
    .number()
    .min(0)
    .max(1e100)
    .default(0)
    .describe('The weight of sum(r_i |u_i|), where r holds the row sums of R.'),
  controlBounds: Bounds.optional(),
  stateBounds: Bounds.optional(),
};

export const LinearQuadraticProblem = controlProblem(
  'linear-quadratic',
  {
    description:
      "Minimises (y - target)' Q (y - target) / 2 + controlCost u' R u / 2 + sparsityCost sum(r_i |u_i|) with " +
      'K y = B u + source, within any bounds on the control u and the state y. Q, R and B are the mass matrix unless given.',
    example: { problem: heatedSquare({ controlBounds: { lower: -20, upper: '10 + 10*y' } }) },
  },
  linearQuadraticFields,
);
