import { gallery } from '../catalogue.js';
import { method } from './define.js';

export const shortRecurrenceMethods = [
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
