// The problem type reaction-diffusion.
import { realArray, type ResultArray } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import { checkSize } from '../../data/size-limits.js';
import { atStep } from '../../numerics/control/problems/evolution.js';
import { type Bounds, clip, largestViolation } from '../../numerics/control/problems/linear-quadratic.js';
import { notDefinite, rowSums } from '../../numerics/control/problems/mass.js';
import { assess } from '../../numerics/control/problems/reaction/optimality.js';
import { forEachControl, type ReactionDiffusion } from '../../numerics/control/problems/reaction/problem.js';
import type { Iterate } from '../../numerics/control/shared/monitor.js';
import { lumpedMass } from '../../numerics/fem/forms.js';
import { boundaryPatch } from '../../numerics/fem/mesh.js';
import { getColumn, setColumn } from '../../numerics/kernels/vector.js';
import { indexRange } from '../../numerics/sparse/algebra.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { float64, float64From, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { WarmStartSpec } from '../../schema/control.js';
import { loadVectors, type Sources } from '../loader.js';
import { orderedBounds } from './bounds.js';
import type { ControlContext, ControlProblemOf, Posed, ProblemType } from './family.js';
import { type NodalReader, requireReal } from './nodal.js';
import { type Space, spaceOf } from './space.js';

type Spec = ControlProblemOf<'reaction-diffusion'>;
type Surface = Pick<ReactionDiffusion, 'controlled' | 'surfaceMass'>;

const SPECIES = ['u', 'v'] as const;

/** Between arrays with a column for each step, and vectors that hold one step after the other. */
class Steps {
  constructor(
    private readonly spec: Spec,
    readonly read: NodalReader,
    private readonly sources: Sources,
  ) {}

  stacked(given: Spec['u']['target'] = 0, place: string, rows = this.read.count): Float64Array {
    const { steps, timeStep } = this.spec;
    const whole = float64(rows * steps);
    scoped(() => {
      if (typeof given !== 'object') {
        for (let i = 0; i < steps; i++)
          whole.set(this.read.values(given, place, (i + 1) * timeStep), i * rows);
        return;
      }
      const array = loadVectors(given, place, this.sources, rows);
      requireReal(array, place);
      if (array.cols !== 1 && array.cols !== steps)
        throw new InputError(
          'size-mismatch',
          `${place} has ${array.cols} columns. Send one, or one for each of the ${steps} steps.`,
        );
      const data = float64From(array.data);
      for (let i = 0; i < steps; i++) getColumn('real', data, i % array.cols, atStep(whole, i, rows));
    });
    return whole;
  }

  /** Of each step all rows, or those of one species. */
  columns(whole: Float64Array, species?: number): ResultArray {
    const { steps } = this.spec;
    const data = float64(species === undefined ? whole.length : whole.length / 2);
    for (let i = 0; i < steps; i++)
      setColumn(
        'real',
        data,
        i,
        atStep(whole, species === undefined ? i : 2 * i + species, data.length / steps),
      );
    return { ...realArray(data, steps), asColumns: true };
  }

  /** At the controlled nodes, from values at all nodes. */
  onSurface(given: Spec['u']['target'], place: string, controlled: Int32Array): Float64Array {
    const { length } = controlled;
    const values = float64(length * this.spec.steps);
    scoped(() => {
      const all = this.stacked(given, place);
      for (let k = 0; k < values.length; k++)
        values[k] = all[Math.floor(k / length) * this.read.count + controlled[k % length]];
    });
    return values;
  }
}

function requireDistinctNodes(nodes: Int32Array, count: number): void {
  const isSeen = new Uint8Array(count);
  nodes.forEach((node, k) => {
    const place = `problem.controlledNodes[${k}] is ${node}`;
    if (node >= count)
      throw new InputError(
        'index-out-of-range',
        `${place}, but the nodes run from 0 to ${count - 1}. Correct it.`,
      );
    if (isSeen[node]++) throw new InputError('invalid-request', `${place} again. Name each node once.`);
  });
}

