// Changes to a block method that leave its recurrence as it is.
import { clear } from '../kernels/vector.js';
import type { BlockHalt, BlockMonitor, BlockRecurrence } from '../monitor/block-recurrence.js';
import type { Operator } from '../operators/operator.js';
import { Columns } from './columns.js';
import { blockPool } from './pool.js';
import { columnSizes } from './small.js';
import { Tall } from './tall.js';

function changed(monitor: BlockMonitor, changes: Pick<BlockMonitor, 'targets' | 'step'>): BlockMonitor {
  const { columns, restarts, tolerance } = monitor;
  return { columns, restarts, tolerance, ...changes };
}

/** Factors R = Q C, solves A Y = Q, and adds Y C to X. The norms that it reports are bounds from above. */
export function orthonormalized(A: Operator, method: BlockRecurrence): BlockRecurrence {
  const pool = blockPool(A, 1);
  return {
    run(x, r, monitor) {
      const count = monitor.columns.length;
      const [y] = pool(count);
      const tall = new Tall(A.field, A.rows, count);
      const C = tall.orthonormalize(r, y);
      const weights = monitor.columns.map((_, j) => columnSizes(C, j));
      const bounds = (norms: readonly number[]): number[] =>
        weights.map((column) => column.reduce((sum, weight, i) => sum + weight * norms[i], 0));
      const starts = bounds(weights.map(() => 1));
      const target = Math.min(...monitor.targets.map((value, j) => value / starts[j]));
      const flush = (): void => {
        tall.add(y, C, x);
        clear(y);
      };
      const step: BlockMonitor['step'] = (norms) =>
        monitor.step(bounds(norms), { flush }) || norms.every((norm) => norm <= target);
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

const FROBENIUS_MET: BlockHalt = {
  status: 'stagnated',
  diagnosis:
    'The block as a whole met the Frobenius test, which ended the solve before this column met the tolerance. ' +
    'Leave out stopping to solve every column.',
};

/** Ends the solve as soon as ||R||_F <= tolerance ||R0||_F. */
export function stoppedByFrobeniusNorm(A: Operator, method: BlockRecurrence): BlockRecurrence {
  return {
    run(x, r, monitor) {
      const goal = monitor.tolerance * Math.hypot(...new Columns(A.field, monitor.columns.length).norms(r));
      let isMet = false;
      const step: BlockMonitor['step'] = (norms, details) => {
        isMet = Math.hypot(...norms) <= goal;
        return monitor.step(norms, details) || isMet;
      };
      const halt = method.run(x, r, changed(monitor, { targets: monitor.targets, step }));
      return isMet ? FROBENIUS_MET : halt;
    },
  };
}
