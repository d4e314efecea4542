// The endings that a monitor decides on, in a user's words.
import type { Interruption } from '../../data/errors.js';

const STRONGER = 'Try a stronger preconditioner, or leave method and preconditioner to auto.';
const figure = (value: number): string => value.toExponential(1);

export const diagnoses = {
  interrupted: (reason: Interruption): string =>
    reason === 'cancelled'
      ? 'The job was cancelled. Send x as x0 to go on from here.'
      : `The time limit ran out. Raise timeLimitSeconds, or send x as x0 to go on from here. ${STRONGER}`,

  maxIterations: (iterations: number, best: number): string =>
    `The limit of ${iterations} iterations was reached at ${figure(best)}. ` +
    `Raise maxIterations, or send x as x0 to go on from here. ${STRONGER}`,

  leastSquares: (minimised: string, evidence: string, value: number): string =>
    `x is a least-squares answer: it minimises ${minimised}, and the recomputed ${evidence} is ${figure(value)}. ` +
    'If an exact solution was expected, check the right-hand side and the boundary conditions.',

  diverged: (): string =>
    'The residual grew without bound: the method or the preconditioner does not suit this matrix, or the matrix ' +
    'is singular. Try gmres, or leave method and preconditioner to auto.',

  plateau: (steps: number, best: number): string =>
    `The residual has stayed at ${figure(best)} for ${steps} iterations. The matrix is ill-conditioned, or it is ` +
    `singular and the right-hand side is outside its range. ${STRONGER}`,

  roundingFloor: (_iterations: number, best: number): string =>
    `The method's own residual goes on falling, but the recomputed one stays at ${figure(best)}. Rounding allows ` +
    'no better, or the matrix is singular and the right-hand side is outside its range. Raise the tolerance, or ' +
    'rescale the rows and columns.',
};
