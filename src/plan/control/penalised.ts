// The method moreau-yosida with a fixed penalty, and its nested iteration.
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
import type { Ending } from '../../numerics/control/shared/monitor.js';
import { prolonged } from '../../numerics/control/shared/transfer.js';
import { type ControlContext, type ControlMethodOf, type ControlTask, withSteps } from './family.js';
import { systemOptions } from './inner-solvers.js';
import { boxLevelCount, boxLevels, coarseToFine, type Level } from './levels.js';
import { linearQuadratic, type LinearQuadraticModel } from './linear-quadratic.js';
import { conflict, realMatrix } from './nodal.js';

type Spec = ControlMethodOf<'moreau-yosida'>;

const ON_A_KINK: Ending = {
  status: 'stagnated',
  diagnosis:
    'The active sets cycle: with a consistent mass matrix the penalty has a kink at each bound, on which the optimum can lie. ' +
    'Set problem.lumpMass, or use moreau-yosida without options.',
};

function levelsOf(
  { levels, coarseLevels }: Spec,
  { spec: problem }: LinearQuadraticModel,
  { sources }: ControlContext,
): Level<typeof problem>[] {
  if (coarseLevels && levels) throw conflict('method.levels does not go with coarseLevels. Leave one out.');
  if (coarseLevels)
    return coarseLevels.map(({ problem, prolongation }) => ({
      problem,
      prolong: (state) =>
        prolonged(realMatrix(prolongation, 'prolongation', sources, undefined, state.length), state),
    }));
  const count = levels ?? 1;
  if (count <= (problem.fixed ? 1 : boxLevelCount(problem.domain))) return boxLevels(problem, count);
  throw conflict(
    `method.levels is ${count}, which needs a box without fixed nodes whose cells are multiples of ${2 ** (count - 1)}, and at least ${2 ** count}. Lower it, or give coarseLevels.`,
  );
}

function iterate(model: LinearQuadraticModel, spec: Spec, task: ControlTask): Ending | undefined {
  const run = withSteps<ActiveSetStep>(task);
  task.monitor.judgeBy((point) => assessPenalised(model, spec.penalty!, point));
  return iterateActiveSets(
    model,
    penalisedConstraint(model, spec.penalty!),
    systemOptions(spec, model, task),
    run,
  );
}

export function solvePenalised(
  model: LinearQuadraticModel,
  spec: Spec,
  task: ControlTask,
): Ending | undefined {
  const { monitor, details } = task;
  const penalty = spec.penalty!;
  if (model.stateBounds) {
    task.warn(
      `This solves the penalised problem, whose state may pass its bounds by about the penalty of ${penalty}: see boundViolation. ` +
        'For the bounds to hold, use moreau-yosida without options, or auto.',
    );
  }
  details.steps = [];
  coarseToFine(task, {
    type: linearQuadratic,
    levels: levelsOf(spec, model, task),
    // A coarse level only has to find its sets.
    tolerance: Math.max(monitor.tolerance, spec.innerTolerance!),
    carried: ['state'],
    solve(level, own) {
      own.details.nodes = level.discretisation.count;
      iterate(level, spec, own);
    },
  });
  try {
    const ending = iterate(model, spec, task);
    return ending === CYCLING && !model.isLumped ? ON_A_KINK : ending;
  } finally {
    details.penalisedObjective =
      monitor.assess(monitor.best).objective + penaltyAt(model, penalty, monitor.best.state).term;
  }
}
