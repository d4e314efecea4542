// The problem type time-dependent.
import { realArray, type ResultArray } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import { checkSize } from '../../data/size-limits.js';
import { atStep, type Evolution, SpaceTime } from '../../numerics/control/problems/evolution.js';
import { type Bounds, clipAll, largestViolation } from '../../numerics/control/problems/linear-quadratic.js';
import { rowSums } from '../../numerics/control/problems/mass.js';
import { assess } from '../../numerics/control/problems/optimality.js';
import type { Iterate } from '../../numerics/control/shared/monitor.js';
import { axpy, scale } from '../../numerics/kernels/vector.js';
import { addMatrices, diagonalMatrix } from '../../numerics/sparse/algebra.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { float64, float64From, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { WarmStartSpec } from '../../schema/control.js';
import type { NodalSpec } from '../../schema/control/define.js';
import { loadVectors, type Sources } from '../loader.js';
import { Discretisation } from './discretisation.js';
import type { ControlContext, ControlProblemOf, Posed, ProblemType } from './family.js';
import { requireReal } from './nodal.js';

type Spec = ControlProblemOf<'time-dependent'>;
type Timed = Spec['target'];

/** A problem's data step by step. Steps count from 0 here, so step i ends at (i + 1) timeStep. */
class Timeline {
  readonly nodes: Discretisation;
  /** Of the trapezoidal rule, with the length of a step. */
  readonly weights: number[];
  private readonly sourceAt: (i: number) => NodalSpec | undefined;

  constructor(
    private readonly spec: Spec,
    private readonly sources: Sources,
  ) {
    const { steps, timeStep, fixed, source } = spec;
    if (fixed?.nodes === 'identity-rows' && fixed.values === undefined && source !== undefined) {
      throw new InputError(
        'conflicting-options',
        'In time the source does not say what the state is at identity rows. Send problem.fixed.values.',
      );
    }
    this.nodes = new Discretisation({ ...spec, source: undefined }, sources);
    const rows = this.nodes.read.count * steps;
    locating('problem.steps', () => checkSize({ rows, cols: steps, entries: rows }, sources.limits));
    this.weights = Array.from({ length: steps }, (_, i) =>
      steps > 1 && (i === 0 || i === steps - 1) ? timeStep / 2 : timeStep,
    );
    this.sourceAt = this.byStep(source, 'problem.source');
  }

  timeOf(i: number): number {
    return (i + 1) * this.spec.timeStep;
  }

  byStep(given: Timed, place: string): (i: number) => NodalSpec | undefined {
    if (typeof given !== 'object') return () => given;
    const { count } = this.nodes.read;
    const array = loadVectors(given, place, this.sources, count);
    requireReal(array, place);
    const { cols, data } = array;
    if (cols === 1) return () => data;
    if (cols === this.spec.steps)
      return (i) => Float64Array.from({ length: count }, (_, node) => data[node * cols + i]);
    throw new InputError(
      'size-mismatch',
      `${place} has ${cols} columns. Send one, or one for each of the ${this.spec.steps} steps.`,
    );
  }

  /** On all nodes. */
  values(given: Timed, place: string): (i: number) => Float64Array {
    const at = this.byStep(given, place);
    return (i) => this.nodes.read.values(at(i) ?? 0, place, this.timeOf(i));
  }

  /** Vectors on the free nodes, each with one step after the other. */
  stacked(count: number, partsAt: (i: number) => Float64Array[]): Float64Array[] {
    const { size } = this.nodes.operators;
    const wholes = Array.from({ length: count }, () => float64(size * this.spec.steps));
    this.weights.forEach((_, i) => {
      checkpoint();
      scoped(() => partsAt(i).forEach((part, k) => wholes[k].set(part, i * size)));
    });
    return wholes;
  }

  /** A column for each step, from vectors on all nodes. */
  columns(columnAt: (i: number) => Float64Array): ResultArray {
    const { steps } = this.spec;
    const data = float64(this.nodes.read.count * steps);
    for (let i = 0; i < steps; i++)
      scoped(() => columnAt(i).forEach((value, node) => (data[node * steps + i] = value)));
    return realArray(data, steps);
  }

  bounds(name: 'controlBounds' | 'stateBounds'): Bounds | undefined {
    const given = this.spec[name];
    if (given?.lower === undefined && given?.upper === undefined) return undefined;
    const [lowerAt, upperAt] = (['lower', 'upper'] as const).map((side) => {
      const values = given[side];
      return Array.isArray(values) ? () => values : this.byStep(values, `problem.${name}.${side}`);
    });
    const [lower, upper] = this.stacked(2, (i) => {
      const step = locating(`At step ${i + 1}`, () =>
        this.nodes.bounds({ lower: lowerAt(i), upper: upperAt(i) }, name, this.timeOf(i))!,
      );
      return [step.lower, step.upper];
    });
    return { lower, upper };
  }

