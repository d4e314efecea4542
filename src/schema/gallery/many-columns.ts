import { z } from 'zod';
import { galleryProblem, loadParameters, pointsPerSide, Seed } from './define.js';

export const MANY_RIGHT_HAND_SIDES =
  'Rashedi, Birk, Frommer and Ebadi, "On short recurrence Krylov type methods for linear systems with many ' +
  'right-hand sides"';

const lattice = {
  n: z.int().min(1).default(24).describe('Sites along each side.'),
  columns: loadParameters.columns.unwrap().default(8).describe('The number of right-hand sides.'),
  seed: Seed,
};

export const manyColumnsProblems = [
  galleryProblem(
    'advection-square',
    {
      description:
        '-Laplace u + 10 u_x + 10 u_y - 10 u = 0 by central differences, with four right-hand sides: the bilinear ' +
        'boundary values that are 1 at one corner.',
      paper: MANY_RIGHT_HAND_SIDES,
    },
    { n: pointsPerSide(25) },
  ),
  galleryProblem(
    'advection-cube',
    {
      description:
        '-Laplace u - wind u_x = f by central differences, with 19 right-hand sides: a smooth source, and three ' +
        'linear boundary values on each face.',
      paper: MANY_RIGHT_HAND_SIDES,
    },
    {
      n: pointsPerSide(8),
      wind: z.number().min(-1e100).max(1e100).default(10).describe('The factor on u_x.'),
    },
  ),
  galleryProblem(
    'honeycomb',
    {
      description:
        'Hopping on a sheet of graphene at a complex energy: complex symmetric, with random right-hand sides.',
    },
    lattice,
  ),
  galleryProblem(
    'gauge-lattice',
    {
      description:
        'Hopping with random phases on a periodic lattice, as in lattice QCD: complex, with point sources.',
    },
    lattice,
  ),
] as const;
