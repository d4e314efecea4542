// How well each block of a saddle-point preconditioner fits, measured from the matrices.
import { InputError, LimitError } from '../../data/errors.js';
import { inField, product, scaled, sum } from '../../numerics/operators/algebra.js';
import type { Operator } from '../../numerics/operators/operator.js';
import type { Interval } from '../../numerics/saddle-point/bounds.js';
import { estimateSpectrum } from '../../numerics/spectrum/indefinite.js';
import { pencilEigenvalues, ritzEnds } from '../../numerics/spectrum/pencil.js';
import { scoped } from '../../runtime/arena.js';
import type { AnySpec } from '../../schema/nested.js';
import type { SaddlePointAnalysis, SaddlePointOptions } from '../../schema/saddle-point-analysis.js';
import type { BuildContext } from '../context.js';
import { definiteSaddlePoint } from '../preconditioners/saddle-point.js';
import { requireHermitian } from '../soundness.js';
import type { SaddlePointSystem } from './system.js';

const USER = 'the saddle-point analysis';
/** The most rows of a system whose eigenvalues are found by dense algebra unasked, and when asked. */
const DENSE_ROWS = { unasked: 600, asked: 2500 };
/** Eigenvalues below this share of the largest are zeros and rounding. */
const NOISE = 1e-11;

export interface Measured extends Pick<
  SaddlePointAnalysis,
  'estimate' | 'sizes' | 'indicators' | 'spectrum'
> {
  largerLastBlock: boolean;
}

function requireTridiagonal({ couplings, signs }: SaddlePointSystem): void {
  const fits = (i: number, j: number): boolean =>
    Math.abs(i - j) === 1 ? couplings[i][j] !== null && signs[i] !== signs[j] : i === j || !couplings[i][j];
  if (signs.every((_, i) => signs.every((_, j) => fits(i, j)))) return;
  throw new InputError(
    'not-block-tridiagonal',
    'The bounds are for blocks of alternating sign, each coupled to its neighbours alone. Join blocks of one sign ' +
      'with sizes, or reorder them with indices.',
  );
}

/** The ends of the spectrum of T X, for semidefinite X. Ritz values lie within it, and are widened by their residuals. */
function indicator(X: Operator, T: Operator, block: number, steps?: number): Interval {
  const A = inField(X, T.field);
  const values = steps
    ? ritzEnds(A, T, steps)?.map(({ value, residual }, end) =>
        end ? value + residual : Math.max(value - residual, Math.min(value, 0)),
      )
    : pencilEigenvalues(A, T);
  const [lower, upper] = values ? [values[0], values.at(-1)!] : [NaN, NaN];
  if (lower >= -1e-6 * upper && upper < 1e100) return [lower > NOISE * upper ? lower : 0, upper];
  throw new InputError(
    'not-definite',
    `Block ${block} without its sign is not semidefinite, or its preconditioner is not definite, so the bounds do not ` +
      'apply. Check the sizes and the blocks.',
  );
}

function extremeEigenvalues(A: Operator, M: Operator, steps?: number): Measured['spectrum'] {
  if (steps) {
    const { extent, gap } = estimateSpectrum(A, M, steps) ?? {};
    return extent && gap && { estimate: true, negative: [extent[0], gap[0]], positive: [gap[1], extent[1]] };
  }
  const values = pencilEigenvalues(A, M) ?? new Float64Array();
  const noise = NOISE * Math.max(-values[0], values.at(-1)!);
  const [negative, positive] = [-1, 1].map((sign) => values.filter((value) => sign * value > noise));
  if (negative.length === 0 || positive.length === 0) return undefined;
  return {
    estimate: false,
    negative: [negative[0], negative.at(-1)!],
    positive: [positive[0], positive.at(-1)!],
  };
}

/** Undefined stands for dense algebra. */
function stepsFor(
  { eigensolver }: SaddlePointOptions,
  rows: number,
  lanczosSteps: number,
): number | undefined {
  if (eigensolver === 'dense' && rows > DENSE_ROWS.asked) {
    throw new LimitError(
      'too-large-for-dense',
      `saddlePoint.eigensolver dense takes ${DENSE_ROWS.asked} rows at most, and the matrix has ${rows}. Use lanczos.`,
    );
  }
  const isDense = eigensolver ? eigensolver === 'dense' : rows <= DENSE_ROWS.unasked;
  return isDense ? undefined : Math.max(2, lanczosSteps);
}

/** All figures are for the matrix with the sign that makes its leading block positive. */
export function measure(
  options: SaddlePointOptions,
  given: AnySpec,
  lanczosSteps: number,
  context: BuildContext,
): Measured {
  const { matrix } = context;
  requireHermitian(matrix, USER, 'Leave saddlePoint out');
  const steps = stepsFor(options, matrix.rows, lanczosSteps);
  const { system, operator } = definiteSaddlePoint(
    { ...given, form: 'diagonal', triangle: undefined },
    context,
    USER,
  );
  requireTridiagonal(system);
  const { couplings, inverses, signs } = system;
  const sizes = inverses.map(({ rows }) => rows);
  const largerLastBlock = options.largerLastBlock ?? (sizes.length === 3 && sizes[2] > sizes[1]);

  const own = (k: number): Operator | null => couplings[k][k] && scaled(signs[k], couplings[k][k]);
  const through = (k: number, other: number): Operator =>
    product(couplings[k][other]!, inverses[other], couplings[other][k]!);
  const spectrumIn = (k: number, X: Operator | null): Interval =>
    X ? indicator(X, inverses[k], k, steps) : [0, 0];
  // A product through a smaller block loses rank, which Lanczos might not see.
  const couplingIn = (k: number, other: number): Interval => {
    const [lower, upper] = scoped(() => spectrumIn(k, through(k, other)));
    return [sizes[k] > sizes[other] ? 0 : lower, upper];
  };
  const diagonal = sizes.map((_, k) => spectrumIn(k, own(k)));
  const coupling = sizes
    .slice(1)
    .map((_, k) => (largerLastBlock && k === 1 ? couplingIn(1, 2) : couplingIn(k + 1, k)));
  const schur = sizes.map((_, k): Interval => {
    if (k === 0) return diagonal[0];
    return scoped(() => spectrumIn(k, sum(...[through(k, k - 1), own(k)].filter((term) => term !== null))));
  });
  return {
    estimate: steps !== undefined,
    sizes,
    indicators: { diagonal, coupling, schur },
    spectrum: extremeEigenvalues(scaled(signs[0], matrix), operator, steps),
    largerLastBlock,
  };
}