function surfaceMasses(spec: Spec, { mesh, read }: Space): Float64Array {
  const stray = (
    mesh ? (['controlledNodes', 'surfaceMass'] as const) : (['controlledBoundary'] as const)
  ).find((name) => spec[name] !== undefined);
  if (stray)
    throw new InputError(
      'conflicting-options',
      `problem.${stray} ${mesh ? 'does not go with' : 'needs'} a domain. Leave it out.`,
    );
  if (mesh)
    return lumpedMass(
      locating('problem.controlledBoundary', () => boundaryPatch(mesh, spec.controlledBoundary)),
    );
  if (spec.surfaceMass === undefined)
    throw new InputError(
      'invalid-request',
      'problem.surfaceMass is missing. Send the share of the boundary at each controlled node.',
    );
  if (spec.controlledNodes) requireDistinctNodes(spec.controlledNodes, read.count);
  return read.values(spec.surfaceMass, 'problem.surfaceMass', undefined, spec.controlledNodes);
}

function surfaceOf(spec: Spec, space: Space): Surface {
  const masses = surfaceMasses(spec, space);
  const negative = masses.findIndex((mass) => mass < 0);
  if (negative >= 0)
    throw new InputError(
      'not-positive-definite',
      `problem.surfaceMass[${negative}] is ${masses[negative]}. Make it positive, or 0.`,
    );
  const controlled = (spec.controlledNodes ?? indexRange(0, masses.length)).filter((_, k) => masses[k] > 0);
  if (controlled.length === 0)
    throw new InputError(
      'nothing-to-control',
      'No node is controlled. Name a part of the boundary, or give a node a positive surfaceMass.',
    );
  return { controlled, surfaceMass: float64From(masses.filter((mass) => mass > 0)) };
}

function massesOf({ M, mesh }: Space, { warn }: ControlContext): Float64Array {
  const m = float64From(rowSums(M));
  const bad = m.findIndex((sum) => !(sum > 0));
  if (bad >= 0) throw notDefinite(`the sum of row ${bad} (counting from 0) is ${m[bad]}`);
  if (!mesh && M.data.subarray(0, M.indptr[M.rows]).filter((entry) => entry !== 0).length > M.rows)
    warn('problem.mass is not diagonal, and was replaced by its row sums.');
  return m;
}

function boundsOf(spec: Spec, steps: Steps, { controlled }: Surface): Bounds | undefined {
  const given = spec.controlBounds;
  if (given?.lower === undefined && given?.upper === undefined) return undefined;
  const [lower, upper] = (['lower', 'upper'] as const).map((side) => {
    const [values, place] = [given[side], `problem.controlBounds.${side}`];
    if (values !== undefined && !Array.isArray(values)) return steps.onSurface(values, place, controlled);
    const all = steps.read.side(values, place, side === 'lower' ? -Infinity : Infinity);
    const bound = float64(controlled.length * spec.steps);
    bound.forEach((_, k) => (bound[k] = all[controlled[k % controlled.length]]));
    return bound;
  });
  return orderedBounds(
    { lower, upper },
    'problem.controlBounds.lower',
    (k) =>
      `node ${controlled[k % controlled.length]} (counting from 0) in step ${Math.floor(k / controlled.length) + 1}`,
  );
}

