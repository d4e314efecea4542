// A complex block as a real one of twice the rows, for a preconditioner that is linear over the reals alone. A complex
// row holds the two parts of each column in turn; the real block has its real parts, and then its imaginary parts.
import { float64, scoped, workspace } from '../../runtime/arena.js';
import type { Solver } from '../monitor/solver.js';
import { type Apply, describe } from '../operators/algebra.js';
import { moveColumns } from '../operators/columns.js';
import type { Operator } from '../operators/operator.js';

/** Copies a block of `columns` columns into the layout `into`. */
export function regroup(into: 'real' | 'complex', columns: number, x: Float64Array, y: Float64Array): void {
  const moves = Array.from({ length: 2 * columns }, (_, paired) => {
    const apart = (paired % 2) * columns + (paired >> 1);
    return into === 'real' ? { from: paired, to: apart } : { from: apart, to: paired };
  });
  moveColumns('real', x.length / moves.length, x, y, moves);
}

/** A map of complex blocks as a real operator of twice the order. */
export function asReal(A: Operator): Operator {
  const [source, target] = [workspace(), workspace()];
  const through =
    (side: 'apply' | 'applyAdjoint'): Apply =>
    (x, y, columns = 1) => {
      if (columns === 1) return A[side](x, y);
      regroup('complex', columns, x, source(x.length));
      A[side](source(x.length), target(y.length), columns);
      regroup('real', columns, target(y.length), y);
    };
  return {
    ...describe(A),
    field: 'real',
    rows: 2 * A.rows,
    cols: 2 * A.cols,
    apply: through('apply'),
    applyAdjoint: through('applyAdjoint'),
  };
}

/** Gives complex tasks to a solver for `asReal(A)`. Stopping rules see single columns, which both layouts share. */
export function forComplexTasks(A: Operator, M: Operator, solver: Solver): Solver {
  return (task) =>
    scoped(() => {
      const { columns, stoppingRule: rule } = task;
      const [b, x] = [task.b, task.x].map((block) => {
        const real = float64(block.length);
        regroup('real', columns, block, real);
        return real;
      });
      const outcomes = solver({ ...task, b, x, stoppingRule: rule && ((seen) => rule({ ...seen, A, M })) });
      regroup('complex', columns, x, task.x);
      return outcomes;
    });
}
