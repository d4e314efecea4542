// The control method presb, for every problem type without bounds.
import { InputError } from '../../data/errors.js';
import { balancedMatrix, type LinearStage, solveInRounds } from '../../numerics/control/methods/balanced.js';
import { pressureSchurInverse, separatePressure } from '../../numerics/control/methods/flow-pressure.js';
import type { EqualityProblem } from '../../numerics/control/problems/equality.js';
import type { FlowModel } from '../../numerics/control/problems/flow.js';
import type { Iterate } from '../../numerics/control/shared/monitor.js';
import { asSetup } from '../../runtime/supervision.js';
import type { AnySpec } from '../../schema/nested.js';
import { accurateInverse } from '../preconditioners/presb.js';
import { pressureChoice } from './factorise-or-iterate.js';
import {
  choice,
  type ControlContext,
  type ControlFamily,
  type ControlMethodOf,
  treatment,
  type Treatment,
  withSteps,
} from './family.js';
import { flow } from './flow.js';
import { linearQuadratic } from './linear-quadratic.js';
import { conflict } from './nodal.js';
import { timePeriodic } from './periodic.js';

type Spec = ControlMethodOf<'presb'>;

const presbOf = ({ variant, inner }: Spec): AnySpec => ({
  type: 'presb',
  variant,
  inner,
  form: 'two-by-two',
  balance: 1,
});

/** PRESB on the whole system. Under a divergence constraint, each of its inner solves is then one of Oseen. */
function wholeSystem(problem: EqualityProblem, spec: Spec, { builder }: ControlContext): LinearStage {
  const plan = builder(balancedMatrix(problem)).plan(spec.outer, presbOf(spec));
  return {
    order: problem.D ? ['y', 'q1', 'z', 'q2'] : ['y', 'z'],
    solve: (task) => plan.solve(task).outcomes[0],
  };
}

function flowStage(model: FlowModel, spec: Spec, context: ControlContext): LinearStage {
  if (spec.pressure === 'nested') return wholeSystem(model, spec, context);
  if (!model.pressureMass || !model.pressureStiffness)
    throw new InputError(
      'invalid-request',
      `method.pressure ${spec.pressure} needs problem.pressureMass and problem.pressureStiffness. Send both, or use nested.`,
    );
  const V = balancedMatrix({ ...model, D: undefined });
  const builder = context.builder(V);
  const schur = pressureSchurInverse(model, (A) => accurateInverse(A, spec.inner, builder).operator);
  return separatePressure(model, spec.pressure!, {
    V,
    schur,
    presb: builder.preconditioner(presbOf(spec)).operator,
  });
}

function solveBy<Model extends EqualityProblem, Point extends Iterate>(
  stageOf: (model: Model, spec: Spec, context: ControlContext) => LinearStage,
): Treatment<Model, Point, Spec>['solve'] {
  return (model, spec, task) => {
    if (spec.pressure && !model.D) throw conflict('method.pressure is for a flow. Leave it out.');
    const stage = asSetup(() => stageOf(model, spec, task));
    const tolerance = spec.linearTolerance ?? task.monitor.tolerance / 10;
    return solveInRounds(model, stage, tolerance, withSteps(task, 'linearSteps'));
  };
}

const atOnce: Treatment<EqualityProblem, Iterate, Spec> = {
  treats: () => ['consistentMass'],
  solve: solveBy(wholeSystem),
};

export const periodicAndFlowFamily: ControlFamily = {
  problems: [timePeriodic, flow],
  treatments: [
    treatment(linearQuadratic, 'presb', atOnce),
    treatment(timePeriodic, 'presb', atOnce),
    treatment(flow, 'presb', {
      treats: () => [],
      fill: (spec, model) => ({ ...spec, pressure: spec.pressure ?? pressureChoice(model) }),
      solve: solveBy(flowStage),
    }),
  ],
  choices: [choice(timePeriodic, () => ({ type: 'presb' })), choice(flow, () => ({ type: 'presb' }))],
};
