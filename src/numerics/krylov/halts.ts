// Breakdowns that several methods share.
import type { Halt } from '../monitor/recurrence.js';
import type { Operator } from '../operators/operator.js';

export function indefinitePreconditioner(M: Operator): Halt {
  return {
    status: 'breakdown',
    diagnosis:
      `The preconditioner ${M.name} is indefinite on this matrix, and the method needs a positive definite one. ` +
      'Use minres with a positive definite preconditioner (such as absolute-value, or none), or gmres with this one.',
  };
}

export function indefiniteMatrix(): Halt {
  return {
    status: 'breakdown',
    diagnosis:
      "The matrix is not positive definite: p'Ap vanished or changed sign along a search direction, so it is " +
      'indefinite or singular. Use minres, or leave the method to auto.',
  };
}

export function singularSystem(): Halt {
  return {
    status: 'breakdown',
    diagnosis:
      'The Krylov space is exhausted with a residual left: the matrix (or the preconditioner) is singular to ' +
      'rounding, and the right-hand side seems to lie outside its range. Check the boundary conditions and the ' +
      'right-hand side, or leave the method to auto for a least-squares answer.',
    recoverable: true,
  };
}
