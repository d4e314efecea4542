import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { OneSidedInterval } from '../interval.js';
import { method } from './define.js';

export const classicalMethods = [
  method(
    'cg',
    {
      description: 'Conjugate gradients: the method for symmetric (Hermitian) positive definite matrices.',
      paper: 'Hestenes and Stiefel, "Methods of conjugate gradients for solving linear systems"',
      example: { matrix: gallery('poisson-2d'), method: { type: 'cg' } },
    },
    {},
  ),
  method(
    'gmres',
    {
      description: 'Restarted GMRES: takes any matrix and any preconditioner, and its residual never rises.',
      paper:
        'Saad and Schultz, "GMRES: a generalized minimal residual algorithm for solving nonsymmetric linear systems"',
      example: { matrix: gallery('convection-diffusion'), method: { type: 'gmres', restart: 40 } },
    },
    {
      restart: z.int().min(1).max(5000).default(30).describe('Steps in a cycle. Each stores a vector.'),
      flexible: z
        .boolean()
        .optional()
        .describe('Lets the preconditioner vary, for twice the storage. By default, whenever it does vary.'),
      side: z
        .enum(['right', 'left'])
        .optional()
        .describe(
          'Of the preconditioner. On the right, the default, GMRES minimises the residual. On the left it minimises the preconditioned one, needs a fixed preconditioner and stores twice as much. The tolerance is on the true residual either way.',
        ),
    },
  ),
  method(
    'chebyshev',
    {
      description:
        'Chebyshev iteration: for a preconditioned spectrum that is real, of one sign and well known.',
      paper:
        'Golub and Varga, "Chebyshev semi-iterative methods, successive overrelaxation iterative methods, and ' +
        'second order Richardson iterative methods"',
      example: {
        matrix: gallery('poisson-2d'),
        method: { type: 'chebyshev' },
        preconditioner: { type: 'ssor' },
      },
    },
    {
      bounds: OneSidedInterval.optional().describe(
        'The ends of the preconditioned spectrum. Estimated if absent.',
      ),
    },
  ),
  method(
    'lsmr',
    {
      description:
        'Least squares for any matrix: rectangular, singular or nonsymmetric. Without a preconditioner and from ' +
        'zero it finds the x of least norm. The preconditioner jacobi scales the columns.',
      paper: 'Fong and Saunders, "LSMR: an iterative algorithm for sparse least-squares problems"',
      example: {
        matrix: {
          format: 'dense',
          data: [
            [1, 0],
            [1, 1],
            [1, 2],
          ],
        },
        rhs: [1, 2, 2],
        method: { type: 'lsmr' },
      },
    },
    {
      damping: z
        .number()
        .min(0)
        .max(1e150)
        .default(0)
        .describe('Minimises ||b - A x||^2 + damping^2 ||x||^2.'),
    },
  ),
] as const;
