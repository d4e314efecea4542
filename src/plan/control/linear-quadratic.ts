// The problem type linear-quadratic.
import { realArray } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import {
  clipAll,
  largestViolation,
  type LinearQuadratic,
} from '../../numerics/control/problems/linear-quadratic.js';
import { assess } from '../../numerics/control/problems/optimality.js';
import type { Iterate } from '../../numerics/control/shared/monitor.js';
import { axpy } from '../../numerics/kernels/vector.js';
import { float64 } from '../../runtime/arena.js';
import type { WarmStartSpec } from '../../schema/control.js';
import { Discretisation } from './discretisation.js';
import type { ControlContext, ControlProblemOf, Feature, Posed, ProblemType } from './family.js';

type Spec = ControlProblemOf<'linear-quadratic'>;

export interface LinearQuadraticModel extends LinearQuadratic {
  readonly spec: Spec;
  readonly discretisation: Discretisation;
}

function trackingOf(
  spec: Spec,
  target: Float64Array,
  nodes: Discretisation,
): Pick<LinearQuadratic, 'target' | 'load' | 'constant'> {
  if ((spec.target === undefined) === (spec.targetLoad === undefined)) {
    const fault = spec.targetLoad
      ? 'does not go with targetLoad. Leave one out'
      : 'is missing. Send the state that is wanted';
    throw new InputError('invalid-request', `problem.target ${fault}.`);
  }
  const tracking = nodes.tracking(target);
  if (spec.targetLoad)
    axpy(1, nodes.restrict(nodes.read.vector(spec.targetLoad, 'problem.targetLoad')), tracking.load);
  return tracking;
}

function featuresOf(problem: LinearQuadratic): Feature[] {
  const present: Record<Feature, unknown> = {
    controlBounds: problem.controlBounds,
    stateBounds: problem.stateBounds,
    sparsityCost: problem.sparsityCost > 0,
    consistentMass: !problem.isLumped,
    controlMatrix: problem.B !== problem.M,
  };
  return (Object.keys(present) as Feature[]).filter((feature) => present[feature]);
}

function firstIterate(
  { discretisation: nodes, size, controlBounds }: LinearQuadraticModel,
  given: WarmStartSpec,
): Iterate {
  const [state, control, adjoint] = (['state', 'control', 'adjoint'] as const).map((name) =>
    given[name] ? nodes.restrict(nodes.read.vector(given[name], `start.${name}`)) : float64(size),
  );
  clipAll(control, controlBounds);
  return { state, control, adjoint };
}

function pose(spec: Spec, { sources }: ControlContext): Posed<LinearQuadraticModel> {
  const nodes = new Discretisation(spec, sources);
  const target = nodes.read.values(spec.target ?? 0, 'problem.target');
  const model: LinearQuadraticModel = {
    ...nodes.operators,
    ...trackingOf(spec, target, nodes),
    source: nodes.source(),
    controlCost: spec.controlCost,
    sparsityCost: spec.sparsityCost,
    controlBounds: nodes.bounds(spec.controlBounds, 'controlBounds'),
    stateBounds: nodes.bounds(spec.stateBounds, 'stateBounds'),
    spec,
    discretisation: nodes,
  };
  const negative = spec.sparsityCost > 0 ? model.m.findIndex((sum) => sum < 0) : -1;
  if (negative >= 0) {
    throw new InputError(
      'not-convex',
      `Row ${nodes.free[negative]} of problem.mass (counting from 0) has a negative sum, which sparsityCost would reward. Use linear elements, or a diagonal mass matrix.`,
    );
  }
  const { mesh } = nodes.space;
  return {
    model,
    features: featuresOf(model),
    start: (given) => firstIterate(model, given),
    assess: (point) => assess(model, point),
    present: ({ state, control, adjoint }) => ({
      arrays: {
        state: realArray(nodes.extend(state, nodes.prescribed())),
        control: realArray(nodes.extend(control)),
        adjoint: realArray(nodes.extend(adjoint)),
      },
      fields: model.stateBounds && { boundViolation: largestViolation(state, model.stateBounds) },
    }),
    geometry: mesh && {
      mesh,
      domain: spec.domain,
      downloads: spec.targetLoad ? {} : { target: realArray(target) },
    },
  };
}

export const linearQuadratic: ProblemType<LinearQuadraticModel, Iterate, Spec> = {
  type: 'linear-quadratic',
  pose,
};
