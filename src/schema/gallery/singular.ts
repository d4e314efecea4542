import { z } from 'zod';
import { gallery, type Listing } from '../catalogue.js';
import { SINGULAR_MINRES } from '../papers.js';
import { Dimension, galleryProblem, Seed } from './define.js';

const nodesPerSide = (byDefault: number): z.ZodDefault<z.ZodInt> =>
  z.int().min(2).default(byDefault).describe('Grid nodes along each side.');

const load = {
  noise: z
    .number()
    .min(0)
    .max(1e100)
    .default(0)
    .describe(
      'The right-hand side is A u + noise ||A u|| v for random u and v. Any noise leaves it without a solution.',
    ),
  seed: Seed,
};

const listing = (name: string, description: string): Listing => ({
  description,
  paper: SINGULAR_MINRES,
  example: {
    matrix: gallery(name, { noise: 0.01 }),
    method: { type: 'minres' },
    preconditioner: { type: 'ssor' },
  },
});

export const singularProblems = [
  galleryProblem(
    'neumann-laplacian',
    listing(
      'neumann-laplacian',
      'The Laplacian of a grid with no boundary values: semidefinite. Its part `nullSpace` is the constant vector.',
    ),
    {
      n: nodesPerSide(32),
      dimension: Dimension,
      decades: z
        .number()
        .min(0)
        .max(30)
        .default(0)
        .describe('The edges’ weights are random, from 1 to 10^decades.'),
      ...load,
    },
  ),
  galleryProblem(
    'curl-curl',
    listing(
      'curl-curl',
      'The curl of the curl on the edges of a cubic grid: semidefinite, and every gradient is a null vector.',
    ),
    { n: nodesPerSide(6), ...load },
  ),
  galleryProblem(
    'gradient-saddle',
    listing('gradient-saddle', "[I G; G' 0] for the gradient G of a square grid: indefinite and singular."),
    { n: nodesPerSide(16), ...load },
  ),
] as const;
