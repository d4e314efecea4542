import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { Seed } from '../gallery/define.js';
import { PSDI } from '../papers.js';
import { method } from './define.js';

const AroundZero = z.tuple([z.number().min(-1e150).max(-1e-150), z.number().min(1e-150).max(1e150)]);

const spectrum = {
  gap: AroundZero.optional().describe(
    '[b, c]: the eigenvalues of T A next to zero, where T is the preconditioner.',
  ),
  extent: AroundZero.optional().describe(
    '[a, d]: its lowest and highest. With the gap, the result gives the guaranteed rate.',
  ),
  estimateSteps: z
    .int()
    .min(2)
    .max(2000)
    .default(100)
    .describe('The Lanczos steps that estimate gap and extent, where they are needed and absent.'),
};

const example = (type: string): Record<string, unknown> => ({
  matrix: gallery('shifted-laplacian', { n: 7, shift: 35 }),
  method: { type },
  preconditioner: {
    type: 'chebyshev',
    steps: 10,
    matrix: { ...gallery('shifted-laplacian', { n: 7 }), part: 'laplacian' },
  },
});

export const indefiniteMethods = [
  method(
    'psdi',
    {
      description:
        'Steepest descent for symmetric indefinite matrices, whose residual falls at every step: for smoothing, ' +
        'inner solves and a few steps from a good guess. For full accuracy minres is far cheaper.',
      paper: PSDI,
      example: example('psdi'),
    },
    {
      ...spectrum,
      estimateBound: z
        .boolean()
        .default(false)
        .describe('Estimates gap and extent, only to report the rate.'),
    },
  ),
  method(
    'psdi-1d',
    {
      description:
        'PSDI along the one direction (T A - beta) T r, with a fixed or random beta, or as a stationary iteration.',
      paper: PSDI,
      example: example('psdi-1d'),
    },
    {
      beta: z
        .union([z.number(), z.enum(['uniform', 'normal'])])
        .optional()
        .describe(
          'A number inside the gap, or a draw at each step: uniform on the gap, or normal about b + c. By default b + c.',
        ),
      deviation: z
        .number()
        .positive()
        .optional()
        .describe('Of the normal draws. By default a quarter of the gap.'),
      seed: Seed,
      stationary: z
        .boolean()
        .default(false)
        .describe('Takes the fixed step length alpha instead of the best one.'),
      alpha: z
        .number()
        .positive()
        .optional()
        .describe('For the stationary iteration. By default the optimal one.'),
      ...spectrum,
    },
  ),
] as const;
