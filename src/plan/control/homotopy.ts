// The method sequential-homotopy for the problems that it treats, and its coarse-to-fine starts.
import { InputError } from '../../data/errors.js';
import { directStepper } from '../../numerics/control/kkt/homotopy-direct.js';
import { makeFeasible } from '../../numerics/control/methods/homotopy/feasible-start.js';
import {
  followHomotopy,
  type HomotopyRun,
  type Trial,
} from '../../numerics/control/methods/homotopy/loop.js';
import { clip } from '../../numerics/control/problems/linear-quadratic.js';
import { quadraticAsProgram } from '../../numerics/control/problems/nonlinear/quadratic.js';
import { linearTracking } from '../../numerics/control/problems/nonlinear/tracking.js';
import { refineOnBox } from '../../numerics/control/shared/box-transfer.js';
import { ControlMonitor, type Ending, type Iterate } from '../../numerics/control/shared/monitor.js';
import { scoped } from '../../runtime/arena.js';
import { asSetup, inLoop } from '../../runtime/supervision.js';
import type { WarmStartSpec } from '../../schema/control.js';
import { AUGMENTATION } from '../../schema/control/homotopy.js';
import { choice, type ControlFamily, type ControlTask, type ProblemType, treatment } from './family.js';
import {
  defaultInnerSolver,
  type HomotopySpec,
  trackingStepper,
  withInnerSolver,
} from './homotopy-solvers.js';
import { stiffnessSolve } from './inner-solvers.js';
import { linearQuadratic, type LinearQuadraticModel } from './linear-quadratic.js';
import { quadraticProgram } from './quadratic-program.js';
import { quasilinear, type QuasilinearModel } from './quasilinear.js';

type Model = LinearQuadraticModel | QuasilinearModel;

/** Along each axis of the coarsest level. */
const FEWEST_CELLS = 2;
/** A coarse level only has to come closer to its optimum than that is to the next level's. */
const COARSE_TOLERANCE = 1e-3;
/** In nodes: from where on coarse levels repay their trials, and how far down they need to go. */
const [LEVELS_FROM, COARSEST_NODES] = [3000, 1000];

/** How many levels the problem can be posed on. */
function mostLevels(spec: Model['spec']): number {
  const { domain, target, source, controlBounds } = spec;
  const hasVectors = [target, source, controlBounds?.lower, controlBounds?.upper].some(
    (field) => typeof field === 'object',
  );
  const namesNodes = spec.type === 'linear-quadratic' && (spec.fixed ?? spec.targetLoad);
  if (domain?.type !== 'box' || hasVectors || namesNodes) return 1;
  let levels = 1;
  while (domain.cells.every((cells) => cells % 2 ** levels === 0 && cells >= FEWEST_CELLS * 2 ** levels))
    levels++;
  return levels;
}

/** For `auto`: down to a mesh that costs next to nothing. */
function worthwhileLevels({ spec, M }: QuasilinearModel): number {
  if (spec.domain.type !== 'box' || M.rows < LEVELS_FROM) return 1;
  const halvings = Math.log2(M.rows / COARSEST_NODES) / spec.domain.cells.length;
  return Math.min(mostLevels(spec), 1 + Math.round(halvings));
}

function fill(
  spec: HomotopySpec,
  { spec: problem, discretisation: { operators, space } }: Model,
): HomotopySpec {
  const { levels } = spec;
  const most = mostLevels(problem);
  if (levels > most) {
    throw new InputError(
      'conflicting-options',
      `method.levels is ${levels}, but this problem allows ${most}: levels need a box whose cells can be halved, and formulas. Lower it, or send a start.`,
    );
  }
  const { augmentation = space.mesh?.dimension === 3 ? AUGMENTATION.inSpace : AUGMENTATION.usual } = spec;
  const asksForBlocks = spec.schurPreconditioner ?? spec.matchingPreconditioner;
  const innerSolver =
    spec.innerSolver ??
    (asksForBlocks
      ? 'decomposition-free'
      : operators.B === operators.M
        ? defaultInnerSolver(operators.K)
        : 'direct');
  return withInnerSolver({ ...spec, augmentation }, innerSolver);
}

/** What a level begins with. */
interface Start {
  arrays: WarmStartSpec;
  lambda: number;
}

