import { z } from 'zod';
import { jobOptions, Usage } from './job-options.js';
import { fault } from './lists.js';
import { Matrix } from './matrix.js';
import { Method } from './method.js';
import { Preconditioner } from './preconditioner.js';
import { saddlePointAnalysisOptions, saddlePointAnalysisResult } from './saddle-point-analysis.js';

export const AnalyzeRequest = z
  .strictObject({
    matrix: Matrix.optional().describe('Required, unless only intervals are analysed.'),
    preconditioner: Preconditioner.optional().describe(
      'Has the spectrum estimated with this preconditioner applied.',
    ),
    lanczosSteps: z
      .int()
      .min(0)
      .max(2000)
      .default(80)
      .describe('The products spent on estimating the spectrum.'),
    patternSize: z
      .int()
      .min(0)
      .max(256)
      .default(0)
      .describe('Asks for `pattern`, and gives its maximum number of cells a side.'),
    ...saddlePointAnalysisOptions,
    ...jobOptions,
  })
  .superRefine((request, context) => {
    const asked = Object.keys(saddlePointAnalysisOptions).some((option) => option in request);
    if (!request.matrix && !asked) fault(context, ['matrix'], 'is missing. Send the matrix to analyse.');
  })
  .meta({ id: 'AnalyzeRequest' });

export type AnalyzeRequest = z.output<typeof AnalyzeRequest>;

const Rows = z
  .object({ count: z.int(), first: z.array(z.int()).describe('Up to ten of them, from 0.') })
  .meta({ id: 'Rows' });
export type Rows = z.output<typeof Rows>;
const Range = z.tuple([z.number(), z.number()]);

const Choice = z
  .object({ method: Method, preconditioner: Preconditioner, reason: z.string() })
  .meta({ id: 'Choice' });

const MatrixAnalysis = z.object({
  shape: z.tuple([z.int(), z.int()]),
  nonzeros: z.int(),
  field: z.enum(['real', 'complex']),
  symmetry: z.enum(['symmetric', 'hermitian', 'complex-symmetric', 'nonsymmetric']).describe('To rounding.'),
  definiteness: z
    .enum([
      'positive-definite',
      'negative-definite',
      'positive-semidefinite',
      'negative-semidefinite',
      'indefinite',
    ])
    .optional()
    .describe('Of a symmetric or Hermitian matrix.'),
  definitenessIsEstimate: z.boolean().optional(),
  inertia: z
    .object({ positive: z.int(), negative: z.int(), zero: z.int() })
    .optional()
    .describe('If factorising was cheap.'),
  likelySingular: z.boolean(),
  diagonal: z.object({ positive: z.int(), negative: z.int(), zero: z.int(), dominantRows: z.int() }),
  zeroDiagonalBlock: Range.optional().describe(
    'The first and the last row of the longest run of zeros on the diagonal.',
  ),
  emptyRows: Rows,
  emptyColumns: Rows,
  dirichletRows: Rows.extend({ spoilSymmetry: z.boolean() }).describe('Rows with a diagonal entry alone.'),
  rowScales: Range.describe('The least and the greatest of the rows’ largest entries, empty rows aside.'),
  bandwidth: z.int(),
  factorisation: z
    .object({
      factorisation: z.string(),
      ordering: z.string(),
      nonzeros: z.number(),
      flops: z.number(),
      bytes: z.number(),
      precision: z.string().optional(),
    })
    .optional()
    .describe('What the method direct would take. Absent if it does not fit in memory.'),
  spectrum: z
    .object({
      estimate: z.literal(true),
      of: z.enum(['eigenvalues', 'singular-values']),
      preconditioned: z.boolean(),
      extent: Range.describe('From within: the true range is at least as wide.'),
      gap: Range.optional().describe('The eigenvalues next to zero, if there are some of both signs.'),
      condition: z.number().optional().describe('A lower bound.'),
    })
    .optional(),
  choice: Choice.describe('What `auto` would try first.'),
  findings: z.array(z.string()).describe('All this in words.'),
  pattern: z
    .array(z.array(z.int()))
    .optional()
    .describe('The entries in each cell of a grid laid over the matrix.'),
});

export type MatrixAnalysis = z.output<typeof MatrixAnalysis>;

export const AnalyzeResult = z
  .object({
    ...MatrixAnalysis.partial().shape,
    ...saddlePointAnalysisResult,
    warnings: z.array(z.string()),
    ...Usage.shape,
  })
  .meta({ id: 'AnalyzeResult' });

export type AnalyzeResult = z.output<typeof AnalyzeResult>;
