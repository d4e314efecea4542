import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { Dimension, galleryProblem, Seed } from './define.js';

export const MULTIPLE_SADDLE_POINT =
  'Pearson and Potschka, "On symmetric positive definite preconditioners for multiple saddle-point systems"';
const INEXACT_SCHUR_COMPLEMENTS =
  'Bergamaschi, Martínez and Pilotto, "Spectral analysis of block diagonally preconditioned multiple saddle-point ' +
  'matrices with inexact Schur complements"';

const positive = (byDefault: number, meaning: string): z.ZodDefault<z.ZodNumber> =>
  z.number().min(1e-30).max(1e30).default(byDefault).describe(meaning);
const cells = (byDefault: number): z.ZodDefault<z.ZodInt> =>
  z.int().min(2).default(byDefault).describe('Cells along each side.');
const blocks = z.int().min(2).max(64).default(4).describe('The number of blocks.');

export const saddlePointProblems = [
  galleryProblem(
    'stokes',
    {
      description:
        'Stokes flow in a driven cavity on a staggered grid: velocities, then pressures. The pressure is free up to ' +
        'a constant, so the matrix is singular.',
      example: { matrix: gallery('stokes'), preconditioner: { type: 'saddle-point' } },
    },
    { n: cells(16), dimension: Dimension },
  ),
  galleryProblem(
    'cavity-flow',
    {
      description:
        'Stokes or Oseen flow in a driven square cavity by Taylor-Hood elements (Q2-Q1). The matrix is singular, as ' +
        'that of `stokes` is. Its part is `pressure-mass`.',
      example: { matrix: gallery('cavity-flow', { wind: 50 }), preconditioner: { type: 'saddle-point' } },
    },
    {
      n: cells(8),
      wind: z
        .number()
        .min(0)
        .max(1e6)
        .default(0)
        .describe('The speed of a circling wind, at viscosity 1. 0 is Stokes flow.'),
    },
  ),
  galleryProblem(
    'boundary-observation',
    {
      description:
        'Control of -div grad u + u = -f, observed on the boundary of the unit square: three blocks, for control, ' +
        'adjoint and state. Its parts are `mass`, `operator`, `boundary-mass` and `target`.',
      paper: MULTIPLE_SADDLE_POINT,
    },
    { n: cells(16), alpha: positive(1e-2, 'The cost of the control.') },
  ),
  galleryProblem(
    'state-constraint-disc',
    {
      description:
        'A Newton step for control with a bound on the state, on the unit disc: five blocks. Its parts are `mass`, ' +
        '`stiffness` and `inactive`, the indices of the nodes at which the bound is not active.',
      paper: MULTIPLE_SADDLE_POINT,
    },
    {
      level: z.int().min(1).max(12).default(3).describe('Refinements of four triangles; h = 2^-level.'),
      alpha: positive(1e-6, 'The cost of the control.'),
      lambda: positive(1e-8, 'The inverse step length of the homotopy.'),
      rho: positive(1e-5, 'The weight of the augmentation.'),
    },
  ),
  galleryProblem(
    'double-saddle-point',
    {
      description:
        'A homotopy step for control of -div((a + b u^2) grad u) = q on the unit square: three blocks, for control, ' +
        'multiplier and state. Its parts are `schur` and `matching`, the S and D of the Schur approximations S and ' +
        "D S^-1 D', and `reduced`, the last two blocks with -S in the first.",
      paper:
        'Pearson and Potschka, "Double saddle-point preconditioning for Krylov methods in the inexact sequential ' +
        'homotopy method"',
    },
    {
      n: cells(16),
      a: positive(0.01, 'The diffusion at u = 0.'),
      b: z.number().min(0).max(1e30).default(100).describe('Its growth with u^2.'),
      active: z
        .boolean()
        .default(false)
        .describe('Holds the controls with x <= 1/2 at a bound, which removes them.'),
      gamma: positive(1e-6, 'The cost of the control.'),
      lambda: positive(1, 'The inverse step length of the homotopy.'),
      rho: positive(0.1, 'The weight of the augmentation.'),
    },
  ),
  galleryProblem(
    'saddle-point-chain',
    {
      description: 'Any number of banded blocks, each two rows shorter than the one before.',
      paper: MULTIPLE_SADDLE_POINT,
    },
    { n: z.int().min(1).default(60).describe('The rows of the leading block.'), blocks },
  ),
  galleryProblem(
    'random-saddle-point',
    {
      description: 'Any number of full blocks of random sizes, with random entries.',
      paper: MULTIPLE_SADDLE_POINT,
    },
    {
      n: z.int().min(1).max(500).default(20).describe('Each block has from n to 1.5 n rows.'),
      blocks,
      seed: Seed,
    },
  ),
  galleryProblem(
    'poroelastic',
    {
      description:
        'A three-field model of a porous solid on a square grid: displacement, pressure and flux. The solution is ' +
        'all ones. Its parts are the Schur approximations `pressure-schur` and `flux-schur`.',
      paper: INEXACT_SCHUR_COMPLEMENTS,
    },
    {
      n: cells(8),
      storage: positive(0.1, 'The storage coefficient.'),
      permeability: positive(1e-3, 'The permeability.'),
    },
  ),
] as const;