/** Goes on from `run.point`, which holds the arrays of `start`. */
function follow(
  model: Model,
  spec: HomotopySpec,
  start: Start,
  task: ControlTask,
  run: HomotopyRun,
): Ending | undefined {
  const isNonlinear = 'energy' in model;
  if (isNonlinear && start.arrays.control) {
    makeFeasible(model, run.point, stiffnessSolve(task));
    run.monitor.offer(run.point);
    if (run.monitor.converged) return undefined;
  }
  const stepper = asSetup(() => trackingStepper(isNonlinear ? model : linearTracking(model), spec, task));
  return followHomotopy(stepper, { ...spec, initialLambda: start.lambda }, run);
}

/** Solves on the box with so many cells, and returns the start for the box that is twice as fine. */
function solveCoarse(
  { spec: problem }: Model,
  cells: number[],
  start: Start,
  spec: HomotopySpec,
  task: ControlTask,
): Start {
  const type: ProblemType<Model> = problem.type === 'quasilinear' ? quasilinear : linearQuadratic;
  const posed = asSetup(() => type.pose({ ...problem, domain: { ...problem.domain, cells } } as never, task));
  const point = posed.start(start.arrays);
  const monitor = new ControlMonitor(posed.assess, point, COARSE_TOLERANCE, task.monitor.maxIterations);
  const trials: Trial[] = [];
  ((task.details.coarseLevels ??= []) as object[]).push({ cells, trials });
  if (!monitor.finished)
    inLoop({ phase: 'coarse-level', cells }, () =>
      follow(posed.model, spec, start, task, { point, monitor, trials }),
    );
  const { arrays } = posed.present(monitor.best);
  const last = trials.at(-1)?.lambda ?? start.lambda;
  return {
    arrays: Object.fromEntries(
      Object.entries(arrays).map(([name, { data }]) => [name, refineOnBox(data, cells)]),
    ),
    // The finer mesh has details of its own, for which the last steps of this one are too long.
    lambda: Math.sqrt(spec.initialLambda * last),
  };
}

function solve(model: Model, spec: HomotopySpec, task: ControlTask): Ending | undefined {
  const { point, given, monitor, details } = task;
  const { spec: problem, discretisation: nodes, controlBounds } = model;
  const trials: Trial[] = (details.trials = []);
  let start: Start = { arrays: given, lambda: spec.initialLambda };
  if (spec.levels === 1 || problem.domain?.type !== 'box' || Object.values(given).some(Boolean))
    return follow(model, spec, start, task, { point, monitor, trials });
  for (let level = spec.levels - 1; level > 0; level--) {
    const cells = problem.domain.cells.map((count) => count / 2 ** level);
    start = scoped(() => solveCoarse(model, cells, start, spec, task));
  }
  for (const [name, values] of Object.entries(start.arrays as Iterate)) {
    const target = point[name as keyof Iterate];
    target.set(values.length === target.length ? values : nodes.restrict(values));
  }
  point.control.forEach((value, i) => (point.control[i] = clip(value, controlBounds, i)));
  return follow(model, spec, start, task, { point, monitor, trials });
}

function fillQuadratic(spec: HomotopySpec): HomotopySpec {
  const { innerSolver = 'direct', levels, augmentation = AUGMENTATION.usual } = spec;
  if (innerSolver === 'direct' && levels === 1)
    return withInnerSolver({ ...spec, augmentation }, innerSolver);
  throw new InputError(
    'conflicting-options',
    'A quadratic program has no mesh and no split into control and state. Leave out method.innerSolver and method.levels.',
  );
}

export const homotopyFamily: ControlFamily = {
  problems: [quasilinear],
  treatments: [
    treatment(quasilinear, 'sequential-homotopy', { treats: () => ['controlBounds'], fill, solve }),
    treatment(linearQuadratic, 'sequential-homotopy', {
      treats: ({ innerSolver }) => [
        'controlBounds',
        'consistentMass',
        ...(innerSolver === 'direct' ? ['controlMatrix' as const] : []),
      ],
      fill,
      solve,
    }),
    treatment(quadraticProgram, 'sequential-homotopy', {
      treats: () => [],
      fill: fillQuadratic,
      solve(model, spec, { point, monitor, details }) {
        const trials: Trial[] = (details.trials = []);
        const stepper = directStepper(quadraticAsProgram(model), spec.augmentation!);
        return followHomotopy(stepper, spec, { point, monitor, trials });
      },
    }),
  ],
  choices: [
    choice(quasilinear, ({ model }) => ({ type: 'sequential-homotopy', levels: worthwhileLevels(model) })),
  ],
};
