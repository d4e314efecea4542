import { InputError } from '../../data/errors.js';
import {
  cornerBounds,
  type Indicators,
  type Interval,
  largerLastBlockBounds,
  spectralBounds,
  stepCeiling,
} from '../../numerics/saddle-point/bounds.js';
import type { BuildContext } from '../../plan/context.js';
import { measure, type Measured } from '../../plan/saddle-point/indicators.js';
import type { AnalyzeRequest, AnalyzeResult } from '../../schema/analyze.js';
import type { SaddlePointAnalysis, SaddlePointOptions } from '../../schema/saddle-point-analysis.js';

const MOST_BLOCKS_FOR_CORNERS = 7;

function fromIntervals({ diagonal, coupling }: Indicators, largerLastBlock = false): Measured {
  const schur = diagonal.map(([lower, upper], k): Interval => {
    const [least, most] = coupling[k - 1] ?? [0, 0];
    return [lower + (largerLastBlock && k === 2 ? 0 : least), upper + most];
  });
  return { estimate: false, indicators: { diagonal, coupling, schur }, largerLastBlock };
}

function indicatorsOf(
  options: SaddlePointOptions,
  request: AnalyzeRequest,
  context?: BuildContext,
): Measured {
  if (options.intervals) return fromIntervals(options.intervals, options.largerLastBlock);
  if (context)
    return measure(options, request.preconditioner ?? { type: 'auto' }, request.lanczosSteps, context);
  throw new InputError(
    'nothing-to-analyse',
    'saddlePoint has no intervals, and there is no matrix. Send either.',
  );
}

/** 1 for an exact block, and less the further its spectrum strays from 1. */
const fit = ([lower, upper]: Interval): number => Math.min(lower, 1) / Math.max(upper, 1);
const text = (interval: Interval): string =>
  `[${interval.map((end) => Number(end.toPrecision(4))).join(', ')}]`;

/** A block's indicator is formed with the approximation before it, so that one's misfit is not held against it. */
function weakestOf(schur: Interval[]): number {
  const fits = schur.map(fit);
  const own = fits.map((value, k) => (k > 0 && fits[k - 1] > 0 ? value / fits[k - 1] : value));
  return own.indexOf(Math.min(...own));
}

function findingsOf(analysis: Omit<SaddlePointAnalysis, 'findings'>, tolerance: number): string[] {
  const { estimate, bounds, stepCeiling: ceiling, weakestBlock, indicators } = analysis;
  const weakest = indicators.schur[weakestBlock];
  return [
    `${estimate ? 'By a Lanczos estimate, the' : 'The'} eigenvalues under the diagonal form lie in ` +
      `${text(bounds.negative)} and ${text(bounds.positive)}, with the leading block taken as positive.`,
    ceiling === undefined
      ? 'No gap around zero is proved, so there is no ceiling on the steps. A singular matrix, as of enclosed flow, has none.'
      : `MINRES needs at most ${estimate ? 'an estimated ' : ''}${ceiling} steps for ${tolerance}, and often far fewer.`,
    indicators.schur.every((interval) => fit(interval) > 0.99)
      ? 'Every block is approximated to within one per cent.'
      : `The approximation of block ${weakestBlock} is the weakest: its preconditioned Schur complement spans ` +
        `${text(weakest)}, where 1 is ideal. Improve blocks[${weakestBlock}] first` +
        (weakest[0] === 0 ? ', unless that 0 belongs to a null vector.' : '.'),
  ];
}

/** The context is absent if the request has no matrix. */
export function analyseSaddlePoint(request: AnalyzeRequest, context?: BuildContext): Partial<AnalyzeResult> {
  const options = request.saddlePoint;
  if (!options) return {};
  const { largerLastBlock, ...measured } = indicatorsOf(options, request, context);
  const { indicators } = measured;
  const count = indicators.diagonal.length;
  if ((largerLastBlock && count !== 3) || (options.corners && count > MOST_BLOCKS_FOR_CORNERS)) {
    throw new InputError(
      'conflicting-options',
      `There are ${count} blocks: largerLastBlock is for 3, and corners for up to ${MOST_BLOCKS_FOR_CORNERS}. Leave it out.`,
    );
  }
  const bounds = largerLastBlock ? largerLastBlockBounds(indicators) : spectralBounds(indicators);
  const analysis = {
    ...measured,
    bounds,
    ...(options.corners && { cornerBounds: largerLastBlock ? bounds : cornerBounds(indicators) }),
    stepCeiling: stepCeiling(bounds, options.tolerance),
    weakestBlock: weakestOf(indicators.schur),
  };
  return { saddlePoint: { ...analysis, findings: findingsOf(analysis, options.tolerance) } };
}
