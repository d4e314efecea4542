import { z } from 'zod';
import { galleryProblem, loadParameters, pointsPerSide } from './define.js';
import { coefficientParameters } from './elliptic.js';

export const threeDimensionalProblems = [
  galleryProblem(
    'trilinear-diffusion',
    {
      description:
        'Diffusion on the unit cube by trilinear elements: n^3 unknowns, positive definite. Of the 27 points of ' +
        'its stencil, the six face neighbours cancel when anisotropy is 1.',
    },
    {
      n: pointsPerSide(10),
      ...coefficientParameters,
      anisotropy: z.number().min(1e-12).max(1e12).default(1).describe('The factor on the diffusion along x.'),
      ...loadParameters,
    },
  ),
  galleryProblem(
    'elasticity',
    {
      description:
        'An elastic unit cube clamped at x = 0, by trilinear elements: 3 n (n + 1)^2 unknowns, three to a node. ' +
        'The coefficient is Young’s modulus. Its part `near-nullspace` holds the six rigid-body modes.',
    },
    {
      n: z.int().min(1).default(6).describe('Elements along each side.'),
      poissonRatio: z
        .number()
        .min(0)
        .max(0.4999)
        .default(0.3)
        .describe('Near 0.5 it is nearly incompressible.'),
      ...coefficientParameters,
      ...loadParameters,
    },
  ),
  galleryProblem(
    'irregular-poisson',
    {
      description:
        'Diffusion on the unit square by linear elements on a randomly perturbed and randomly cut grid: ' +
        'n^2 unknowns, positive definite.',
    },
    {
      n: pointsPerSide(32),
      ...coefficientParameters,
      shuffle: z.boolean().default(true).describe('Numbers the unknowns in a random order.'),
      ...loadParameters,
    },
  ),
] as const;
