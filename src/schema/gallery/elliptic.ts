import { z } from 'zod';
import { Dimension, galleryProblem, loadParameters, pointsPerSide } from './define.js';

const Moderate = z.number().min(-1e100).max(1e100);
const Ratio = z.number().min(1e-100).max(1e100);

export const coefficientParameters = {
  coefficient: z
    .enum(['constant', 'smooth', 'jumps'])
    .default('constant')
    .describe('The diffusion coefficient: 1, a smooth wave, or a chequerboard of four tiles a side.'),
  contrast: Ratio.default(100).describe('The largest value of a varying coefficient; the smallest is 1.'),
};

const poissonParameters = {
  ...coefficientParameters,
  anisotropy: Ratio.default(1).describe('The factor on the diffusion along x.'),
  shuffle: z.boolean().default(false).describe('Numbers the unknowns in a random order.'),
  ...loadParameters,
};

export const ellipticProblems = [
  galleryProblem(
    'poisson-2d',
    { description: 'Diffusion on the unit square by the 5-point stencil: n^2 unknowns, positive definite.' },
    { n: pointsPerSide(32), ...poissonParameters },
  ),
  galleryProblem(
    'poisson-3d',
    { description: 'Diffusion on the unit cube by the 7-point stencil: n^3 unknowns, positive definite.' },
    { n: pointsPerSide(12), ...poissonParameters },
  ),
  galleryProblem(
    'convection-diffusion',
    { description: 'Diffusion with a wind, by finite differences: nonsymmetric.' },
    {
      n: pointsPerSide(32),
      dimension: Dimension,
      peclet: Moderate.default(1).describe('The cell Peclet number |w_i| h / 2 where the wind is strongest.'),
      wind: z
        .enum(['diagonal', 'recirculating'])
        .default('diagonal')
        .describe('Along (1, 1, 1), or a vortex.'),
      scheme: z.enum(['upwind', 'central']).default('upwind').describe('The differences for the wind.'),
      ...coefficientParameters,
      ...loadParameters,
    },
  ),
  galleryProblem(
    'shifted-laplacian',
    {
      description:
        'The Helmholtz operator -Laplace - shift: symmetric indefinite, or complex symmetric with damping. ' +
        'Its part `laplacian` is the matrix without the shift.',
    },
    {
      n: pointsPerSide(31),
      dimension: Dimension,
      shift: Moderate.default(100).describe('The square of the wave number.'),
      damping: Moderate.default(0).describe('The imaginary part of the shift.'),
      ...coefficientParameters,
      ...loadParameters,
    },
  ),
] as const;
