import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { MANY_RIGHT_HAND_SIDES } from '../gallery/many-columns.js';
import { Vectors } from '../vector.js';
import { panelWidth } from './block.js';
import { method } from './define.js';

const VARIANTS = {
  'loop-interchanged': 'each column takes its own steps',
  global: 'all take the steps of one long vector',
  economic: 'global, with one shadow vector for all and so half the products',
  block: 'all share one Krylov space',
  'block-qr': 'block, with orthonormal residuals, which survives dependent columns',
};

function variant<const Names extends (keyof typeof VARIANTS)[]>(
  ...names: Names
): z.ZodDefault<z.ZodEnum<{ [Name in Names[number]]: Name }>> {
  const meanings = names.map((name) => `\`${name}\`: ${VARIANTS[name]}.`);
  return z
    .enum(names)
    .default(names[0] as never)
    .describe(`How several columns are solved together. ${meanings.join(' ')}`);
}

const options = {
  orthonormalize: z
    .boolean()
    .default(false)
    .describe('Solves for an orthonormal basis of the right-hand sides, and combines the answers.'),
  shadow: Vectors.optional().describe(
    'The shadow residual, with a column for each right-hand side. By default the first residual.',
  ),
  stopping: z
    .enum(['each-column', 'frobenius'])
    .default('each-column')
    .describe(
      '`frobenius` ends the solve once ||R||_F <= tolerance ||R0||_F, for the columns as they are scaled or ' +
        'orthonormalised. A column that is then short of the tolerance is reported as stagnated.',
    ),
  panelWidth,
};

const example = (type: string): Record<string, unknown> => ({
  matrix: gallery('convection-diffusion'),
  method: { type },
});

export const shortRecurrenceMethods = [
  method(
    'bicg',
    {
      description:
        'Biconjugate gradients: for nonsymmetric matrices, in fixed storage. It applies the adjoint too.',
      paper: `Fletcher, "Conjugate gradient methods for indefinite systems"; ${MANY_RIGHT_HAND_SIDES}`,
      example: example('bicg'),
    },
    { variant: variant('loop-interchanged', 'global', 'economic', 'block', 'block-qr'), ...options },
  ),
  method(
    'qmr',
    {
      description:
        'Quasi-minimal residuals, without look-ahead: the steps of bicg with a residual that falls smoothly.',
      paper:
        'Freund and Nachtigal, "QMR: a quasi-minimal residual method for non-Hermitian linear systems"; ' +
        MANY_RIGHT_HAND_SIDES,
      example: example('qmr'),
    },
    { variant: variant('loop-interchanged', 'global', 'economic', 'block'), ...options },
  ),
  method(
    'bicgstab',
    {
      description: 'For nonsymmetric matrices, in fixed storage. Often quicker than GMRES, and less sure.',
      paper:
        'van der Vorst, "Bi-CGSTAB: a fast and smoothly converging variant of Bi-CG for the solution of ' +
        `nonsymmetric linear systems"; ${MANY_RIGHT_HAND_SIDES}`,
      example: example('bicgstab'),
    },
    { variant: variant('loop-interchanged', 'global', 'block', 'block-qr'), ...options },
  ),
] as const;
