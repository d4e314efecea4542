// Changes to a block method that leave its recurrence as it is.
import { clear, copy, norm } from '../kernels/vector.js';
import type { BlockHalt, BlockMonitor, BlockRecurrence } from '../monitor/block-recurrence.js';
import { applyAdd, type Operator, residual } from '../operators/operator.js';
import { blockPool } from './pool.js';
import { columnSizes } from './small.js';
import { Tall } from './tall.js';

function changed(monitor: BlockMonitor, changes: Pick<BlockMonitor, 'targets' | 'step'>): BlockMonitor {
  const { columns, restarts, tolerance } = monitor;
  return { columns, restarts, tolerance, ...changes };
}

/** Factors R = Q C, solves A Y = Q, and adds Y C to X. The norms that it reports are bounds from above. */
export function orthonormalized(A: Operator, method: BlockRecurrence): BlockRecurrence {
  const pool = blockPool(A, 2);
  return {
    run(x, r, monitor) {
      const count = monitor.columns.length;
      const [y, guess] = pool(count);
      copy(x, guess);
      const tall = new Tall(A.field, A.rows, count);
      const C = tall.orthonormalize(r, y);
      const weights = monitor.columns.map((_, j) => columnSizes(C, j));
      const bounds = (norms: readonly number[]): number[] =>
        weights.map((column) => column.reduce((sum, weight, i) => sum + weight * norms[i], 0));
      const starts = bounds(weights.map(() => 1));
      const target = Math.min(...monitor.targets.map((value, j) => value / starts[j]));
      const flush = (): void => tall.multiply(y, C, x, guess);
      const step: BlockMonitor['step'] = (norms) =>
        monitor.step(bounds(norms), { flush }) || norms.every((size) => size <= target);
      clear(y);
      try {
        const halt = method.run(y, r, changed(monitor, { targets: starts.map(() => target), step }));
        return halt && { ...halt, column: undefined };
      } finally {
        flush();
      }
    },
  };
}

/** Leaves right-hand sides that are dependent, on which `plain` would break down at once, to `robust`. */
export function unlessDependent(
  A: Operator,
  plain: BlockRecurrence,
  robust: () => BlockRecurrence,
): BlockRecurrence {
  let method = plain;
  return {
    run(x, r, monitor) {
      if (monitor.restarts === 0)
        method = new Tall(A.field, A.rows, monitor.columns.length).lacksRank(r) ? robust() : plain;
      return method.run(x, r, monitor);
    },
  };
}

const FROBENIUS_MET: BlockHalt = {
  status: 'stagnated',
  diagnosis:
    'The block as a whole met the Frobenius test, which ended the solve before this column met the tolerance. ' +
    'Leave out stopping to solve every column.',
};

/** Ends the solve as soon as ||R||_F <= tolerance ||R0||_F, if the recomputed residual bears that out. */
export function stoppedByFrobeniusNorm(A: Operator, method: BlockRecurrence): BlockRecurrence {
  const pool = blockPool(A, 1);
  return {
    run(x, r, monitor) {
      const count = monitor.columns.length;
      const [b] = pool(count);
      applyAdd(A, 1, x, r, b, count);
      const goal = monitor.tolerance * norm(r);
      let isClaimed = false;
      const step: BlockMonitor['step'] = (norms, details) => {
        isClaimed = Math.hypot(...norms) <= goal;
        return monitor.step(norms, details) || isClaimed;
      };
      const halt = method.run(x, r, changed(monitor, { targets: monitor.targets, step }));
      if (!isClaimed) return halt;
      residual(A, b, x, r, count);
      return norm(r) <= goal ? FROBENIUS_MET : undefined;
    },
  };
}
