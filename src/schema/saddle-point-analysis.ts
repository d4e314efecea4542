import { z } from 'zod';
import { fault } from './lists.js';
import { MOST_SADDLE_POINT_BLOCKS } from './preconditioners/saddle-point.js';

const End = z.number().min(0).max(1e100);
const Indicator = z
  .tuple([End, End])
  .refine(([lower, upper]) => lower <= upper, 'must be [lower, upper], in that order.');
const Range = z.tuple([z.number(), z.number()]);
const Bounds = z.object({ negative: Range, positive: Range }).meta({ id: 'SpectralBounds' });

const MEANINGS = {
  diagonal:
    'For each block: the spectrum of T A, where A is its diagonal block without the sign and T its preconditioner.',
  coupling:
    "For each block after the first: the spectrum of T B U B', where U is the preconditioner of the block before.",
};

const Intervals = z
  .strictObject({
    diagonal: z.array(Indicator).min(2).max(MOST_SADDLE_POINT_BLOCKS).describe(MEANINGS.diagonal),
    coupling: z.array(Indicator).describe(MEANINGS.coupling),
  })
  .superRefine(({ diagonal, coupling }, context) => {
    if (coupling.length === diagonal.length - 1) return;
    fault(
      context,
      ['coupling'],
      `has ${coupling.length} intervals. Send ${diagonal.length - 1}, one fewer than diagonal has.`,
    );
  });

export const SaddlePointOptions = z
  .strictObject({
    intervals: Intervals.optional().describe('The indicators, if you know them. No matrix is needed then.'),
    tolerance: z
      .number()
      .min(1e-300)
      .lt(1)
      .default(1e-8)
      .describe('The reduction that `stepCeiling` is for.'),
    eigensolver: z
      .enum(['dense', 'lanczos'])
      .optional()
      .describe(
        'How the indicators are found: exactly, or as estimates from `lanczosSteps`. By default dense if small.',
      ),
    largerLastBlock: z
      .boolean()
      .optional()
      .describe(
        "For three blocks, the last larger than the second: the last coupling is that of U B' T B, which gives " +
          'sharper bounds. By default whenever a matrix has such blocks.',
      ),
    corners: z.boolean().default(false).describe('Asks for `cornerBounds`, as a check. For up to 7 blocks.'),
  })
  .meta({ id: 'SaddlePointOptions' });

export type SaddlePointOptions = z.output<typeof SaddlePointOptions>;

const SaddlePointAnalysis = z
  .object({
    estimate: z
      .boolean()
      .describe('The indicators come from Lanczos, so bounds and ceiling are estimates too.'),
    sizes: z.array(z.int()).optional(),
    indicators: z.object({
      diagonal: z.array(Range).describe(MEANINGS.diagonal),
      coupling: z.array(Range).describe(MEANINGS.coupling),
      schur: z
        .array(Range)
        .describe(
          "For each block: the spectrum of T (A + B U B'), or from intervals a bound on it. [1, 1] is ideal.",
        ),
    }),
    bounds: Bounds.describe('They hold the eigenvalues under the diagonal form.'),
    cornerBounds: Bounds.optional().describe('The same from every corner of the intervals.'),
    spectrum: Bounds.extend({ estimate: z.boolean() })
      .optional()
      .describe('The extreme eigenvalues themselves.'),
    stepCeiling: z
      .int()
      .optional()
      .describe(
        'MINRES reduces its preconditioned residual by the tolerance within this number of steps. Absent if no gap at zero is proved.',
      ),
    weakestBlock: z
      .int()
      .describe(
        'The block, from 0, whose `schur` indicator strays furthest from 1, allowing for the block before.',
      ),
    findings: z.array(z.string()).describe('All this in words.'),
  })
  .meta({ id: 'SaddlePointAnalysis' });

export type SaddlePointAnalysis = z.output<typeof SaddlePointAnalysis>;

export const saddlePointAnalysisOptions = {
  saddlePoint: SaddlePointOptions.optional().describe(
    'Asks for eigenvalue bounds under the diagonal form of `preconditioner`, which is saddle-point or absent.',
  ),
};

export const saddlePointAnalysisResult = { saddlePoint: SaddlePointAnalysis.optional() };
