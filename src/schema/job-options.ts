import { z } from 'zod';

/** The most values that the arrays of a result may hold to be included by default. */
export const INLINE_VALUES = 500_000;

export const Label = z
  .string()
  .max(200)
  .refine((text) => !/[\0\p{Surrogate}]/u.test(text), 'has a character that cannot be stored. Remove it.');

/** The fields of every request that makes a job. */
export const jobOptions = {
  timeLimitSeconds: z
    .number()
    .positive()
    .optional()
    .describe('Ends with the best iterate after this long. Waiting does not count.'),
  threads: z
    .int()
    .min(1)
    .max(1024)
    .optional()
    .describe('The most threads to use. By default, all cores that are free.'),
  inline: z
    .boolean()
    .optional()
    .describe(`Whether the result carries its arrays. By default it does, up to ${INLINE_VALUES} values.`),
  label: Label.optional().describe('Your own name for the job. Jobs can be listed and deleted by it.'),
  keep: z
    .boolean()
    .optional()
    .describe('With false, nothing of the job stays once it is answered. It must be waited for or streamed.'),
};

export type JobOptions = z.output<z.ZodObject<typeof jobOptions>>;

export const Tolerance = z.number().positive().default(1e-8);

export const Status = z
  .enum([
    'converged',
    'least-squares',
    'max-iterations',
    'time-limit',
    'stagnated',
    'breakdown',
    'diverged',
    'cancelled',
  ])
  .meta({ id: 'Status' });

export const Timings = z
  .object({ setupSeconds: z.number(), solveSeconds: z.number() })
  .meta({ id: 'Timings' });

export const Details = z.record(z.string(), z.unknown());
export type Details = z.output<typeof Details>;

/** The fields of every result. */
export const Usage = z.object({
  threads: z.int().describe('The most threads that it was lent.'),
  memoryBytes: z.number().describe('The most memory that its arrays took at once.'),
});

export type Usage = z.output<typeof Usage>;
