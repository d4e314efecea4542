import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { Seed } from '../gallery/define.js';
import { method } from './define.js';

export const panelWidth = z
  .int()
  .min(1)
  .max(128)
  .default(32)
  .describe('The most columns that are solved together. Storage grows with it.');

const several = { rhs: 'random', columns: 4 };

export const blockMethods = [
  method(
    'block-cg',
    {
      description: 'Conjugate gradients for several right-hand sides at once, dependent or not.',
      paper: 'Dubrulle, "Retooling the method of block conjugate gradients"',
      example: { matrix: gallery('poisson-2d', several), method: { type: 'block-cg' } },
    },
    {
      variant: z
        .enum(['block', 'loop-interchanged'])
        .default('block')
        .describe(
          '`block` shares one Krylov space, for fewer steps. `loop-interchanged` takes the steps of cg on all ' +
            'columns at once, and is the quicker with a good preconditioner.',
        ),
      panelWidth,
    },
  ),
  method(
    'block-minres',
    {
      description:
        'MINRES for several right-hand sides in one Krylov space: for symmetric (Hermitian) indefinite matrices ' +
        'whose products or preconditioner are expensive. An iteration is one product with one vector.',
      paper: 'Soodhalter, "Mathematics and implementation details of a block MINRES algorithm"',
      example: {
        matrix: gallery('shifted-laplacian', { n: 15, ...several }),
        method: { type: 'block-minres' },
        preconditioner: { type: 'none' },
      },
    },
    {
      dependence: z
        .enum(['shrink', 'replace'])
        .default('shrink')
        .describe('A dependent basis vector is dropped, or replaced by a random one.'),
      dependenceTolerance: z
        .number()
        .min(1e-16)
        .max(1e-2)
        .default(1e-12)
        .describe('What is left of a dependent vector, at most. Keep it well below the tolerance.'),
      spares: z
        .int()
        .min(1)
        .max(128)
        .default(4)
        .describe('For replace: the random vectors. After the last, the block shrinks.'),
      padding: z
        .int()
        .min(0)
        .max(128)
        .default(0)
        .describe('Random right-hand sides that are added to widen the space.'),
      seed: Seed,
      elimination: z
        .enum(['givens', 'householder'])
        .default('givens')
        .describe('How the band matrix is made triangular.'),
      recompute: z
        .boolean()
        .default(false)
        .describe('Recomputes the coefficients that symmetry would give, for stability.'),
      panelWidth,
    },
  ),
] as const;
