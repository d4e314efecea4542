import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { SINGULAR_MINRES } from '../papers.js';
import { Vectors } from '../vector.js';
import { method } from './define.js';

const Step = z.int().min(1);

export const MinresMethod = method(
  'minres',
  {
    description:
      'For symmetric (Hermitian) matrices, definite, indefinite or singular, with a positive definite ' +
      'preconditioner. A system with no solution ends as least squares.',
    paper: `Paige and Saunders, "Solution of sparse indefinite systems of linear equations"; ${SINGULAR_MINRES}`,
    example: { matrix: gallery('shifted-laplacian'), method: { type: 'minres' } },
  },
  {
    leastSquares: z
      .enum(['ordinary', 'weighted'])
      .optional()
      .describe(
        'What a system with no solution gets: the least 2-norm of the residual, or, for less work, the least norm ' +
          'weighted by the preconditioner. By default `ordinary` if the preconditioner is auto.',
      ),
    nullSpace: z
      .union([z.literal('detect'), Vectors])
      .optional()
      .describe(
        'Vectors that span the null space, or `detect` to look for up to 15. The answer is then the ordinary ' +
          'least-squares solution of least norm, whatever the preconditioner.',
      ),
    restart: Step.optional().describe('The restart length, in steps.'),
    restartAt: z.array(Step).max(1000).optional().describe('Starts afresh after these steps.'),
    autoRestart: z
      .strictObject({
        window: Step.default(20).describe('Steps between looks at ||A T r|| / ||A T b||.'),
        epsilons: z
          .array(z.number().positive())
          .min(1)
          .max(100)
          .default([1e-9, 1e-11])
          .describe('One for each restart: it comes when that figure has moved by less than this.'),
      })
      .optional()
      .describe(
        'Starts afresh when a singular system levels off, which takes the stopping rule weighted further.',
      ),
  },
);
