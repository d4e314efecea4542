import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { GCG_MR } from '../gallery/two-level.js';
import { IndexList, NumberRows } from '../lists.js';
import { Matrix } from '../matrix.js';
import { NestedPreconditioner } from '../nested.js';
import { preconditioner } from './define.js';

export const MAX_ELEMENT_NODES = 128;

const Indices = z.union([IndexList, Matrix]);
const Rows = z.union([NumberRows, Matrix]);
const Steps = z.int().min(1).max(10_000);

const Elements = z
  .strictObject({
    nodes: Rows.describe(
      `A row for each element: its unknowns from 0, at most ${MAX_ELEMENT_NODES}. -1 marks an eliminated node, and pads a smaller element.`,
    ),
    matrices: Rows.optional().describe(
      'A row for each element: its dense matrix, row by row. Together they add up to the matrix.',
    ),
  })
  .meta({ id: 'MacroElements' });

export const twoLevelPreconditioners = [
  preconditioner(
    'two-level',
    {
      description:
        'A block factorisation over fine and coarse unknowns, for gcg-mr or gmres. With macro-elements it hardly ' +
        'notices the mesh size or jumps in the coefficients.',
      paper: GCG_MR,
      example: {
        matrix: gallery('jump-diffusion'),
        method: { type: 'gcg-mr' },
        preconditioner: { type: 'two-level' },
      },
    },
    {
      form: z
        .enum(['lower', 'upper'])
        .default('lower')
        .describe(
          '`lower` solves with the fine block first and uses z12; `upper` does so last and uses l21.',
        ),
      coarse: Indices.optional().describe(
        'The coarse unknowns, from 0. By default a gallery problem’s own, or those of classical multigrid.',
      ),
      fine: Indices.optional().describe('The fine unknowns, instead of coarse.'),
      elements: Elements.optional().describe('The macro-elements. By default a gallery problem’s own.'),
      fineInverse: z
        .enum(['restricted', 'element', 'diagonal'])
        .optional()
        .describe(
          'B11, which preconditions the fine block A11: the sum over elements of the inverses of A11 restricted to ' +
            'them (the default with elements) or of their own fine blocks, or the inverse diagonal.',
        ),
      coupling: z
        .enum(['elements', 'interpolation', 'diagonal'])
        .optional()
        .describe(
          'The source of z12 and l21: the element matrices, the multigrid interpolation that comes with the ' +
            'default split, or the diagonal of A11. By default the first that is at hand.',
        ),
      z12: Matrix.optional().describe('Your own approximation of A11^-1 A12: fine x coarse.'),
      l21: Matrix.optional().describe('Your own approximation of A21 A11^-1: coarse x fine.'),
      schur: z
        .enum(['local', 'product', 'corrected', 'twice-corrected', 'galerkin'])
        .optional()
        .describe(
          'S: the sum of the elements’ Schur complements, or (A22 - l21 A12) - (A21 - l21 A11) Y with Y = 0, ' +
            'B A12, (2 B - B A11 B) A12 or z12. By default local, galerkin or product, to suit the coupling.',
        ),
      damping: z
        .number()
        .gt(0)
        .max(2)
        .default(0.5)
        .describe('B in the corrected forms of S is this times B11.'),
      schurSolve: NestedPreconditioner.optional().describe(
        'Inverts S, or its own `matrix` instead. By default direct, or auto if S is very large.',
      ),
      fineSolve: NestedPreconditioner.optional().describe('Replaces the inner iteration on A11.'),
      innerMethod: z
        .enum(['cg', 'gcg-mr'])
        .optional()
        .describe('The inner iteration on A11. By default cg if that is positive definite.'),
      innerTolerance: z.number().min(0).lt(1).default(1e-3).describe('On its relative residual.'),
      innerMaxIterations: Steps.default(100).describe('For each inner solve.'),
      innerSteps: Steps.optional().describe('A fixed number of inner steps, instead of those two.'),
    },
  ),
] as const;
