// The control method interior-point.
import { InputError } from '../../data/errors.js';
import { controlProgram } from '../../numerics/control/methods/interior/control.js';
import { generalProgram } from '../../numerics/control/methods/interior/general.js';
import { type InteriorStep, iterateInterior } from '../../numerics/control/methods/interior/iterate.js';
import type { BarrierSolver, Program } from '../../numerics/control/methods/interior/program.js';
import { type AnyProblem, asEvolution, type Evolution } from '../../numerics/control/problems/evolution.js';
import { copyIterate, type Ending } from '../../numerics/control/shared/monitor.js';
import { scoped } from '../../runtime/arena.js';
import { ControlMethod } from '../../schema/control.js';
import { krylovOptions } from '../../schema/control/interior-point.js';
import type { Details } from '../../schema/job-options.js';
import { validate } from '../../schema/validate.js';
import { isFloating, systemFits } from './factorise-or-iterate.js';
import {
  choice,
  type ControlFamily,
  type ControlMethodOf,
  type ControlTask,
  type Feature,
  FEATURES,
  givenAmong,
  treatment,
} from './family.js';
import { barrierSolver, fillSolver } from './interior-solvers.js';
import { linearQuadratic } from './linear-quadratic.js';
import { conflict } from './nodal.js';
import { quadraticProgram } from './quadratic-program.js';
import { timeDependent } from './time-dependent.js';

type Spec = ControlMethodOf<'interior-point'>;

const PAPER_CENTRING = 0.1;

const treats = ({ preconditioner }: Spec): Feature[] =>
  (Object.keys(FEATURES) as Feature[]).filter(
    (feature) =>
      feature !== 'placement' || preconditioner === 'direct' || preconditioner === 'reduced-hessian',
  );

const fillPath = (spec: Spec): Spec =>
  spec.stoppingRule === 'centrality' ? { centring: PAPER_CENTRING, ...spec } : spec;

const fillControl = (spec: Spec, problem: Evolution): Spec => fillSolver(fillPath(spec), problem);

function fillGeneral(spec: Spec): Spec {
  const { preconditioner = 'direct' } = spec;
  const option = preconditioner === 'direct' ? givenAmong(krylovOptions, spec) : 'preconditioner';
  if (!option) return { ...fillPath(spec), preconditioner };
  throw conflict(
    `method.${option} needs a control problem: a quadratic program is solved by factorisations. Leave it out.`,
  );
}

function solve(program: Program, solver: BarrierSolver, spec: Spec, task: ControlTask): Ending | undefined {
  const { point, given, monitor, details } = task;
  const steps: InteriorStep[] = (details.steps = []);
  const from = Object.values(given).some(Boolean) ? point : undefined;
  try {
    return iterateInterior(program, solver, spec, { monitor, steps, from });
  } finally {
    details.gap = steps.findLast(({ gap }) => gap !== undefined)?.gap;
  }
}

function solveControl(problem: Evolution, spec: Spec, task: ControlTask): Ending | undefined {
  const program = controlProgram(problem);
  const ending = scoped(() => solve(program, barrierSolver(spec, problem, task), spec, task));
  if (
    spec.preconditioner !== 'reduced-hessian' ||
    !spec.polish ||
    task.monitor.finished ||
    !systemFits(problem)
  )
    return ending;
  task.warn('The reduced Hessian did not reach the tolerance, so the method began again with factors.');
  const direct = { ...spec, preconditioner: 'direct' } as const;
  return solve(program, barrierSolver(direct, problem, task), direct, { ...task, given: {} });
}

/** With its defaults, on behalf of another method that can go on should this one fail. A point that `isNear` is polished first. */
export function tryInteriorPoint(model: AnyProblem, cause: string, task: ControlTask, isNear = false): void {
  task.warn(`${cause} after ${task.monitor.iterations} steps, so interior-point took over.`);
  const details: Details = {};
  try {
    scoped(() => {
      const problem = asEvolution(model);
      const spec = fillControl(validate(ControlMethod, { type: 'interior-point' }) as Spec, problem);
      const point = copyIterate(task.monitor.best);
      solveControl(problem, spec, { ...task, point, given: isNear ? point : {}, details });
    });
  } catch (error) {
    if (!(error instanceof InputError) || error.code === 'infeasible') throw error;
  } finally {
    task.details.interiorSteps = details.steps;
  }
}

const needsBarrier = (model: AnyProblem): boolean =>
  model.stateBounds !== undefined || (!model.isDistributed && isFloating(asEvolution(model)));

export const interiorPointFamily: ControlFamily = {
  problems: [quadraticProgram, timeDependent],
  treatments: [
    treatment(linearQuadratic, 'interior-point', {
      treats,
      fill: (spec, model) => fillControl(spec, asEvolution(model)),
      solve: (model, spec, task) => solveControl(asEvolution(model), spec, task),
    }),
    treatment(timeDependent, 'interior-point', { treats, fill: fillControl, solve: solveControl }),
    treatment(quadraticProgram, 'interior-point', {
      treats,
      fill: fillGeneral,
      solve(model, spec, task) {
        const { program, solver } = generalProgram(model);
        return solve(program, solver, spec, task);
      },
    }),
  ],
  choices: [
    choice(linearQuadratic, ({ model }) => (needsBarrier(model) ? { type: 'interior-point' } : undefined)),
    choice(quadraticProgram, () => ({ type: 'interior-point' })),
    choice(timeDependent, ({ model }) =>
      model.isDistributed || needsBarrier(model) ? { type: 'interior-point' } : undefined,
    ),
  ],
};
