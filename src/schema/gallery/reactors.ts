import { z } from 'zod';
import { galleryProblem } from './define.js';

export const REACTION_PAPER =
  'Pearson and Stoll, "Fast iterative solution of reaction-diffusion control problems arising from chemical processes"';

const PARTS =
  'The matrix is that of one time step of diffusion. The control problem reaction-diffusion takes the parts ' +
  '`stiffness`, `mass`, `surface-mass` and `target`; `points` has the coordinates.';

const steps = z
  .int()
  .min(1)
  .max(1024)
  .default(20)
  .describe('Time steps up to t = 1. The target has a column for each.');

export const reactorProblems = [
  galleryProblem(
    'l-shape',
    {
      description: `The cube [-1, 1]^3 without (0, 1]^3, by trilinear elements. ${PARTS}`,
      paper: REACTION_PAPER,
    },
    {
      n: z.int().min(1).default(2).describe('Elements along a unit length.'),
      steps,
      target: z
        .enum(['box', 'wave'])
        .default('box')
        .describe('0.7 on [0, 0.5]^3 and 0.2 elsewhere, or t |sin(2xyz) cos(2xyz)|.'),
    },
  ),
  galleryProblem(
    'cylindrical-shell',
    {
      description: `A tube of radii 0.8 and 1 and height 3, by trilinear elements, with the target 2 t |sin(2xyz)| + 0.3. ${PARTS}`,
      paper: REACTION_PAPER,
    },
    {
      n: z
        .int()
        .min(1)
        .default(1)
        .describe('Elements through the wall; 28 n go round it, and 15 n along it.'),
      steps,
    },
  ),
] as const;
