// The problem type linear-quadratic.
import { realArray, type ResultArray } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { type AnyProblem, inTime } from '../../numerics/control/problems/evolution.js';
import {
  largestViolation,
  type LinearQuadratic,
  withinBounds,
} from '../../numerics/control/problems/linear-quadratic.js';
import { assess, controlMultipliers, stateMultipliers } from '../../numerics/control/problems/optimality.js';
import { eachPart, type Iterate } from '../../numerics/control/shared/monitor.js';
import { restrictVector } from '../../numerics/fem/dirichlet.js';
import { float64From } from '../../runtime/arena.js';
import { Discretisation } from './discretisation.js';
import type { ControlContext, ControlProblemOf, Feature, Posed, ProblemType } from './family.js';
import { examineBodies, examineObservation } from './well-posed.js';

type Spec = ControlProblemOf<'linear-quadratic'>;

export interface LinearQuadraticModel extends LinearQuadratic {
  readonly spec: Spec;
  readonly discretisation: Discretisation;
}

export function featuresOf(problem: AnyProblem): Feature[] {
  const present: Record<Feature, unknown> = {
    controlBounds: problem.controlBounds,
    stateBounds: problem.stateBounds,
    sparsityCost: problem.sparsityCost > 0,
    consistentMass: problem.isDistributed && !problem.isLumped,
    placement: !problem.isDistributed,
    controlMatrix: problem.isDistributed && inTime(problem.B).block !== inTime(problem.M).block,
  };
  return (Object.keys(present) as Feature[]).filter((feature) => present[feature]);
}

/** `extended` takes an array that is like a part of the point to all nodes, or all controls. */
export function presented(
  model: AnyProblem,
  point: Iterate,
  extended: (like: keyof Iterate, values: Float64Array) => ResultArray,
): ReturnType<Posed<unknown>['present']> {
  const { controlBounds, stateBounds } = model;
  return {
    arrays: {
      ...eachPart((name) => extended(name, point[name])),
      ...(controlBounds && { controlMultipliers: extended('control', controlMultipliers(model, point)) }),
      ...(stateBounds && { stateMultipliers: extended('adjoint', stateMultipliers(model, point)) }),
    },
    fields: stateBounds && { boundViolation: largestViolation(point.state, stateBounds) },
  };
}

function pose(spec: Spec, { sources, warn }: ControlContext): Posed<LinearQuadraticModel> {
  const nodes = new Discretisation(spec, sources);
  if ((spec.target === undefined) === (spec.targetLoad === undefined)) {
    const fault = spec.targetLoad
      ? 'does not go with targetLoad. Leave one out'
      : 'is missing. Send the state that is wanted';
    throw new InputError('invalid-request', `problem.target ${fault}.`);
  }
  const { read } = nodes;
  const target = nodes.targetReader(spec.target, 'problem.target').values(spec.target ?? 0, 'problem.target');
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
  examineObservation(nodes, warn);
  examineBodies(nodes, warn);
  const { mesh } = nodes.space;
  return {
    model,
    features: featuresOf(model),
    start: (given) =>
      withinBounds(model, (name) => {
        const { kept, read } = nodes.keptOf(name);
        return float64From(restrictVector(read.values(given[name] ?? 0, `start.${name}`), kept));
      }),
    assess: (point) => assess(model, point),
    present: (point) => presented(model, point, (like, values) => realArray(nodes.extendPart(like, values))),
    geometry: mesh && {
      mesh,
      domain: spec.domain,
      downloads: {
        ...(!spec.targetLoad && target.length === nodes.count && { target: realArray(target) }),
        ...nodes.space.marks,
      },
    },
  };
}

export const linearQuadratic: ProblemType<LinearQuadraticModel, Iterate, Spec> = {
  type: 'linear-quadratic',
  pose,
};