/** At the last step the two squares of a species are one, about the weighted mean of their targets, and a constant. */
function trackingOf(
  spec: Spec,
  read: NodalReader,
  m: Float64Array,
  targets: Float64Array[],
): Pick<ReactionDiffusion, 'trackingWeight' | 'target' | 'constant'> {
  const { steps, timeStep } = spec;
  const nodes = m.length;
  const [trackingWeight, target] = [0, 1].map(() => float64(2 * nodes * steps));
  let constant = 0;
  SPECIES.forEach((name, s) => {
    const { weight, finalWeight, finalTarget } = spec[name];
    const running = m.map((mass) => timeStep * weight * mass);
    for (let i = 0; i < steps; i++) {
      trackingWeight.set(running, (2 * i + s) * nodes);
      target.set(atStep(targets[s], i, nodes), (2 * i + s) * nodes);
    }
    if (finalTarget !== undefined && finalWeight === 0)
      throw new InputError(
        'conflicting-options',
        `problem.${name}.finalTarget has no effect without a finalWeight. Give one.`,
      );
    const [weights, last] = [trackingWeight, target].map((whole) => atStep(whole, 2 * steps - 2 + s, nodes));
    const wanted =
      finalTarget === undefined
        ? last
        : read.values(finalTarget, `problem.${name}.finalTarget`, steps * timeStep);
    const share = finalWeight / (finalWeight + timeStep * weight);
    for (let j = 0; j < nodes; j++) {
      const gap = wanted[j] - last[j];
      constant += (running[j] * share * gap * gap) / 2;
      last[j] += share * gap;
      weights[j] += finalWeight * m[j];
    }
  });
  return { trackingWeight, target, constant };
}

function firstIterate(
  { nodes, controlled, controlBounds }: ReactionDiffusion,
  steps: Steps,
  given: WarmStartSpec,
): Iterate {
  const [state, adjoint] = (['state', 'adjoint'] as const).map((name) =>
    steps.stacked(given[name], `start.${name}`, 2 * nodes),
  );
  const control = steps.onSurface(given.control, 'start.control', controlled);
  control.forEach((value, k) => (control[k] = clip(value, controlBounds, k)));
  return { state, control, adjoint };
}

function present(
  model: ReactionDiffusion,
  steps: Steps,
  { state, control, adjoint }: Iterate,
): ReturnType<Posed<unknown>['present']> {
  const flux = float64(state.length);
  forEachControl(model, (k, place) => (flux[place] = control[k]));
  return {
    arrays: {
      state: steps.columns(state),
      control: steps.columns(flux, 0),
      adjoint: steps.columns(adjoint),
      u: steps.columns(state, 0),
      v: steps.columns(state, 1),
    },
    fields: model.controlBounds && { boundViolation: largestViolation(control, model.controlBounds) },
  };
}

function pose(spec: Spec, context: ControlContext): Posed<ReactionDiffusion> {
  const { domain, stiffness, mass } = spec;
  const space = spaceOf({ domain, stiffness, mass, boundary: domain && [], lumpMass: true }, context.sources);
  const { read, mesh } = space;
  const rows = 2 * read.count * spec.steps;
  locating('problem.steps', () =>
    checkSize({ rows, cols: spec.steps, entries: rows }, context.sources.limits),
  );
  const steps = new Steps(spec, read, context.sources);
  const m = massesOf(space, context);
  const surface = surfaceOf(spec, space);
  const targets = SPECIES.map((name) => steps.stacked(spec[name].target, `problem.${name}.target`));
  const initial = float64(2 * read.count);
  SPECIES.forEach((name, s) =>
    initial.set(read.values(spec[name].initial ?? 0, `problem.${name}.initial`, 0), s * read.count),
  );
  checkpoint();
  const model: ReactionDiffusion = {
    nodes: read.count,
    steps: spec.steps,
    timeStep: spec.timeStep,
    K: new SparseMatrix(space.K, 'stiffness'),
    m,
    ...surface,
    species: [spec.u, spec.v],
    initial,
    ...trackingOf(spec, read, m, targets),
    controlCost: spec.controlCost,
    controlBounds: boundsOf(spec, steps, surface),
  };
  return {
    model,
    features: model.controlBounds ? ['controlBounds'] : [],
    start: (given) => firstIterate(model, steps, given),
    assess: (point) => assess(model, point),
    present: (point) => present(model, steps, point),
    geometry: mesh && {
      mesh,
      domain,
      downloads: { target: steps.columns(targets[0]), 'v-target': steps.columns(targets[1]) },
    },
  };
}

export const reactionDiffusion: ProblemType<ReactionDiffusion, Iterate, Spec> = {
  type: 'reaction-diffusion',
  pose,
};
