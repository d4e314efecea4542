// Two intervals that hold the spectrum of a multiple saddle-point matrix under a block-diagonal preconditioner
// (Bergamaschi, Martínez and Pilotto, "Spectral analysis of block diagonally preconditioned multiple saddle-point
// matrices with inexact Schur complements"). The bounds are zeros of U_(k+1) = (x - (-1)^k e_k) U_k - r_k U_(k-1).
import { tridiagonalEigenvalues } from '../spectrum/tridiagonal.js';

export type Interval = [lower: number, upper: number];

/** With T_k for the inverse of the k-th Schur approximation. */
export interface Indicators {
  /** E_k, the spectrum of T_k A_k, for every block. */
  diagonal: Interval[];
  /** R_k, the spectrum of T_k B_k T_(k-1) B_k', for every block after the first. */
  coupling: Interval[];
}

export interface SpectralBounds {
  negative: Interval;
  positive: Interval;
}

/** Which end of the k-th interval to take: 0 or 1. */
type Ends = (k: number) => number;

const even: Ends = (k) => (k + 1) % 2;
const odd: Ends = (k) => k % 2;
const upper: Ends = () => 1;

/** The zeros of U_m, ascending. The first floor(m / 2) count as negative, even where one of them is zero. */
function zeros({ diagonal, coupling }: Indicators, m: number, e: Ends, r: Ends): number[] {
  const entries = diagonal.slice(0, m).map((interval, k) => (-1) ** k * interval[e(k)]);
  const offDiagonal = coupling.slice(0, m - 1).map((interval, k) => Math.sqrt(interval[r(k)]));
  const noise = 8 * Number.EPSILON * Math.max(...entries.map(Math.abs), ...offDiagonal);
  return tridiagonalEigenvalues({ diagonal: entries, offDiagonal }).map((zero) =>
    Math.abs(zero) <= noise ? 0 : zero,
  );
}

const degrees = ({ diagonal }: Indicators): number[] => diagonal.map((_, k) => k + 1);

export function spectralBounds(indicators: Indicators): SpectralBounds {
  const count = indicators.diagonal.length;
  const [odds, evens] = [1, 0].map((parity) => degrees(indicators).filter((m) => m % 2 === parity));
  return {
    negative: [
      zeros(indicators, count, odd, upper)[0],
      Math.max(...evens.map((m) => zeros(indicators, m, even, odd)[m / 2 - 1])),
    ],
    positive: [
      Math.min(...odds.map((m) => zeros(indicators, m, odd, even)[(m - 1) / 2])),
      zeros(indicators, count, even, upper)[count - 1],
    ],
  };
}

const hull = (values: number[]): Interval => [
  values.reduce((least, value) => Math.min(least, value)),
  values.reduce((most, value) => Math.max(most, value)),
];

/** The range of the zeros of these U_m over every corner of the intervals. There are 2^(2m - 1) for each. */
export function cornerBounds(indicators: Indicators, polynomials = degrees(indicators)): SpectralBounds {
  const [negative, positive]: number[][] = [[], []];
  for (const m of polynomials) {
    for (let corner = 0; corner < 2 ** (2 * m - 1); corner++) {
      const bit: Ends = (k) => (corner >> k) & 1;
      zeros(indicators, m, bit, (k) => bit(m + k)).forEach((zero, k) =>
        (k < m >> 1 ? negative : positive).push(zero),
      );
    }
  }
  return { negative: hull(negative), positive: hull(positive) };
}

/** For three blocks, the last larger than the second, where R_2 is the spectrum of T_1 B_2' T_2 B_2. */
export function largerLastBlockBounds(indicators: Indicators): SpectralBounds {
  const { negative, positive } = cornerBounds(indicators, [3]);
  return { negative, positive: hull([...positive, ...indicators.diagonal[0], ...indicators.diagonal[2]]) };
}

/** MINRES steps that are sure to reduce the preconditioned residual by `tolerance`. Undefined without a gap at zero. */
export function stepCeiling({ negative, positive }: SpectralBounds, tolerance: number): number | undefined {
  if (!(negative[1] < 0 && positive[0] > 0)) return undefined;
  const width = Math.max(negative[1] - negative[0], positive[1] - positive[0]);
  const ratio = Math.sqrt((-negative[1] / (width - negative[1])) * (positive[0] / (width + positive[0])));
  const pairs = Math.ceil(Math.log(tolerance / 2) / (Math.log1p(-ratio) - Math.log1p(ratio)));
  return Number.isSafeInteger(2 * pairs) ? 2 * Math.max(1, pairs) : undefined;
}
