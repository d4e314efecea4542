// The control method sqp.
import { sqp } from '../../numerics/control/methods/reaction/sqp.js';
import { stackSteps } from '../../numerics/control/problems/evolution.js';
import { assess } from '../../numerics/control/problems/reaction/optimality.js';
import {
  diffusionStep,
  type ReactionDiffusion,
  unknownCount,
} from '../../numerics/control/problems/reaction/problem.js';
import type { Ending } from '../../numerics/control/shared/monitor.js';
import { copy, largest } from '../../numerics/kernels/vector.js';
import { scoped } from '../../runtime/arena.js';
import type { AnySpec } from '../../schema/nested.js';
import { sweepChoice } from './factorise-or-iterate.js';
import {
  choice,
  type ControlFamily,
  type ControlMethodOf,
  type ControlTask,
  treatment,
  withSteps,
} from './family.js';
import { inverter } from './inner-solvers.js';
import { conflict } from './nodal.js';
import { reactionDiffusion } from './reacting-species.js';

type Spec = ControlMethodOf<'sqp'>;

/** Past three reaction times in the whole period, the preconditioner cannot ignore how the species act on each other. */
const STRONG_REACTION = 3;
const UZAWA_STEPS = { weak: 1, strong: 3 };
/** GMRES keeps as many vectors as fit in 512 MiB, within these limits. */
const BASIS = { bytes: 2 ** 29, fewest: 20, most: 300 };

function reactsStrongly({ species, steps, timeStep, initial, target }: ReactionDiffusion): boolean {
  const rate =
    Math.max(...species.map(({ reaction }) => Math.abs(reaction))) *
    Math.max(largest(initial), largest(target));
  return rate * steps * timeStep > STRONG_REACTION;
}

function blockChoices(spec: Spec, model: ReactionDiffusion): Partial<Spec> {
  const isStrong = reactsStrongly(model);
  const blockPreconditioner: AnySpec =
    spec.blockPreconditioner ??
    (spec.blockSolver === 'coupled' ? { type: 'direct' } : scoped(() => sweepChoice(diffusionStep(model))));
  const together = isStrong && blockPreconditioner.type === 'direct' && !spec.uzawaSteps;
  const { blockSolver = together ? 'coupled' : 'uzawa' } = spec;
  if (blockSolver === 'uzawa')
    return {
      blockSolver,
      blockPreconditioner,
      uzawaSteps: spec.uzawaSteps ?? UZAWA_STEPS[isStrong ? 'strong' : 'weak'],
    };
  if (spec.uzawaSteps) refuse('uzawaSteps', 'does not go with the blockSolver coupled. Leave one out');
  return { blockSolver, blockPreconditioner };
}

function refuse(option: string, reason: string): never {
  throw conflict(`method.${option} ${reason}.`);
}

function fill(spec: Spec, model: ReactionDiffusion): Spec {
  const { activeSets, safeguard = activeSets === 'nested' } = spec;
  if (safeguard && activeSets === 'merged') refuse('safeguard', 'needs nested active sets. Leave one out');
  if (spec.innerStart === 'zero' && model.controlBounds && !spec.penalty)
    refuse('innerStart', 'can be zero under bounds only with a penalty. Give one, or leave it out');
  const fitting = Math.floor(BASIS.bytes / (8 * unknownCount(model)));
  const { restart = Math.max(BASIS.fewest, Math.min(BASIS.most, fitting)) } = spec;
  return { ...spec, safeguard, restart, ...blockChoices(spec, model) };
}

function solve(model: ReactionDiffusion, spec: Spec, task: ControlTask): Ending | undefined {
  const { monitor, details } = task;
  const penalty = model.controlBounds && spec.penalty ? 1 / spec.penalty : Infinity;
  details.unknowns = unknownCount(model);
  if (model.controlBounds) details.solved = penalty < Infinity ? 'penalised' : 'bounded';
  if (penalty < Infinity) {
    monitor.judgeBy((point) => assess(model, point, penalty));
    task.warn(
      'The status, objective and optimality are those of the penalised problem, whose control passes its bounds by ' +
        'boundViolation. Leave out method.penalty to meet them.',
    );
  }
  // At zero the reaction has no derivative, so a first step from there would not know of it.
  if (spec.safeguard && !task.given.state)
    scoped(() =>
      copy(
        stackSteps(model.steps, 2 * model.nodes, () => model.initial),
        task.point.state,
      ),
    );
  const options = {
    ...spec,
    penalty,
    safeguard: spec.safeguard!,
    restart: spec.restart!,
    blockSolver: spec.blockSolver!,
    uzawaSteps: spec.uzawaSteps ?? 1,
    invert: inverter(spec.blockPreconditioner!, 'blockPreconditioner', task),
  };
  return sqp(model, options, withSteps(task));
}

export const reactionDiffusionFamily: ControlFamily = {
  problems: [reactionDiffusion],
  treatments: [treatment(reactionDiffusion, 'sqp', { treats: () => ['controlBounds'], fill, solve })],
  choices: [choice(reactionDiffusion, () => ({ type: 'sqp' }))],
};
