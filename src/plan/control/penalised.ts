// The method moreau-yosida with a fixed penalty, and its nested iteration.
import { shapeText } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import {
  type ActiveSetStep,
  CYCLING,
  iterateActiveSets,
} from '../../numerics/control/methods/active-sets.js';
import {
  assessPenalised,
  penalisedConstraint,
  penaltyAt,
} from '../../numerics/control/methods/moreau-yosida.js';
import { refineOnBox } from '../../numerics/control/shared/box-transfer.js';
import { ControlMonitor, type Ending, type Iterate } from '../../numerics/control/shared/monitor.js';
import { copy } from '../../numerics/kernels/vector.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { float64, float64From, scoped } from '../../runtime/arena.js';
import { asSetup, inLoop } from '../../runtime/supervision.js';
import { loadMatrix } from '../loader.js';
import type { ControlContext, ControlMethodOf, ControlTask } from './family.js';
import { systemOptions } from './inner-solvers.js';
import { linearQuadratic, type LinearQuadraticModel } from './linear-quadratic.js';
import { requireReal } from './nodal.js';

type Spec = ControlMethodOf<'moreau-yosida'>;

interface Level {
  problem: LinearQuadraticModel['spec'];
  /** From all its nodes to all those of the next level, outside the arena. */
  prolong(state: Float64Array): Float64Array;
}

const ON_A_KINK: Ending = {
  status: 'stagnated',
  diagnosis:
    'The active sets cycle: with a consistent mass matrix the penalty has a kink at each bound, on which the optimum can lie. ' +
    'Set problem.lumpMass, or use moreau-yosida without options.',
};

function boxLevels(problem: Level['problem'], count: number): Level[] {
  const { domain } = problem;
  if (count === 1) return [];
  if (
    domain?.type !== 'box' ||
    problem.fixed ||
    domain.cells.some((cells) => cells % 2 ** (count - 1) !== 0 || cells < 2 ** count)
  ) {
    throw new InputError(
      'conflicting-options',
      `method.levels is ${count}, which needs a box without fixed nodes whose cells are multiples of ${2 ** (count - 1)}, and at least ${2 ** count}. Lower it, or give coarseLevels.`,
    );
  }
  return Array.from({ length: count - 1 }, (_, k) => {
    const cells = domain.cells.map((fine) => fine / 2 ** (count - 1 - k));
    return {
      problem: { ...problem, domain: { ...domain, cells } },
      prolong: (state) => refineOnBox(state, cells),
    };
  });
}

function levelsOf(
  { levels, coarseLevels }: Spec,
  model: LinearQuadraticModel,
  { sources }: ControlContext,
): Level[] {
  if (!coarseLevels) return boxLevels(model.spec, levels ?? 1);
  if (levels)
    throw new InputError(
      'conflicting-options',
      'method.levels does not go with coarseLevels. Leave one out.',
    );
  return coarseLevels.map(({ problem, prolongation }) => ({
    problem,
    prolong(state) {
      const P = new SparseMatrix(loadMatrix(prolongation, 'prolongation', sources).csr);
      requireReal(P, 'prolongation');
      if (P.cols !== state.length)
        throw new InputError(
          'size-mismatch',
          `prolongation is ${shapeText(P)}. Give it a column for each of the level's ${state.length} nodes.`,
        );
      const fine = float64(P.rows);
      P.apply(float64From(state), fine);
      return fine.slice();
    },
  }));
}

function startFrom(
  state: Float64Array | undefined,
  { discretisation }: LinearQuadraticModel,
  point: Iterate,
): void {
  if (!state) return;
  const { count } = discretisation.read;
  if (state.length !== count)
    throw new InputError(
      'size-mismatch',
      `A prolongation of method.coarseLevels has ${state.length} rows, but the next level has ${count} nodes. Make them agree.`,
    );
  copy(discretisation.restrict(state), point.state);
}

function iterate(
  model: LinearQuadraticModel,
  spec: Spec,
  context: ControlContext,
  run: Parameters<typeof iterateActiveSets>[3],
): Ending | undefined {
  run.monitor.judgeBy((point) => assessPenalised(model, spec.penalty!, point));
  return iterateActiveSets(
    model,
    penalisedConstraint(model, spec.penalty!),
    systemOptions(spec, model, context),
    run,
  );
}

/** The state that the coarser levels hand up, if there are any. Each only has to find its sets. */
function nestedStart(model: LinearQuadraticModel, spec: Spec, task: ControlTask): Float64Array | undefined {
  const { tolerance, maxIterations } = task.monitor;
  const reports: { nodes: number; steps: ActiveSetStep[] }[] = [];
  const solveLevel = (below: Float64Array | undefined, { problem, prolong }: Level): Float64Array => {
    const posed = asSetup(() => linearQuadratic.pose(problem, task));
    const point = posed.start({});
    const monitor = new ControlMonitor(
      posed.assess,
      point,
      Math.max(tolerance, spec.innerTolerance!),
      maxIterations,
    );
    const report = { nodes: posed.model.discretisation.read.count, steps: [] };
    task.details.coarseLevels = (reports.push(report), reports);
    startFrom(below, posed.model, point);
    inLoop({ phase: 'coarse-level' }, () =>
      iterate(posed.model, spec, task, { point, monitor, steps: report.steps }),
    );
    return prolong(posed.present(monitor.best).arrays.state.data);
  };
  return levelsOf(spec, model, task).reduce<Float64Array | undefined>(
    (below, level, k) =>
      locating(`coarse level ${k} (of formulas, if it comes from method.levels)`, () =>
        scoped(() => solveLevel(below, level)),
      ),
    undefined,
  );
}

export function solvePenalised(
  model: LinearQuadraticModel,
  spec: Spec,
  task: ControlTask & { steps: ActiveSetStep[] },
): Ending | undefined {
  const { point, monitor, details } = task;
  const penalty = spec.penalty!;
  if (model.stateBounds) {
    task.warn(
      `This solves the penalised problem, whose state may pass its bounds by about the penalty of ${penalty}: see boundViolation. ` +
        'For the bounds to hold, use moreau-yosida without options, or auto.',
    );
  }
  startFrom(nestedStart(model, spec, task), model, point);
  try {
    const ending = iterate(model, spec, task, task);
    return ending === CYCLING && !model.isLumped ? ON_A_KINK : ending;
  } finally {
    details.penalisedObjective =
      monitor.assess(monitor.best).objective + penaltyAt(model, penalty, monitor.best.state).term;
  }
}
