// The problem type time-dependent.
import type { ResultArray } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import {
  atStep,
  backwardEuler,
  type Evolution,
  stepColumns,
  type StepData,
} from '../../numerics/control/problems/evolution.js';
import { type Bounds, withinBounds } from '../../numerics/control/problems/linear-quadratic.js';
import { assess } from '../../numerics/control/problems/optimality.js';
import { type Iterate } from '../../numerics/control/shared/monitor.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import type { BoundsSpec } from '../../schema/control/define.js';
import { Discretisation } from './discretisation.js';
import type { ControlContext, ControlProblemOf, Posed, ProblemType } from './family.js';
import { featuresOf, presented } from './linear-quadratic.js';
import { conflict, isPiecewise } from './nodal.js';
import { Timeline } from './timeline.js';
import { examineObservation } from './well-posed.js';

type Spec = ControlProblemOf<'time-dependent'>;

type TargetAt = (i: number) => Float64Array;

const isTracked = ({ target, targetLoad }: Spec): boolean => (target ?? targetLoad) !== undefined;

function terminalOf(
  spec: Spec,
  nodes: Discretisation,
  time: number,
  targetAt: TargetAt,
): StepData['terminal'] {
  const { terminalTarget: given, terminalWeight: weight = given === undefined ? 0 : 1 } = spec;
  const place = 'problem.terminalTarget';
  if (weight === 0) {
    if (isTracked(spec)) return undefined;
    throw conflict('With a terminalWeight of 0 and no target nothing is tracked. Send problem.target.');
  }
  if (given === undefined && spec.targetLoad)
    throw conflict(`problem.terminalWeight needs a target, or ${place}. Send one.`);
  const target =
    given === undefined
      ? targetAt(spec.steps - 1)
      : nodes.targetReader(given, place).values(given, place, time);
  return { weight, ...nodes.tracking(target, undefined, nodes.prescribed(time)) };
}

function modelOf(spec: Spec, nodes: Discretisation, timeline: Timeline, targetAt: TargetAt): Evolution {
  const {
    operators,
    space: { stabilised },
    read,
  } = nodes;
  const { controlCost, sparsityCost, source } = spec;
  nodes.requireConvex(sparsityCost);
  // Upwinding tests the time derivative like any other term.
  const inertia = new SparseMatrix(stabilised ?? nodes.mass);
  const loadAt = timeline.values(spec.targetLoad, 'problem.targetLoad');
  const sourceAt = isPiecewise(source) ? () => source : timeline.byStep(source, 'problem.source');
  const initial = read.values(spec.initialState ?? 0, 'problem.initialState', 0);
  const prescribedAt = (i: number): Float64Array => nodes.prescribed(timeline.timeOf(i));
  const bounds = (name: 'controlBounds' | 'stateBounds'): Bounds | undefined => {
    const { kept, read } = nodes.keptOf(name === 'stateBounds' ? 'state' : 'control');
    const ofStep = (given: BoundsSpec, i: number): Bounds | undefined =>
      locating(`At step ${i + 1}`, () => nodes.bounds(given, name, timeline.timeOf(i)));
    return timeline.bounds(spec[name], `problem.${name}`, kept.length, ofStep, read);
  };
  return {
    ...backwardEuler(operators, stabilised ? nodes.restrictMatrix(stabilised, 'mass') : operators.M, spec, {
      tracking: isTracked(spec) ? (i) => nodes.tracking(targetAt(i), loadAt(i), prescribedAt(i)) : undefined,
      terminal: terminalOf(spec, nodes, timeline.timeOf(spec.steps - 1), targetAt),
      source: (i) => nodes.source(timeline.timeOf(i), sourceAt(i)),
      carried: (i) => nodes.carried(inertia, i === 0 ? initial : prescribedAt(i - 1), prescribedAt(i)),
    }),
    controlCost,
    sparsityCost,
    controlBounds: bounds('controlBounds'),
    stateBounds: bounds('stateBounds'),
  };
}

function pose(spec: Spec, { sources, warn }: ControlContext): Posed<Evolution> {
  const { steps, fixed, target } = spec;
  if (isTracked(spec) ? target !== undefined && spec.targetLoad : spec.terminalTarget === undefined)
    throw new InputError(
      'invalid-request',
      'Send either problem.target or problem.targetLoad, or only problem.terminalTarget.',
    );
  if (fixed?.nodes === 'identity-rows' && fixed.values === undefined && spec.source !== undefined)
    throw conflict(
      'In time the source does not say what the state is at identity rows. Send problem.fixed.values.',
    );
  if (spec.stiffness && !spec.mass)
    throw new InputError('invalid-request', 'problem.mass is missing. The time derivative needs it.');
  const nodes = new Discretisation({ ...spec, source: undefined }, sources);
  const {
    count,
    space: { mesh },
  } = nodes;
  const timeline = new Timeline(spec, nodes.read, Math.max(count, nodes.readControl.count));
  const readTarget = nodes.targetReader(target, 'problem.target');
  const targetAt = timeline.values(target, 'problem.target', readTarget);
  const model = modelOf(spec, nodes, timeline, targetAt);
  examineObservation(nodes, warn);
  const extended = (like: keyof Iterate, x: Float64Array): ResultArray =>
    stepColumns(steps, nodes.keptOf(like).read.count, (i) =>
      nodes.extendPart(like, atStep(x, i, x.length / steps), timeline.timeOf(i)),
    );
  return {
    model,
    features: featuresOf(model),
    start: (given) =>
      withinBounds(model, (name) => {
        const { kept, read } = nodes.keptOf(name);
        return timeline.stacked(given[name], `start.${name}`, kept, read);
      }),
    assess: (point) => assess(model, point),
    present: (point) => presented(model, point, extended),
    geometry: mesh && {
      mesh,
      domain: spec.domain,
      downloads: {
        ...(target !== undefined &&
          readTarget === nodes.read && { target: stepColumns(steps, count, targetAt) }),
        ...nodes.space.marks,
      },
    },
  };
}

export const timeDependent: ProblemType<Evolution, Iterate, Spec> = {
  type: 'time-dependent',
  pose,
};
