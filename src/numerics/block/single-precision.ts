// A preconditioner need not be exact. In single precision a block has half the bytes, and SIMD takes twice the columns.
import { workspace } from '../../runtime/arena.js';
import type { BlockMonitor, BlockRecurrence } from '../monitor/block-recurrence.js';
import { type Apply, describe } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** With fewer columns most lanes would be padding. */
const LEAST_COLUMNS = 3;
/** A solve that takes more may be held up by the rounding, and goes on in double precision. */
export const MOST_APPLICATIONS = 100;

const packedForms = new WeakMap<Operator, Apply>();

/**
 * A packed block holds real columns as floats, padded to a multiple of four. It travels as a block of doubles, and so
 * has half as many `columns`. `apply` is M on such blocks.
 */
export function offerPacked(M: Operator, apply: Apply): void {
  packedForms.set(M, apply);
}

/** M on packed blocks, if it offers that and the run is one that gains by it. A run after a halt gets M itself. */
export function packedFormFor(M: Operator, { restarts, columns }: BlockMonitor): Apply | undefined {
  return restarts === 0 && columns.length >= LEAST_COLUMNS ? packedForms.get(M) : undefined;
}

/** The `columns` of the packed block that holds the given number of columns. */
export const packedColumns = (count: number): number => 2 * Math.ceil(count / 4);

export function convert(
  kernel: 'packColumns' | 'unpackColumns',
  rows: number,
  doubles: Float64Array,
  floats: Float64Array,
): void {
  const [x, y] = kernel === 'packColumns' ? [doubles, floats] : [floats, doubles];
  const shape = [doubles.length / rows, (2 * floats.length) / rows] as const;
  kernels[kernel](...shape, x, y);
}

/** A square map of ordinary blocks, for packed ones. */
export function onPacked(apply: Apply): Apply {
  const [source, target] = [workspace(), workspace()];
  return (x, y, columns = 1) => {
    const [rows, length] = [x.length / columns, 2 * x.length];
    convert('unpackColumns', rows, source(length), x);
    apply(source(length), target(length), 2 * columns);
    convert('packColumns', rows, target(length), y);
  };
}

/** A square map of packed blocks, for ordinary ones. */
function throughPacked(apply: Apply): Apply {
  const [source, target] = [workspace(), workspace()];
  return (x, y, columns = 1) => {
    const rows = x.length / columns;
    const length = rows * packedColumns(columns);
    convert('packColumns', rows, x, source(length));
    apply(source(length), target(length), packedColumns(columns));
    convert('unpackColumns', rows, y, target(length));
  };
}

/**
 * Binds a method to M in single precision, if M offers that. The method must update X and R with the same
 * preconditioned vectors, so that the rounding costs no accuracy. After a halt it starts afresh with M itself.
 */
export function withPackedPreconditioner(
  M: Operator,
  bind: (M: Operator) => BlockRecurrence,
): BlockRecurrence {
  const packed = packedForms.get(M);
  if (!packed) return bind(M);
  const rough = throughPacked(packed);
  let applicationsLeft = 0;
  const method = bind({
    ...describe(M),
    apply: (x, y, columns) => (applicationsLeft-- > 0 ? rough(x, y, columns) : M.apply(x, y, columns)),
    applyAdjoint: M.applyAdjoint.bind(M),
  });
  return {
    run(x, r, monitor) {
      const isRough = packedFormFor(M, monitor) !== undefined;
      applicationsLeft = isRough ? MOST_APPLICATIONS : 0;
      const halt = method.run(x, r, monitor);
      return halt?.status === 'breakdown' && isRough ? { ...halt, recoverable: true } : halt;
    },
  };
}
