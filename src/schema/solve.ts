import { z } from 'zod';
import { Details, jobOptions, Status, Timings, Tolerance, Usage } from './job-options.js';
import { fault } from './lists.js';
import { Matrix } from './matrix.js';
import { Method } from './method.js';
import { Preconditioner } from './preconditioner.js';
import { StoppingRule } from './stopping-rule.js';
import { InlineArray, Vectors } from './vector.js';

export const SolveRequest = z
  .strictObject({
    matrix: Matrix,
    rhs: Vectors.optional().describe(
      'Required, unless the matrix is a gallery problem, which brings its own.',
    ),
    x0: Vectors.optional().describe('The initial guess. Zero by default.'),
    method: Method.default({ type: 'auto' }),
    preconditioner: Preconditioner.default({ type: 'auto' }),
    tolerance: Tolerance.describe('Converged means ||b - A x|| <= tolerance ||b|| in every column.'),
    stoppingRule: StoppingRule.optional(),
    maxIterations: z
      .int()
      .min(0)
      .optional()
      .describe('For each column. By default 10 n, within 1,000 to 100,000.'),
    cache: z.boolean().default(true).describe('Whether to reuse a recent set-up, and to keep this one.'),
    sequence: z
      .string()
      .min(1)
      .max(200)
      .optional()
      .describe('A name for related solves, which may then share their set-up and their earlier solutions.'),
    history: z
      .boolean()
      .default(false)
      .describe('Adds the array `history`: the relative residual after every step.'),
    ...jobOptions,
  })
  .superRefine(({ matrix, rhs }, context) => {
    if (!rhs && matrix.format !== 'gallery') fault(context, ['rhs'], 'is missing. Send the right-hand side.');
    // Here rather than in the solver, so that a huge shape is refused before anything is allocated for it.
    const rows = 'indptr' in matrix || 'row' in matrix ? matrix.shape[0] : undefined;
    if (rows && rhs instanceof Float64Array && rhs.length !== rows) {
      fault(
        context,
        ['rhs'],
        `has ${rhs.length} values, but the matrix has ${rows} rows. Send one value for each row.`,
      );
    }
  })
  .meta({ id: 'SolveRequest' });

export type SolveRequest = z.output<typeof SolveRequest>;

const ColumnResult = z
  .object({
    status: Status,
    iterations: z.int(),
    relativeResidual: z.number(),
    diagnosis: z.string().optional(),
  })
  .meta({ id: 'ColumnResult' });

export const Attempt = z
  .object({
    method: Method,
    preconditioner: Preconditioner,
    reason: z.string().describe('Why it was chosen.'),
    outcome: z.string().describe('How it ended.'),
    iterations: z.int(),
    seconds: z.number(),
  })
  .meta({ id: 'Attempt' });

export type Attempt = z.output<typeof Attempt>;

export const SolveResult = z
  .object({
    status: Status,
    diagnosis: z.string().optional().describe('Cause and remedy, unless it converged.'),
    x: InlineArray.optional(),
    relativeResidual: z
      .number()
      .describe('||b - A x|| / ||b||, recomputed from the returned x; the worst column’s.'),
    iterations: z.int().describe('The most that any column took.'),
    innerIterations: z.int().optional().describe('The steps of all inner solves.'),
    products: z
      .int()
      .describe('Products of the matrix or its adjoint with one column, the final check aside.'),
    method: Method,
    preconditioner: Preconditioner,
    stoppingRule: z
      .object({ type: z.string(), value: z.number() })
      .optional()
      .describe('The rule on which the status rests, if it is not the default, and its recomputed figure.'),
    columns: z.array(ColumnResult).optional().describe('For several right-hand sides.'),
    attempts: z.array(Attempt).optional().describe('What `auto` tried, in order.'),
    details: Details.optional().describe(
      'Figures of the method and the preconditioner, such as levels or inertia.',
    ),
    history: InlineArray.optional(),
    cached: z.boolean().describe('Whether the set-up was reused.'),
    warnings: z.array(z.string()),
    timings: Timings,
    ...Usage.shape,
  })
  .meta({ id: 'SolveResult' });

export type SolveResult = z.output<typeof SolveResult>;
