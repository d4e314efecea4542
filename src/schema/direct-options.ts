import { z } from 'zod';
import { FACTORISATIONS, ORDERINGS } from '../numerics/direct/options.js';

/** The method `direct` and the preconditioner `direct` share them. */
export const directOptions = {
  factorisation: z
    .enum(['auto', ...FACTORISATIONS])
    .default('auto')
    .describe(
      'auto takes cholesky for a definite matrix, ldl for any other symmetric or Hermitian one, and else lu.',
    ),
  ordering: z
    .enum(['auto', ...ORDERINGS])
    .default('auto')
    .describe(
      'auto takes minimum-degree, or nested-dissection if the factorisation is costly and that does better.',
    ),
  pivotThreshold: z
    .number()
    .min(1e-8)
    .max(1)
    .optional()
    .describe(
      "The least share of its row's largest entry that a pivot of ldl or lu may have. More is more stable, and adds fill. " +
        'By default 0.01 for ldl, which takes at most 0.25, and 0.1 for lu.',
    ),
};
