// The outer loop of the interior point method: barrier steps until its rule is met, and then a polish.
import { InputError } from '../../../../data/errors.js';
import { float64From, scoped } from '../../../../runtime/arena.js';
import { largest } from '../../../kernels/vector.js';
import { assign, type ControlMonitor, type Ending, type Iterate } from '../../shared/monitor.js';
import { Barrier, type BarrierOptions } from './barrier.js';
import { Polish } from './polish.js';
import { type BarrierSolver, iterateOf, newPoint, type Program } from './program.js';

export interface InteriorOptions extends BarrierOptions {
  gapTolerance: number;
  primalTolerance?: number;
  dualTolerance?: number;
  polish: boolean;
}

export interface InteriorStep {
  kind: 'start' | 'barrier' | 'polish';
  innerIterations: number;
  objective: number;
  gap?: number;
}

interface InteriorTask {
  monitor: ControlMonitor;
  steps: InteriorStep[];
  /** A warm start. */
  from?: Iterate;
}

const POLISH_STEPS = 10;
/** After a polish that failed, the gap must fall to this share before the next. */
const RETRY = 1e-3;
/** An objective counts as at least this share of the first gap, since the optimal one may be 0. */
const LEAST_OBJECTIVE = 1e-14;
/** The method gives up after this many steps of which none gains this factor. */
const MAX_STALLED_STEPS = 12;
const GAIN = 0.9;

const STALLED: Ending = {
  status: 'stagnated',
  diagnosis:
    'The steps became too short before the equations were met. The constraints are probably infeasible, or leave no room: widen the bounds.',
};
const RULE_MET: Ending = {
  status: 'stagnated',
  diagnosis:
    'The stopping rule is met, but the optimality conditions do not yet hold to the tolerance. Turn method.polish on, or lower method.gapTolerance.',
};

/** Whether any figure is well below its lowest so far, which it then replaces. */
function gains(figures: number[], lowest: number[]): boolean {
  const gained = [...figures.keys()].filter((k) => figures[k] < GAIN * lowest[k]);
  for (const k of gained) lowest[k] = figures[k];
  return gained.length > 0;
}

/** A wrong guess of the active sets can fix more variables than the equations allow. That ends the polish, not the job. */
function unlessOverflow(step: () => number): number | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof InputError && error.code === 'overflow') return undefined;
    throw error;
  }
}

class InteriorRun {
  constructor(
    private readonly program: Program,
    private readonly solver: BarrierSolver,
    private readonly options: InteriorOptions,
    private readonly task: InteriorTask,
  ) {}

  /** The monitor alone would stop at an iterate whose gap is still wide. */
  private get isOutOfSteps(): boolean {
    return this.task.monitor.iterations >= this.task.monitor.maxIterations;
  }

  /** Returns whether it met the tolerance. It goes on while the sets settle, or the residual falls. */
  polish(start: Float64Array): boolean {
    const { monitor } = this.task;
    const polish = new Polish(this.program, this.solver, start);
    let [changes, residual] = [Infinity, Infinity];
    for (let count = 0; count < POLISH_STEPS && !this.isOutOfSteps; count++) {
      const iterations = unlessOverflow(() => polish.step());
      if (iterations === undefined) break;
      this.record('polish', iterations, polish.point);
      if (monitor.residual <= monitor.tolerance && (polish.changes === 0 || count > 0)) return true;
      if (!(polish.changes < changes || monitor.residual < residual / 2)) break;
      [changes, residual] = [polish.changes, monitor.residual];
    }
    return false;
  }

  followPath(): Ending | undefined {
    const { options } = this;
    const { monitor } = this.task;
    const barrier = new Barrier(this.program, this.solver, options);
    const { point, pairs } = barrier;
    const startSteps = barrier.begin();
    if (options.firstIterate === 'scaled') this.record('start', startSteps, point, pairs.gap());
    const floor = LEAST_OBJECTIVE * pairs.gap();
    const lowest = [Infinity, Infinity, Infinity];
    for (let stalled = 0, polishAt = Infinity; stalled < MAX_STALLED_STEPS; stalled++) {
      if (this.isOutOfSteps) return undefined;
      const [iterations, gap] = [barrier.advance(), pairs.gap()];
      if (!Number.isFinite(gap) || !point.every(Number.isFinite)) break;
      const objective = this.record('barrier', iterations, point, gap);
      const isMet = this.meetsRule(barrier, Math.max(Math.abs(objective), floor));
      if (isMet && !options.polish) return RULE_MET;
      if (isMet && gap <= polishAt) {
        polishAt = RETRY * gap;
        if ((pairs.count > 0 && scoped(() => this.polishFrom(barrier))) || monitor.converged)
          return undefined;
      }
      const figures = [monitor.residual];
      if (!isMet)
        figures.push(
          Math.max(gap, floor * Number.EPSILON),
          Math.max(barrier.infeasibleShare, Number.EPSILON),
        );
      if (gains(figures, lowest)) stalled = 0;
    }
    return barrier.infeasibleShare > options.gapTolerance ? STALLED : undefined;
  }

  private polishFrom({ point, pairs }: Barrier): boolean {
    const start = float64From(point);
    pairs.snap(start);
    return this.polish(start);
  }

  private meetsRule(barrier: Barrier, objective: number): boolean {
    const { stoppingRule, gapTolerance, primalTolerance, dualTolerance } = this.options;
    const { pairs, mu, infeasibleShare } = barrier;
    const { primal, dual } = barrier.infeasibility();
    const isSmall = (size: number, tolerance?: number): boolean =>
      tolerance === undefined ? infeasibleShare <= gapTolerance : size <= tolerance;
    const figure =
      stoppingRule === 'gap' ? pairs.gap() && pairs.gap() / objective : pairs.distanceFromPath(mu);
    return figure <= gapTolerance && isSmall(primal, primalTolerance) && isSmall(dual, dualTolerance);
  }

  /** Returns the objective. */
  private record(
    kind: InteriorStep['kind'],
    innerIterations: number,
    point: Float64Array,
    gap?: number,
  ): number {
    const iterate = iterateOf(this.program, point);
    const step = { kind, innerIterations, objective: this.program.objective(iterate), gap };
    if (Number.isFinite(step.objective + (gap ?? 0))) this.task.steps.push(step);
    this.task.monitor.step(iterate, Number.isFinite(gap) ? { kind, gap } : { kind });
    return step.objective;
  }
}

/** No matrix with an entry that is not finite may reach a factorisation. */
function withinRange(solver: BarrierSolver): BarrierSolver {
  const setUp: BarrierSolver['setUp'] = (system) => {
    if (largest(system.D) < Infinity) return solver.setUp(system);
    throw new InputError(
      'overflow',
      'The barrier is beyond the range of double precision. Scale the data and the bounds towards 1.',
    );
  };
  return { ...solver, setUp };
}

/** A warm start is polished. It is no interior point, so if that fails the path is followed from its beginning. */
export function iterateInterior(
  program: Program,
  solver: BarrierSolver,
  options: InteriorOptions,
  task: InteriorTask,
): Ending | undefined {
  const run = new InteriorRun(program, withinRange(solver), options, task);
  const polishesStart = (from: Iterate): boolean => {
    const start = newPoint(program);
    assign(from, iterateOf(program, start));
    return run.polish(start);
  };
  const { from, monitor } = task;
  if (from && (scoped(() => polishesStart(from)) || monitor.finished)) return undefined;
  return run.followPath();
}
