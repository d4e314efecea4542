import { InputError } from '../../data/errors.js';
import { indefinitePreconditioner } from '../../numerics/krylov/halts.js';
import { normalDraw, psdi, psdi1d, type Psdi1dOptions, psdiTheory } from '../../numerics/krylov/psdi.js';
import type { Operator } from '../../numerics/operators/operator.js';
import { estimateSpectrum, type SpectrumEstimate } from '../../numerics/spectrum/indefinite.js';
import type { Details } from '../../schema/job-options.js';
import type { MethodBuilders, MethodOf, Needs } from '../context.js';
import { iterative } from './iterative.js';

const NEEDS: Needs = { matrix: 'hermitian', preconditioner: 'definite' };

/** Lanczos sees the spectrum from within, and a stationary step that is too long diverges. */
const MARGIN = 0.95;

type Spectrum = Partial<SpectrumEstimate>;
type Options1d = MethodOf<'psdi-1d'>;

const invalid = (message: string): InputError => new InputError('invalid-request', message);

/** What the user gave, completed by Lanczos if `wanted` is missing from it. A definite matrix has no gap. */
function spectrumOf(
  A: Operator,
  T: Operator,
  spec: MethodOf<'psdi'> | Options1d,
  wanted: (keyof Spectrum)[],
): Spectrum {
  const { gap, extent } = spec;
  if (gap && extent && (extent[0] > gap[0] || extent[1] < gap[1]))
    throw invalid(
      'method.gap reaches outside method.extent. Send a <= b < 0 < c <= d as gap [b, c] and extent [a, d].',
    );
  if (wanted.every((name) => spec[name])) return { gap, extent };
  const estimate = estimateSpectrum(A, T, spec.estimateSteps);
  if (!estimate) throw new InputError('unsound-pairing', indefinitePreconditioner(T).diagnosis);
  const inner = gap ?? estimate.gap;
  if (!inner) return { extent: estimate.extent };
  const [lowest, highest] = extent ?? estimate.extent;
  return { gap: inner, extent: [Math.min(lowest, inner[0]), Math.max(highest, inner[1])] };
}

function rate({ gap, extent }: Spectrum): Details | undefined {
  if (!gap || !extent) return undefined;
  const { intervals, bound, beta } = psdiTheory(gap, extent);
  return { intervals, optimalBeta: beta, convergenceBound: bound };
}

/** Without a gap, beta = 0 is safe: the direction is then that of the normal equations. */
function settled(spec: Options1d, { gap, extent }: Spectrum): Options1d {
  if (!gap) {
    const alpha = spec.stationary
      ? (spec.alpha ?? (MARGIN * 2) / (extent![0] ** 2 + extent![1] ** 2))
      : undefined;
    return { ...spec, beta: typeof spec.beta === 'number' ? spec.beta : 0, alpha };
  }
  return {
    ...spec,
    gap,
    extent,
    beta: spec.beta ?? gap[0] + gap[1],
    alpha: spec.stationary ? (spec.alpha ?? psdiTheory(gap, extent!).alpha) : undefined,
    deviation: spec.beta === 'normal' ? (spec.deviation ?? (gap[1] - gap[0]) / 4) : spec.deviation,
  };
}

function betaRule({ beta, gap = [0, 0], deviation }: Options1d): Psdi1dOptions['beta'] {
  const [b, c] = gap;
  if (beta === 'uniform') return (stream) => b + (c - b) * stream.uniform();
  if (beta === 'normal') return (stream) => b + c + deviation! * normalDraw(stream);
  return () => beta!;
}

export const indefiniteMethodBuilders: MethodBuilders<'psdi' | 'psdi-1d'> = {
  psdi: iterative(NEEDS, (A, T, spec) => {
    const spectrum = spectrumOf(A, T, spec, spec.estimateBound ? ['gap', 'extent'] : []);
    return {
      recurrence: psdi(A, T),
      spec: spectrum.gap && { ...spec, ...spectrum },
      details: () => rate(spectrum),
    };
  }),

  'psdi-1d': iterative(NEEDS, (A, T, given, context) => {
    if (given.alpha !== undefined && !given.stationary)
      throw invalid('method.alpha is for the stationary iteration. Set stationary too.');
    if (given.stationary && typeof given.beta === 'string')
      throw invalid('The stationary iteration needs a fixed method.beta. Send a number, or none.');
    const needsAlpha = given.stationary && given.alpha === undefined;
    const spectrum = spectrumOf(
      A,
      T,
      given,
      needsAlpha ? ['gap', 'extent'] : typeof given.beta === 'number' ? [] : ['gap'],
    );
    const spec = settled(given, spectrum);
    const { beta, gap, alpha, seed } = spec;
    if (alpha !== undefined && !(alpha > 0 && alpha < Infinity))
      throw invalid(
        'The spectrum gives the stationary iteration no step length. Send method.alpha, or rescale the matrix.',
      );
    if (gap && typeof beta === 'number' && !(gap[0] < beta && beta < gap[1]))
      context.warn(
        `beta = ${beta} is outside the gap, so psdi-1d may stall. Choose it between ${gap[0]} and ${gap[1]}.`,
      );
    return {
      recurrence: psdi1d(A, T, { beta: betaRule(spec), alpha, seed }),
      spec,
      details: () => rate(spectrum),
    };
  }),
};
