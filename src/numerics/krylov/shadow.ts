// What the methods built on BiCG share: shadow residuals, inner products and the reports of a breakdown.
import type { DenseArray } from '../../data/arrays.js';
import { Complex } from '../../data/scalar.js';
import { copy } from '../kernels/vector.js';
import type { BlockHalt, BlockMonitor } from '../monitor/block-recurrence.js';
import { moveColumns } from '../operators/columns.js';
import { RandomStream } from '../random.js';

/** A step that lengthens the residual by more is a division by rounding errors, and would wipe out x. */
export const LONGEST_STEP = 1e-3 / Number.EPSILON;
/** The cosine between a residual and its shadow at which the recurrence ends. */
export const LEAST_OVERLAP = Number.EPSILON ** 2;

export interface ShadowOptions {
  /** In the arena, with a column for each right-hand side. The first residual if absent. */
  shadow?: DenseArray;
}

/** After a breakdown or a failed claim, the shadow is random. */
export function chooseShadow(
  { shadow }: ShadowOptions,
  monitor: BlockMonitor,
  r: Float64Array,
  out: Float64Array,
): void {
  if (monitor.restarts > 0) new RandomStream(7919 * monitor.restarts).fillSigned(out);
  else if (!shadow) copy(r, out);
  else
    moveColumns(
      shadow.field,
      shadow.rows,
      shadow.data,
      out,
      monitor.columns.map((from, to) => ({ from, to })),
    );
}

export function breakdown(column?: number): BlockHalt {
  return {
    status: 'breakdown',
    diagnosis:
      'The recurrence broke down, also from fresh shadow residuals: the matrix is singular or far from definite. ' +
      'Use gmres, or leave the method to auto.',
    recoverable: true,
    column,
  };
}

export const SINGULAR_BLOCK: BlockHalt = {
  status: 'breakdown',
  diagnosis:
    'The block recurrence met a singular system for its coefficients: the residuals have become dependent, or the ' +
    'matrix is singular. Use the variant loop-interchanged, or leave the method to auto.',
  recoverable: true,
};

/** How the columns' own figures make the scalars of a recurrence. */
export interface Coupling {
  dots(own: Complex[]): Complex[];
  norms(own: number[]): number[];
  /** The columns that take no more steps. */
  frozen(norms: readonly number[], monitor: BlockMonitor): boolean[];
  /** The breakdown at the first column that `fails`, if there is one. */
  fault(frozen: readonly boolean[], fails: (column: number) => boolean): BlockHalt | undefined;
}

const firstFault = (frozen: readonly boolean[], fails: (column: number) => boolean): number =>
  frozen.findIndex((isFrozen, j) => !isFrozen && fails(j));

/** Loop-interchanged: each column has its own scalars. */
export const SEPARATE: Coupling = {
  dots: (own) => own,
  norms: (own) => own,
  frozen: (norms, { targets }) => norms.map((norm, j) => !(norm > targets[j])),
  fault(frozen, fails) {
    const column = firstFault(frozen, fails);
    return column < 0 ? undefined : breakdown(column);
  },
};

/** The block is one long vector. */
export const GLOBAL: Coupling = {
  dots: (own) => Array<Complex>(own.length).fill(own.reduce((sum, dot) => sum.plus(dot))),
  norms: (own) => Array<number>(own.length).fill(Math.hypot(...own)),
  frozen: (norms) => norms.map(() => false),
  fault: (frozen, fails) => (firstFault(frozen, fails) < 0 ? undefined : breakdown()),
};

/** a / b for each column, and zero for the frozen ones. */
export function quotients(
  a: readonly Complex[],
  b: readonly Complex[],
  frozen: readonly boolean[],
): Complex[] {
  return a.map((value, j) => (frozen[j] ? Complex.ZERO : value.over(b[j])));
}

export const negatives = (values: readonly Complex[]): Complex[] => values.map((value) => value.negated());
