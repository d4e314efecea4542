// Runs a block recurrence and has the last word on each column: every verdict rests on a recomputed residual.
import { widthOf } from '../../data/scalar.js';
import { scoped } from '../../runtime/arena.js';
import { inLoop, reportStep } from '../../runtime/supervision.js';
import { Columns, isZero, moveColumns } from '../operators/columns.js';
import type { Operator } from '../operators/operator.js';
import type { BlockRecurrence } from './block-recurrence.js';
import { BlockRun, type RunSetting } from './block-run.js';
import { ZERO_COLUMN } from './column-progress.js';
import { startSolve } from './per-solve.js';
import { zeroOutcome } from './residual-history.js';
import type { Outcome, Solver, SolveTask } from './solver.js';
import { WatchedColumn } from './watched-column.js';

/** The maximum size of a block, in doubles; panels narrow to fit it. A method stores about a dozen blocks. */
const LARGEST_BLOCK = 2 ** 23;

/** The columns that share a run are those of a panel that are still open. */
function solvePanel(setting: RunSetting, M: Operator, method: BlockRecurrence, panel: WatchedColumn[]): void {
  for (const column of panel) column.adoptRule(M);
  for (let open = panel, restarts = 0; open.length > 0; open = open.filter((column) => column.isOpen)) {
    if (scoped(() => new BlockRun(setting, open, restarts).perform(method))) restarts++;
  }
}

function solveAll(
  A: Operator,
  M: Operator,
  method: BlockRecurrence,
  width: number,
  task: SolveTask,
): Outcome[] {
  const algebra = new Columns(A.field, task.columns);
  const columns = algebra
    .norms(task.b)
    .map((size, j) => (size === 0 ? undefined : new WatchedColumn(A, task, j, size)));
  const zeros = columns.flatMap((column, j) => (column ? [] : [{ from: j, to: j }]));
  moveColumns(A.field, A.rows, task.b, task.x, zeros);

  let steps = 0;
  const report = (): void => {
    const figures = columns.map((column) => column?.progress() ?? ZERO_COLUMN);
    reportStep(steps, Math.max(...figures.map(({ residual }) => residual)), { columns: figures });
  };
  const onStep = (): void => {
    steps++;
    report();
  };
  const setting = { A, task, isGuessed: !isZero(task.x), onStep };
  const watched = columns.filter((column) => column !== undefined);
  for (let first = 0; first < watched.length; first += width)
    scoped(() => solvePanel(setting, M, method, watched.slice(first, first + width)));
  report();
  return columns.map((column) => column?.outcome() ?? zeroOutcome());
}

/** Solves up to `panelWidth` columns at a time with one recurrence. Some stopping rules use its preconditioner M. */
export function checkedBlockSolver(
  A: Operator,
  M: Operator,
  method: BlockRecurrence,
  panelWidth: number,
): Solver {
  const fitting = Math.max(1, Math.floor(LARGEST_BLOCK / (widthOf(A.field) * A.rows)));
  const width = Math.min(panelWidth, fitting, A.rows);
  return (task) => {
    startSolve();
    return scoped(() => inLoop({}, () => solveAll(A, M, method, width, task), true));
  };
}
