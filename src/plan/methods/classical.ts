import { InputError } from '../../data/errors.js';
import { cg } from '../../numerics/krylov/cg.js';
import { chebyshevIteration } from '../../numerics/krylov/chebyshev.js';
import { gmres, leftGmres } from '../../numerics/krylov/gmres.js';
import { estimateBounds } from '../../numerics/preconditioners/chebyshev.js';
import type { PreconditionerSpec } from '../../schema/preconditioner.js';
import { type MethodBuilders, type MethodOf, NO_NEEDS } from '../context.js';
import { requirePreconditioner } from '../soundness.js';
import { iterative } from './iterative.js';
import { buildLsmr } from './lsmr.js';

/** As a solver, Chebyshev iteration needs the lower end of the spectrum too, which Lanczos finds slowly. */
const ESTIMATE_STEPS = 100;

/** Without symmetry only the upper end is estimated. Plain PRESB has the ratio 2, here with a margin for inner solves. */
function assumedRatio(spec: PreconditionerSpec): number {
  return spec.type === 'presb' && spec.variant === 'standard' && !spec.range && (spec.tuning ?? 1) === 1
    ? 2.5
    : 30;
}

export const classicalBuilders: MethodBuilders<'cg' | 'gmres' | 'chebyshev' | 'lsmr'> = {
  cg: iterative({ matrix: 'definite', preconditioner: 'definite' }, (A, M) => ({ recurrence: cg(A, M) })),

  gmres: iterative(NO_NEEDS, (A, M, spec) => {
    if (spec.side === 'left') {
      if (spec.flexible)
        throw new InputError(
          'conflicting-options',
          'method.flexible does not go with the side left. Leave one out.',
        );
      requirePreconditioner(M, 'gmres with the side left', { matrix: 'square', preconditioner: 'fixed' });
      return { recurrence: leftGmres(A, M, spec.restart), spec: { ...spec, flexible: false } };
    }
    const flexible = spec.flexible ?? !M.fixed;
    if (!flexible)
      requirePreconditioner(M, 'gmres with flexible set to false', {
        matrix: 'square',
        preconditioner: 'fixed',
      });
    return { recurrence: gmres(A, M, { restart: spec.restart, flexible }), spec: { ...spec, flexible } };
  }),

  chebyshev: (given, preconditioner, context) =>
    iterative<MethodOf<'chebyshev'>>({ matrix: 'square', preconditioner: 'fixed' }, (A, M, spec) => {
      const ratio = A.hermitian && M.hermitian ? 1e8 : assumedRatio(preconditioner);
      const [lower, upper] = spec.bounds ?? estimateBounds(A, M, ESTIMATE_STEPS, ratio);
      return {
        recurrence: chebyshevIteration(A, M, [lower, upper]),
        spec: { ...spec, bounds: [lower, upper] },
      };
    })(given, preconditioner, context),

  lsmr: buildLsmr,
};
