import { z } from 'zod';
import { MeshInfo } from './domain.js';
import { FileArray } from './file-options.js';
import { Label } from './job-options.js';
import { Problem } from './problem.js';

export const JobState = z
  .enum(['queued', 'running', 'finished', 'failed', 'cancelled'])
  .meta({ id: 'JobState' });
export type JobState = z.output<typeof JobState>;

export const JobSummary = z
  .object({
    id: z.string(),
    kind: z.string().describe('The route that made it: solve, control or analyze.'),
    label: z.string().optional(),
    state: JobState,
    createdAt: z.iso.datetime(),
    startedAt: z.iso.datetime().optional(),
    finishedAt: z.iso.datetime().optional(),
    status: z.string().optional().describe('That of its result.'),
    unknowns: z
      .int()
      .nonnegative()
      .optional()
      .describe('Its size: the rows of x or of the state, or those of its matrix.'),
    method: z.string().optional().describe('The type of the method that ran.'),
    preconditioner: z.string().optional().describe('The type of the preconditioner that ran.'),
    processorSeconds: z.number().optional().describe('The processor time of its last run, over all threads.'),
    arrays: z.array(z.string()).optional().describe('What /v1/jobs/{id}/arrays/{name} offers.'),
    error: Problem.optional(),
  })
  .meta({ id: 'JobSummary' });

export type JobSummary = z.output<typeof JobSummary>;

export const JobFilter = z
  .strictObject({ label: Label, state: JobState, kind: z.enum(['solve', 'control', 'analyze']) })
  .partial();

export type JobFilter = z.output<typeof JobFilter>;

const Step = z
  .looseObject({
    iteration: z.int(),
    residual: z.number().describe('Relative, and as the method estimates it.'),
    phase: z.string().optional(),
    column: z.int().optional(),
    attempt: z.int().optional().describe('Under `auto`: which of its plans, from 1.'),
  })
  .meta({ id: 'Step' });

export const Progress = Step.extend({
  outer: z.array(Step).optional().describe('The last steps of the enclosing loops, outermost first.'),
}).meta({ id: 'Progress' });

export const StateChange = z.object({ id: z.string(), state: JobState }).meta({ id: 'StateChange' });

export const StoredMatrixInfo = z
  .object({
    id: z.string(),
    shape: z.tuple([z.int(), z.int()]),
    nonzeros: z.int(),
    field: z.enum(['real', 'complex']),
    bytes: z.int(),
    createdAt: z.iso.datetime(),
    mesh: MeshInfo.optional().describe(
      'For a mesh. `shape` is then that of its points, and `nonzeros` counts the corners of all cells.',
    ),
    warnings: z
      .array(z.string())
      .optional()
      .describe('In the reply to an upload: what reading the file passed over or assumed.'),
    arrays: z
      .array(FileArray)
      .optional()
      .describe('In the reply to an upload: the arrays of a file that holds several, up to about 200.'),
  })
  .meta({ id: 'StoredMatrixInfo' });

export type StoredMatrixInfo = z.output<typeof StoredMatrixInfo>;

export const ArrayFormat = z.enum(['json', 'npy', 'mtx', 'csv', 'mat', 'vtu']);
export type ArrayFormat = z.output<typeof ArrayFormat>;
