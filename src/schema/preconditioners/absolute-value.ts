import { z } from 'zod';
import { gallery } from '../catalogue.js';
import { Matrix } from '../matrix.js';
import { hierarchyOptions, jacobiWeight } from './amg.js';
import { preconditioner } from './define.js';

/** The largest order of a dense decomposition. */
export const MAX_DENSE_ORDER = 2500;

const BlockSize = z.int().min(1).max(MAX_DENSE_ORDER);

export const absoluteValuePreconditioners = [
  preconditioner(
    'absolute-value',
    {
      description:
        'A positive definite likeness of |A|^-1, for minres and psdi on symmetric indefinite matrices. As a ' +
        'multigrid cycle it solves shifted elliptic problems in a number of steps that does not grow with the size.',
      paper:
        'Vecharynski and Knyazev, "Absolute value preconditioning for symmetric indefinite linear systems"',
      example: {
        matrix: gallery('shifted-laplacian', { n: 63, shift: 200 }),
        method: { type: 'minres' },
        preconditioner: { type: 'absolute-value' },
      },
    },
    {
      form: z
        .enum(['exact', 'ldl', 'diagonal', 'block-diagonal', 'geometric', 'algebraic'])
        .optional()
        .describe(
          '`exact` is |A|^-1 and `ldl` takes |D| in A = U D U’, both dense. `geometric` and `algebraic` are ' +
            'V-cycles. Chosen from the other options and the matrix if absent.',
        ),
      companion: Matrix.optional().describe(
        'For a cycle: the definite matrix L that it smooths with, such as A without its shift. By default A ' +
          'with its diagonal raised until no row adds up to less than zero.',
      ),
      shift: z
        .number()
        .optional()
        .describe('For a cycle: says that A is L - shift mass. Without a companion, L follows from that.'),
      mass: Matrix.optional().describe('Goes with shift. The identity by default.'),
      grid: z
        .array(z.int().min(1))
        .min(1)
        .max(3)
        .optional()
        .describe(
          'For `geometric`: the interior points along each side, x fastest. A gallery problem knows its own.',
        ),
      rediscretise: z
        .boolean()
        .optional()
        .describe(
          'For `geometric`: discretises each level afresh instead of taking P’ L P. By default wherever it can: ' +
            'for a constant stencil on a grid that halves evenly.',
        ),
      ...hierarchyOptions,
      coarsestSize: z
        .int()
        .min(1)
        .optional()
        .describe(
          'Coarsening stops at this number of unknowns or fewer. By default it stops where there are still 20 for each ' +
            'negative eigenvalue.',
        ),
      coarsest: z
        .enum(['absolute', 'ldl', 'companion'])
        .default('absolute')
        .describe('The solve on the coarsest level: |A|^-1, or for comparison |D| of its factors, or L^-1.'),
      sweeps: z
        .int()
        .min(1)
        .max(20)
        .optional()
        .describe('Smoothing steps before, and again after, each coarse correction: 1 by default.'),
      smoother: z.enum(['jacobi', 'chebyshev']).optional().describe('For a cycle: jacobi by default.'),
      omega: jacobiWeight,
      floor: z
        .number()
        .min(0)
        .max(1)
        .optional()
        .describe(
          'Raises each |eigenvalue| to this share of the largest. By default a cycle raises them to a thousandth ' +
            'of the most negative one, since its coarsest level may be singular when A is not.',
        ),
      blockSize: BlockSize.optional().describe(
        'For `block-diagonal`: the rows in a block. For aggregation: the unknowns of each node.',
      ),
      sizes: z
        .array(BlockSize)
        .optional()
        .describe('For `block-diagonal`: each block’s rows, instead of blockSize.'),
    },
  ),
] as const;
