import { z } from 'zod';
import { Vector } from '../vector.js';
import { Bounds, ControlCost, controlProblem, discretisationFields, heatedSquare, Nodal } from './define.js';

export const linearQuadraticFields = {
  ...discretisationFields,
  target: Nodal.optional().describe('The state that is wanted. Required, unless targetLoad is given.'),
  targetLoad: Vector.optional().describe(
    'M times the target, in its place. The objective then lacks its constant term.',
  ),
  source: Nodal.optional().describe(
    'With own matrices, the vector in K y = M u + source. With a domain, the function that is added to u.',
  ),
  controlCost: ControlCost,
  sparsityCost: z
    .number()
    .min(0)
    .max(1e100)
    .default(0)
    .describe('The weight of sum(m_i |u_i|), where m holds the row sums of M.'),
  controlBounds: Bounds.optional(),
  stateBounds: Bounds.optional(),
};

export const LinearQuadraticProblem = controlProblem(
  'linear-quadratic',
  {
    description:
      "Minimises (y - target)' M (y - target) / 2 + controlCost u' M u / 2 + sparsityCost sum(m_i |u_i|) with " +
      'K y = M u + source, within any bounds on the control u and the state y.',
    example: { problem: heatedSquare({ controlBounds: { lower: -20, upper: '10 + 10*y' } }) },
  },
  linearQuadraticFields,
);
