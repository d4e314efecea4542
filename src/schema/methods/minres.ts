import { gallery } from '../catalogue.js';
import { method } from './define.js';

export const MinresMethod = method(
  'minres',
  {
    description:
      'For symmetric (Hermitian) matrices, definite or not, with a positive definite preconditioner.',
    paper: 'Paige and Saunders, "Solution of sparse indefinite systems of linear equations"',
    example: { matrix: gallery('shifted-laplacian'), method: { type: 'minres' } },
  },
  {},
);
