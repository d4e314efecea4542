import { z } from 'zod';
import { Dimension, galleryProblem, pointsPerSide } from './define.js';

const Positive = z.number().min(1e-50).max(1e50);
const Signed = z.number().min(-1e50).max(1e50);
const grid = { n: pointsPerSide(15), dimension: Dimension };
const Frequency = Signed.default(10).describe('The angular frequency.');

export const twoByTwoProblems = [
  galleryProblem(
    'time-harmonic-control',
    {
      description:
        'The optimality system of time-periodic heat control by bilinear or trilinear elements: two equal halves, complex ' +
        'unless the frequency is 0. Its parts are `stiffness`, `mass` and `target`.',
    },
    {
      ...grid,
      controlCost: Positive.default(1e-4).describe('The weight of the control.'),
      frequency: Frequency,
      wind: Signed.default(0).describe('Along x.'),
      form: z
        .enum(['balanced', 'hermitian'])
        .default('balanced')
        .describe("[M, -s G'; s G, M], or [M, G'; G, -M / s^2]."),
    },
  ),
  galleryProblem(
    'time-harmonic-diffusion',
    {
      description:
        'K + i frequency M, as in eddy currents: complex symmetric, with definite real and imaginary parts.',
    },
    { ...grid, frequency: Frequency },
  ),
  galleryProblem(
    'phase-field',
    {
      description:
        'A linearised phase-field step, [M, -a (K - delta M / sqrt(a b)); b K, M]: two equal halves.',
    },
    {
      ...grid,
      a: Positive.default(0.01).describe('The weight of the upper coupling.'),
      b: Positive.default(0.1).describe('The weight of the lower coupling.'),
      delta: Signed.default(1).describe(
        'The strength of the double well. The bound of presb needs it below 2 in size.',
      ),
    },
  ),
] as const;
