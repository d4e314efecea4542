import { z } from 'zod';
import { Matrix } from '../matrix.js';
import { Vector } from '../vector.js';
import { controlProblem, ListWithGaps } from './define.js';

const Values = z.union([z.number(), Vector]);

const Side = z
  .union([z.number(), Vector, ListWithGaps])
  .optional()
  .describe('One number for all entries, or a value for each.');

export const QuadraticProgramProblem = controlProblem(
  'quadratic-program',
  {
    description:
      "Minimises x' Q x / 2 + c' x with A x = b, within any bounds on x. The result has x as `state` and the " +
      "multipliers p as `adjoint`, with Q x + c + A' p = boundMultipliers.",
    example: {
      problem: {
        type: 'quadratic-program',
        quadratic: {
          format: 'dense',
          data: [
            [2, 1, 0],
            [1, 2, 0],
            [0, 0, 1],
          ],
        },
        linear: [-1, 3, -2],
        equalities: { matrix: { format: 'dense', data: [[1, 1, 1]] }, rhs: [1] },
        bounds: { lower: 0, upper: [null, null, 0.75] },
      },
    },
  },
  {
    quadratic: Matrix.describe('Q: symmetric positive semidefinite. All zeros make a linear program.'),
    linear: Values.optional().describe('c. By default 0.'),
    equalities: z
      .strictObject({ matrix: Matrix.describe('A.'), rhs: Values.describe('b.') })
      .optional()
      .describe('A x = b. Rows may depend on each other.'),
    bounds: z
      .strictObject({ lower: Side, upper: Side })
      .optional()
      .describe('A side that is absent does not bind.'),
  },
);
