import { gallery } from '../catalogue.js';
import { method } from './define.js';

export const shortRecurrenceMethods = [
  method(
    'bicg',
    {
      description:
        'Biconjugate gradients: for nonsymmetric matrices, in fixed storage. It needs the adjoint.',
      paper: 'Fletcher, "Conjugate gradient methods for indefinite systems"',
      example: { matrix: gallery('convection-diffusion'), method: { type: 'bicg' } },
    },
    {},
  ),
  method(
    'bicgstab',
    {
      description: 'For nonsymmetric matrices, in fixed storage. Often quicker than GMRES, and less sure.',
      paper:
        'van der Vorst, "Bi-CGSTAB: a fast and smoothly converging variant of Bi-CG for the solution of ' +
        'nonsymmetric linear systems"',
      example: { matrix: gallery('convection-diffusion'), method: { type: 'bicgstab' } },
    },
    {},
  ),
] as const;
