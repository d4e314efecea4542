import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { NestedPreconditioner } from '../nested.js';
import { preconditioner } from './define.js';

export const PRESB_PAPERS =
  'Axelsson, "Preconditioners for some matrices of two-by-two block form, with applications, I"; Axelsson and ' +
  'Salkuyeh, "A modified version of the PRESB preconditioner for a class of non-Hermitian complex systems of linear equations"';

const Moderate = z.number().min(1e-100).max(1e100);

export const presbOptions = {
  variant: z
    .enum(['standard', 'modified', 'block-diagonal', 'bas'])
    .default('standard')
    .describe(
      '`modified` drops the skew part of the coupling, and so needs one Hermitian solve. `block-diagonal` (which suits ' +
        'minres) and `bas` are for comparison.',
    ),
  inner: NestedPreconditioner.default({ type: 'auto' }).describe(
    'The inverse of a sum of two blocks. `auto` factorises a small one, and takes multigrid for a large one.',
  ),
};

export const presbPreconditioners = [
  preconditioner(
    'presb',
    {
      description:
        'For complex matrices, and for two-by-two ones whose diagonal blocks are multiples of each other, as in distributed ' +
        'control and phase-field steps. It needs no Schur complement, and its steps depend on no mesh size or parameter.',
      paper: PRESB_PAPERS,
      example: {
        matrix: gallery('time-harmonic-control'),
        method: { type: 'gmres' },
        preconditioner: { type: 'presb' },
      },
    },
    {
      ...presbOptions,
      form: z
        .enum(['two-by-two', 'complex'])
        .optional()
        .describe(
          'Whether the blocks are the halves of the matrix, or its real and imaginary parts. Told from the matrix if absent.',
        ),
      balance: z
        .union([Moderate, z.number().min(-1e100).max(-1e-100)])
        .optional()
        .describe('sqrt(a b) / b for the matrix [A, -a B2; b B1, A]. Worked out from the blocks if absent.'),
      tuning: Moderate.optional().describe(
        'The factor t of the tuned variant. By default 1, which is plain PRESB.',
      ),
      range: z
        .union([z.literal('estimate'), z.tuple([z.number().min(-1e100), z.number().max(1e100)])])
        .optional()
        .describe('The ends of the spectrum of sqrt(a b) A^-1 B, from which the tuning is worked out.'),
      alpha: Moderate.optional().describe('For bas. By default its optimum for time-harmonic control.'),
    },
  ),
] as const;
