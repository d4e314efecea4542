import { InlineArray } from '../vector.js';
import { QuadraticProgramProblem } from './quadratic-program.js';

export const interiorPointProblems = [QuadraticProgramProblem] as const;

export const interiorPointMethods = [] as const;

/** What its problem types add to a result. */
export const interiorPointResultFields = {
  boundMultipliers: InlineArray.optional().describe(
    'Of a quadratic program: positive at a lower bound, and negative at an upper one.',
  ),
};