  tracking(targetAt: (i: number) => Float64Array): Pick<Evolution, 'target' | 'load' | 'constant'> {
    const { nodes, weights } = this;
    const loadAt = this.values(this.spec.targetLoad, 'problem.targetLoad');
    let constant = 0;
    const [target, load] = this.stacked(2, (i) => {
      const step = nodes.tracking(targetAt(i), nodes.prescribed(this.timeOf(i)));
      axpy(1, nodes.restrict(loadAt(i)), step.load);
      scale(weights[i], step.load);
      constant += weights[i] * step.constant;
      return [step.target, step.load];
    });
    return { target, load, constant };
  }

  /** The matrix on the time derivative, on the free nodes and on all. Upwinding tests that term like the control. */
  inertia(): { free: SparseMatrix; all: SparseMatrix } {
    const { operators, space } = this.nodes;
    if (space.mesh && space.B) return { free: operators.B, all: new SparseMatrix(space.B) };
    return {
      free: operators.M,
      all: new SparseMatrix(this.spec.lumpMass ? diagonalMatrix('real', rowSums(space.M)) : space.M),
    };
  }

  /** The right-hand sides, with what the initial state and changes of the prescribed one bring. */
  source(inertia: SparseMatrix): Float64Array {
    const { nodes, spec } = this;
    const initial = nodes.read.values(spec.initialState ?? 0, 'problem.initialState', 0);
    return this.stacked(1, (i) => {
      const [before, now] = [
        i === 0 ? initial : nodes.prescribed(this.timeOf(i - 1)),
        nodes.prescribed(this.timeOf(i)),
      ];
      const [fall, carried] = [
        float64From(before.map((value, node) => value - now[node])),
        float64(now.length),
      ];
      inertia.apply(fall, carried);
      const source = nodes.restrict(carried);
      axpy(spec.timeStep, nodes.source(this.timeOf(i), this.sourceAt(i)), source);
      return [source];
    })[0];
  }
}

function modelOf(spec: Spec, timeline: Timeline, targetAt: (i: number) => Float64Array): Evolution {
  const { timeStep, controlCost, sparsityCost } = spec;
  const { nodes, weights } = timeline;
  const { K, M, B, m, size, isLumped, massSpectrum } = nodes.operators;
  if (sparsityCost > 0 && m.some((sum) => sum < 0))
    throw new InputError(
      'not-convex',
      'A row of problem.mass has a negative sum, which sparsityCost would reward. Use a diagonal mass matrix.',
    );
  const inertia = timeline.inertia();
  const stepMatrix = new SparseMatrix(addMatrices(1, inertia.free.csr, timeStep, K.csr), 'stiffness');
  return {
    size: size * spec.steps,
    K: new SpaceTime(
      stepMatrix,
      weights.map(() => 1),
      inertia.free,
    ),
    M: new SpaceTime(M, weights),
    B: new SpaceTime(
      B,
      weights.map(() => timeStep),
    ),
    m: timeline.stacked(1, (i) => [m.map((sum) => weights[i] * sum)])[0],
    isLumped,
    massSpectrum,
    ...timeline.tracking(targetAt),
    source: timeline.source(inertia.all),
    controlCost,
    sparsityCost,
    controlBounds: timeline.bounds('controlBounds'),
    stateBounds: timeline.bounds('stateBounds'),
  };
}

function firstIterate({ controlBounds }: Evolution, timeline: Timeline, given: WarmStartSpec): Iterate {
  const parts = (['state', 'control', 'adjoint'] as const).map((name) =>
    timeline.values(given[name], `start.${name}`),
  );
  const [state, control, adjoint] = timeline.stacked(3, (i) =>
    parts.map((at) => timeline.nodes.restrict(at(i))),
  );
  clipAll(control, controlBounds);
  return { state, control, adjoint };
}

function pose(spec: Spec, { sources }: ControlContext): Posed<Evolution> {
  if ((spec.target === undefined) === (spec.targetLoad === undefined))
    throw new InputError('invalid-request', 'Send either problem.target or problem.targetLoad.');
  const timeline = new Timeline(spec, sources);
  const { nodes } = timeline;
  const targetAt = timeline.values(spec.target, 'problem.target');
  const model = modelOf(spec, timeline, targetAt);
  const { mesh } = nodes.space;
  const extended = (x: Float64Array, isState = false): ResultArray =>
    timeline.columns((i) =>
      nodes.extend(
        atStep(x, i, nodes.free.length),
        isState ? nodes.prescribed(timeline.timeOf(i)) : undefined,
      ),
    );
  return {
    model,
    features: (['controlBounds', 'stateBounds', 'sparsityCost'] as const).filter((feature) => model[feature]),
    start: (given) => firstIterate(model, timeline, given),
    assess: (point) => assess(model, point),
    present: ({ state, control, adjoint }) => ({
      arrays: { state: extended(state, true), control: extended(control), adjoint: extended(adjoint) },
      fields: model.stateBounds && { boundViolation: largestViolation(state, model.stateBounds) },
    }),
    geometry: mesh && {
      mesh,
      domain: spec.domain,
      downloads: spec.targetLoad ? {} : { target: timeline.columns(targetAt) },
    },
  };
}

export const timeDependent: ProblemType<Evolution, Iterate, Spec> = {
  type: 'time-dependent',
  pose,
};
