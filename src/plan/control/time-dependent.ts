// The problem type time-dependent.
import type { ResultArray } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import {
  atStep,
  backwardEuler,
  type Evolution,
  stepColumns,
} from '../../numerics/control/problems/evolution.js';
import {
  type Bounds,
  largestViolation,
  withinBounds,
} from '../../numerics/control/problems/linear-quadratic.js';
import { assess } from '../../numerics/control/problems/optimality.js';
import { eachPart, type Iterate } from '../../numerics/control/shared/monitor.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { Discretisation } from './discretisation.js';
import type { ControlContext, ControlProblemOf, Posed, ProblemType } from './family.js';
import { conflict } from './nodal.js';
import { Timeline } from './timeline.js';

type Spec = ControlProblemOf<'time-dependent'>;

function modelOf(spec: Spec, nodes: Discretisation, timeline: Timeline): Evolution {
  const { operators, space, read } = nodes;
  const { controlCost, sparsityCost } = spec;
  nodes.requireConvex(sparsityCost);
  // Upwinding tests the time derivative like the control.
  const stabilised = space.mesh && space.B;
  const inertia = new SparseMatrix(stabilised ?? nodes.mass);
  const targetAt = timeline.values(spec.target, 'problem.target');
  const loadAt = timeline.values(spec.targetLoad, 'problem.targetLoad');
  const sourceAt = timeline.byStep(spec.source, 'problem.source');
  const initial = read.values(spec.initialState ?? 0, 'problem.initialState', 0);
  const prescribedAt = (i: number): Float64Array => nodes.prescribed(timeline.timeOf(i));
  const bounds = (name: 'controlBounds' | 'stateBounds'): Bounds | undefined =>
    timeline.bounds(spec[name], `problem.${name}`, operators.size, (given, i) =>
      locating(`At step ${i + 1}`, () => nodes.bounds(given, name, timeline.timeOf(i))),
    );
  return {
    ...backwardEuler(operators, stabilised ? operators.B : operators.M, spec, {
      tracking: (i) => nodes.tracking(targetAt(i), loadAt(i), prescribedAt(i)),
      source: (i) => nodes.source(timeline.timeOf(i), sourceAt(i)),
      carried: (i) => nodes.carried(inertia, i === 0 ? initial : prescribedAt(i - 1), prescribedAt(i)),
    }),
    controlCost,
    sparsityCost,
    controlBounds: bounds('controlBounds'),
    stateBounds: bounds('stateBounds'),
  };
}

function pose(spec: Spec, { sources }: ControlContext): Posed<Evolution> {
  const { steps, fixed } = spec;
  if ((spec.target === undefined) === (spec.targetLoad === undefined))
    throw new InputError('invalid-request', 'Send either problem.target or problem.targetLoad.');
  if (fixed?.nodes === 'identity-rows' && fixed.values === undefined && spec.source !== undefined)
    throw conflict(
      'In time the source does not say what the state is at identity rows. Send problem.fixed.values.',
    );
  const nodes = new Discretisation({ ...spec, source: undefined }, sources);
  const {
    count,
    free,
    space: { mesh },
  } = nodes;
  const timeline = new Timeline(spec, nodes.read);
  const model = modelOf(spec, nodes, timeline);
  const extended = (x: Float64Array, isState: boolean): ResultArray =>
    stepColumns(steps, count, (i) =>
      nodes.extend(atStep(x, i, free.length), isState ? nodes.prescribed(timeline.timeOf(i)) : undefined),
    );
  return {
    model,
    features: (['controlBounds', 'stateBounds', 'sparsityCost'] as const).filter((feature) => model[feature]),
    start: (given) =>
      withinBounds(
        model,
        eachPart((name) => timeline.stacked(given[name], `start.${name}`, free)),
      ),
    assess: (point) => assess(model, point),
    present: (point) => ({
      arrays: eachPart((name) => extended(point[name], name === 'state')),
      fields: model.stateBounds && { boundViolation: largestViolation(point.state, model.stateBounds) },
    }),
    geometry: mesh && {
      mesh,
      domain: spec.domain,
      downloads: spec.targetLoad
        ? {}
        : { target: stepColumns(steps, count, timeline.values(spec.target, 'problem.target')) },
    },
  };
}

export const timeDependent: ProblemType<Evolution, Iterate, Spec> = {
  type: 'time-dependent',
  pose,
};
