// The library's minimize: its options, and the part of its problem that is data.
import { z } from 'zod';
import { jobOptions, Tolerance } from '../job-options.js';
import { NumberList } from '../lists.js';
import { Matrix } from '../matrix.js';
import { stepOptions } from './homotopy.js';

export const MinimizeRequest = z.strictObject({
  start: NumberList,
  multipliers: NumberList.optional(),
  innerProduct: Matrix.optional(),
  multiplierInnerProduct: Matrix.optional(),
  tolerance: Tolerance,
  maxIterations: z.int().min(0).max(100_000).default(500),
  timeLimitSeconds: jobOptions.timeLimitSeconds,
  threads: jobOptions.threads,
  ...stepOptions,
});

export type MinimizeRequest = z.output<typeof MinimizeRequest>;
