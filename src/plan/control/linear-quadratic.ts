// The problem type linear-quadratic.
import { realArray } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import {
  largestViolation,
  type LinearQuadratic,
  withinBounds,
} from '../../numerics/control/problems/linear-quadratic.js';
import { assess } from '../../numerics/control/problems/optimality.js';
import { eachPart, type Iterate } from '../../numerics/control/shared/monitor.js';
import { Discretisation } from './discretisation.js';
import type { ControlContext, ControlProblemOf, Feature, Posed, ProblemType } from './family.js';

type Spec = ControlProblemOf<'linear-quadratic'>;

export interface LinearQuadraticModel extends LinearQuadratic {
  readonly spec: Spec;
  readonly discretisation: Discretisation;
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

function pose(spec: Spec, { sources }: ControlContext): Posed<LinearQuadraticModel> {
  const nodes = new Discretisation(spec, sources);
  if ((spec.target === undefined) === (spec.targetLoad === undefined)) {
    const fault = spec.targetLoad
      ? 'does not go with targetLoad. Leave one out'
      : 'is missing. Send the state that is wanted';
    throw new InputError('invalid-request', `problem.target ${fault}.`);
  }
  const { read } = nodes;
  const target = read.values(spec.target ?? 0, 'problem.target');
  const model: LinearQuadraticModel = {
    ...nodes.operators,
    ...nodes.tracking(target, spec.targetLoad && read.vector(spec.targetLoad, 'problem.targetLoad')),
    source: nodes.source(),
    controlCost: spec.controlCost,
    sparsityCost: spec.sparsityCost,
    controlBounds: nodes.bounds(spec.controlBounds, 'controlBounds'),
    stateBounds: nodes.bounds(spec.stateBounds, 'stateBounds'),
    spec,
    discretisation: nodes,
  };
  nodes.requireConvex(spec.sparsityCost);
  const { mesh } = nodes.space;
  return {
    model,
    features: featuresOf(model),
    start: (given) =>
      withinBounds(
        model,
        eachPart((name) => nodes.restrict(read.values(given[name] ?? 0, `start.${name}`))),
      ),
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
