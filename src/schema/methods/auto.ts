import { gallery } from '../catalogue.js';
import { method } from './define.js';

export const AutoMethod = method(
  'auto',
  {
    description: 'Examines the matrix and chooses. The result says what ran.',
    example: { matrix: gallery('convection-diffusion') },
  },
  {},
);
