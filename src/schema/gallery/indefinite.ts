import { z } from 'zod';
import { PSDI, VARIABLE_PRECONDITIONING } from '../papers.js';
import { galleryProblem, loadParameters, pointsPerSide } from './define.js';

const n = z.int().min(1).default(200).describe('The order.');

export const indefiniteProblems = [
  galleryProblem(
    'tridiagonal',
    { description: 'tridiag(-1, 2, -1): diffusion on a line.', paper: VARIABLE_PRECONDITIONING },
    { n, ...loadParameters },
  ),
  galleryProblem(
    'diagonal',
    { description: 'diag(1, ..., n): evenly spread eigenvalues.', paper: VARIABLE_PRECONDITIONING },
    { n, ...loadParameters },
  ),
  galleryProblem(
    'control-saddle-point',
    {
      description:
        '[2 tau M, 0, -M; 0, M, K; -M, K, 0] for control, state and multiplier, by bilinear elements on the unit ' +
        'square. Its parts are `stiffness`, `mass` and `target`.',
      paper: PSDI,
    },
    {
      n: pointsPerSide(7),
      tau: z
        .number()
        .min(1e-100)
        .max(1e100)
        .default(1e-2)
        .describe("The cost of the control g is tau g' M g."),
      ...loadParameters,
      rhs: z
        .enum(['target', ...loadParameters.rhs.unwrap().options])
        .default('target')
        .describe(
          '`target` is the one column that tracks a bump in a corner. `random-solution` is A x for the part `solution`.',
        ),
    },
  ),
] as const;
