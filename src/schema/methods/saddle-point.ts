import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { method } from './define.js';

export const saddlePointMethods = [
  method(
    'bramble-pasciak-cg',
    {
      description:
        'CG for symmetric saddle-point systems, in an inner product that makes the triangular form of the ' +
        'preconditioner saddle-point positive definite. Stores little, and suits a leading block that is well approximated.',
      paper:
        'Bramble and Pasciak, "A preconditioning technique for indefinite systems resulting from mixed ' +
        'approximations of elliptic problems"',
      example: { matrix: gallery('stokes'), method: { type: 'bramble-pasciak-cg' } },
    },
    {
      scaling: z
        .number()
        .min(1e-100)
        .max(1e100)
        .optional()
        .describe(
          'The factor on the approximation of the leading block. It must lie below the smallest eigenvalue of that ' +
            'block as preconditioned. Estimated if absent.',
        ),
    },
  ),
] as const;
