// The control method presb, for every problem type without bounds.
import { InputError } from '../../data/errors.js';
import type { EqualityProblem } from '../../numerics/control/problems/equality.js';
import type { Ending, Iterate } from '../../numerics/control/shared/monitor.js';
import { asSetup, countInnerIterations, labelled } from '../../runtime/supervision.js';
import { choice, type ControlFamily, type ControlTask, type Treatment, treatment } from './family.js';
import { flow, type FlowModel } from './flow.js';
import { separatePressure } from './flow-pressure.js';
import { linearQuadratic } from './linear-quadratic.js';
import { timePeriodic } from './periodic.js';
import { BalancedVectors, type LinearStage, type PresbSpec, wholeSystem } from './presb-system.js';

const MOST_STEPS = 1000;
const TIGHTENING = 100;
/** Past so many velocities, factorising an Oseen matrix costs more than the further steps of the triangular form. */
const MOST_NESTED_VELOCITIES = 100_000;

/** Solves the linear system ever more tightly, since its residual is not quite that of the optimality conditions. */
function solveInRounds<Point extends Iterate>(
  problem: EqualityProblem,
  spec: PresbSpec,
  task: ControlTask<Point>,
  build: () => LinearStage,
): Ending | undefined {
  const { point, monitor, details } = task;
  const stage = asSetup(build);
  const vectors = new BalancedVectors(problem, stage.order, point);
  const steps: number[] = (details.linearSteps = []);
  for (let tolerance = spec.linearTolerance ?? monitor.tolerance / 10; ; tolerance /= TIGHTENING) {
    const linear = { b: vectors.b, x: vectors.x, columns: 1, tolerance, maxIterations: MOST_STEPS };
    const { status, iterations, diagnosis = '' } = labelled({ phase: 'linear' }, () => stage.solve(linear));
    steps.push(iterations);
    countInnerIterations(iterations);
    vectors.writeTo(point);
    if (monitor.step(point) || status === 'stagnated' || tolerance < Number.EPSILON) return undefined;
    if (status !== 'converged')
      return { status: 'stagnated', diagnosis: `The linear solve ended as ${status}. ${diagnosis}` };
  }
}

const atOnce: Treatment<EqualityProblem, Iterate, PresbSpec> = {
  treats: () => ['consistentMass'],
  solve(problem, spec, task) {
    if (spec.pressure)
      throw new InputError('conflicting-options', 'method.pressure is for a flow. Leave it out.');
    return solveInRounds(problem, spec, task, () => wholeSystem(problem, spec, task));
  },
};

function choosePressure({ K, pressureMass, pressureStiffness }: FlowModel): PresbSpec['pressure'] {
  return K.rows > MOST_NESTED_VELOCITIES && pressureMass && pressureStiffness ? 'triangular' : 'nested';
}

export const periodicAndFlowFamily: ControlFamily = {
  problems: [timePeriodic, flow],
  treatments: [
    treatment(linearQuadratic, 'presb', atOnce),
    treatment(timePeriodic, 'presb', atOnce),
    treatment(flow, 'presb', {
      treats: () => [],
      fill: (spec, model) => ({ ...spec, pressure: spec.pressure ?? choosePressure(model) }),
      solve: (model, spec, task) =>
        solveInRounds(model, spec, task, () =>
          (spec.pressure === 'nested' ? wholeSystem : separatePressure)(model, spec, task),
        ),
    }),
  ],
  choices: [choice(timePeriodic, () => ({ type: 'presb' })), choice(flow, () => ({ type: 'presb' }))],
};
