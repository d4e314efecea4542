import { InputError } from '../../data/errors.js';
import { identity, inField } from '../../numerics/operators/algebra.js';
import { blockJacobi, equalBlocks } from '../../numerics/preconditioners/block-jacobi.js';
import { chebyshevPolynomial, estimateBounds } from '../../numerics/preconditioners/chebyshev.js';
import { jacobi } from '../../numerics/preconditioners/jacobi.js';
import type { Needs, PreconditionerBuilders } from '../context.js';
import { requirePreconditioner } from '../soundness.js';

const ESTIMATE_STEPS = 20;

export function requireSizesToAddUp(sizes: readonly number[], rows: number): void {
  const total = sizes.reduce((sum, size) => sum + size, 0);
  if (total === rows) return;
  throw new InputError(
    'size-mismatch',
    `sizes add up to ${total}, but the matrix has ${rows} rows. Make them agree.`,
  );
}

export const basicBuilders: PreconditionerBuilders<'none' | 'jacobi' | 'block-jacobi' | 'chebyshev'> = {
  none: (spec, { matrix, field }) => ({ spec, operator: identity(matrix.rows, field) }),

  jacobi: (spec, { matrix }) => ({ spec, operator: jacobi(matrix) }),

  'block-jacobi'(spec, { matrix }) {
    const sizes = spec.sizes ?? equalBlocks(matrix.rows, spec.blockSize);
    requireSizesToAddUp(sizes, matrix.rows);
    return { spec, operator: blockJacobi(matrix, sizes) };
  },

  chebyshev(spec, context) {
    const needs: Needs = { matrix: 'square', preconditioner: 'fixed' };
    const inner = context.preconditioner(spec.preconditioner, needs);
    requirePreconditioner(inner.operator, 'chebyshev', needs);
    const A = inField(context.matrix, context.field);
    // A polynomial of this degree cannot damp a wider interval, and loses by trying.
    const widestRatio = Math.max(10, 4 * spec.steps ** 2);
    const [lower, upper] = spec.bounds ?? estimateBounds(A, inner.operator, ESTIMATE_STEPS, widestRatio);
    return {
      spec: { ...spec, bounds: [lower, upper], preconditioner: inner.spec },
      operator: chebyshevPolynomial(A, inner.operator, spec.steps, [lower, upper]),
    };
  },
};
