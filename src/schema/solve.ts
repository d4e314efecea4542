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
    operation: z
      .enum(['none', 'transpose', 'adjoint'])
      .default('none')
      .describe('Solves with A, its transpose or its conjugate transpose. All three share one set-up.'),
    coordinates: Vectors.optional().describe(
      'A column for each axis, and a row for each node or each unknown. With 2 or 3 unknowns to a node, multigrid gets the rigid-body modes from them.',
    ),
    method: Method.default({ type: 'auto' }),
    preconditioner: Preconditioner.default({ type: 'auto' }),
    tolerance: Tolerance.describe(
      'Converged means ||b - A x|| <= tolerance ||b|| in every column, and the same within a factor of 8 once each row is divided by its largest entry.',
    ),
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
  .superRefine(({ matrix, rhs, operation }, context) => {
    if (!rhs && matrix.format !== 'gallery') fault(context, ['rhs'], 'is missing. Send the right-hand side.');
    // Here rather than in the solver, so that a huge shape is refused before anything is allocated for it.
    const rows =
      'indptr' in matrix || 'row' in matrix ? matrix.shape[operation === 'none' ? 0 : 1] : undefined;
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
    scaledResidual: z.number().optional(),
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

const PreparationStep = z
  .object({
    type: z.enum(['match-rows', 'renumber', 'eliminate', 'symmetrise', 'scale-rows', 'scale-fields']),
    moved: z.int().optional().describe('The equations that were moved to their own unknowns.'),
    nodeSize: z.int().optional().describe('The unknowns that were kept together.'),
    identityRows: z.int().optional(),
    penaltyRows: z.int().optional(),
    unused: z.int().optional().describe('Unknowns that no equation mentions.'),
    spread: z.number().optional().describe('The largest scale over the smallest.'),
  })
  .meta({ id: 'PreparationStep' });

const Reuse = z
  .object({
    setup: z
      .enum(['kept', 'refreshed', 'rebuilt'])
      .describe('`refreshed` keeps what depends on the pattern, and renews the values.'),
    guess: z.boolean().describe('Whether it started from earlier solutions.'),
  })
  .meta({ id: 'Reuse' });

export type Reuse = z.output<typeof Reuse>;

export const SolveResult = z
  .object({
    status: Status,
    diagnosis: z.string().optional().describe('Cause and remedy, unless it converged.'),
    x: InlineArray.optional(),
    relativeResidual: z
      .number()
      .describe('||b - A x|| / ||b||, recomputed from the returned x; the worst column’s.'),
    scaledResidual: z
      .number()
      .optional()
      .describe('The same with each row of A and b divided by its largest entry in A.'),
    errorEstimate: z
      .number()
      .optional()
      .describe('An estimate of ||x - x*|| / ||x||, the worst column’s. Absent where none can be had.'),
    preparation: z.array(PreparationStep).optional().describe('What was done to the system first, in order.'),
    reuse: Reuse.optional().describe('In a sequence: what earlier solves gave.'),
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
