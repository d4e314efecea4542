// The problem type reaction-diffusion.
import type { ResultArray } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import { atStep, stackSteps, stepColumns } from '../../numerics/control/problems/evolution.js';
import {
  type Bounds,
  largestViolation,
  withinBounds,
} from '../../numerics/control/problems/linear-quadratic.js';
import { estimateMassSpectrum, notDefinite, rowSums } from '../../numerics/control/problems/mass.js';
import { assess } from '../../numerics/control/problems/reaction/optimality.js';
import {
  type ReactionDiffusion,
  type SpeciesGoal,
  speciesTracking,
  spreadingOf,
} from '../../numerics/control/problems/reaction/problem.js';
import { smallest } from '../../numerics/control/problems/residuals.js';
import { type Iterate } from '../../numerics/control/shared/monitor.js';
import { extendVector } from '../../numerics/fem/dirichlet.js';
import { lumpedMass } from '../../numerics/fem/forms.js';
import { boundaryPatch } from '../../numerics/fem/mesh.js';
import { indexRange } from '../../numerics/sparse/algebra.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { float64From, scoped } from '../../runtime/arena.js';
import type { WarmStartSpec } from '../../schema/control.js';
import { readBounds } from './bounds.js';
import type { ControlContext, ControlProblemOf, Posed, ProblemType } from './family.js';
import { conflict, NodalReader, refuseFields, requireNodes, requireSymmetric } from './nodal.js';
import { type Space, spaceOf } from './space.js';
import { Timeline } from './timeline.js';

type Spec = ControlProblemOf<'reaction-diffusion'>;
type Surface = Pick<ReactionDiffusion, 'controlled' | 'surfaceMass'>;

const SPECIES = ['u', 'v'] as const;

function surfaceMasses(spec: Spec, { mesh, read }: Space): Float64Array {
  const { controlledNodes: nodes } = spec;
  if (mesh) {
    refuseFields(spec, ['controlledNodes', 'surfaceMass'], 'does not go with a domain. Leave it out');
    return lumpedMass(
      locating('problem.controlledBoundary', () => boundaryPatch(mesh, spec.controlledBoundary)),
    );
  }
  refuseFields(spec, ['controlledBoundary'], 'needs a domain. Leave it out');
  if (spec.surfaceMass === undefined)
    throw new InputError(
      'invalid-request',
      'problem.surfaceMass is missing. Send the share of the boundary at each controlled node.',
    );
  if (nodes) {
    requireNodes(nodes, 'problem.controlledNodes', read.count);
    const seen = new Set<number>();
    const k = nodes.findIndex((node) => seen.size === seen.add(node).size);
    if (k >= 0)
      throw new InputError(
        'invalid-request',
        `problem.controlledNodes[${k}] is ${nodes[k]} again. Name each node once.`,
      );
  }
  return read.values(spec.surfaceMass, 'problem.surfaceMass', undefined, nodes);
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

function requireMass(M: SparseMatrix): void {
  requireSymmetric(M, 'problem.mass');
  if (!(smallest(M.diagonal()) > 0)) throw notDefinite('a diagonal entry is not positive');
  estimateMassSpectrum(M);
}

function massesOf({ lumpMass }: Spec, { M, mesh }: Space, { warn }: ControlContext): Float64Array {
  const m = float64From(rowSums(M));
  const bad = m.findIndex((sum) => !(sum > 0));
  if (bad >= 0) throw notDefinite(`the sum of row ${bad} (counting from 0) is ${m[bad]}`);
  if (
    lumpMass === undefined &&
    !mesh &&
    M.data.subarray(0, M.indptr[M.rows]).filter((entry) => entry !== 0).length > M.rows
  )
    warn(
      'problem.mass is not diagonal, and was replaced by its row sums. Set problem.lumpMass to false to keep it.',
    );
  return m;
}

function boundsOf(
  { controlBounds }: Spec,
  read: NodalReader,
  timeline: Timeline,
  { controlled }: Surface,
): Bounds | undefined {
  const place = 'problem.controlBounds';
  return timeline.bounds(controlBounds, place, controlled.length, (given, i) =>
    readBounds(given, place, read, timeline.timeOf(i), controlled, ` in step ${i + 1}`),
  );
}

function goalOf(spec: Spec, name: 'u' | 'v', read: NodalReader, timeline: Timeline): SpeciesGoal {
  const { weight, finalWeight, finalTarget, target } = spec[name];
  const place = `problem.${name}.finalTarget`;
  if (finalTarget !== undefined && finalWeight === 0)
    throw conflict(`${place} has no effect without a finalWeight. Give one.`);
  const targetAt = timeline.values(target, `problem.${name}.target`);
  const last = spec.steps - 1;
  return {
    weight,
    finalWeight,
    targetAt,
    finalTarget:
      finalTarget === undefined ? targetAt(last) : read.values(finalTarget, place, timeline.timeOf(last)),
  };
}

function pose(spec: Spec, context: ControlContext): Posed<ReactionDiffusion> {
  const { domain, stiffness, mass, steps } = spec;
  const space = spaceOf({ domain, stiffness, mass, boundary: domain && [], lumpMass: true }, context.sources);
  const { read, mesh } = space;
  const nodes = read.count;
  const timeline = new Timeline(spec, read, 2 * nodes);
  const m = massesOf(spec, space, context);
  if (spec.lumpMass === false) scoped(() => requireMass(new SparseMatrix(space.M, 'mass')));
  const spreading = spec.lumpMass === false ? spreadingOf(space.M, m) : undefined;
  const surface = surfaceOf(spec, space);
  const goals = SPECIES.map((name) => goalOf(spec, name, read, timeline));
  const model: ReactionDiffusion = {
    nodes,
    steps,
    timeStep: spec.timeStep,
    K: new SparseMatrix(space.K, 'stiffness'),
    m,
    spreading,
    ...surface,
    species: [spec.u, spec.v],
    initial: stackSteps(2, nodes, (s) =>
      read.values(spec[SPECIES[s]].initial ?? 0, `problem.${SPECIES[s]}.initial`, 0),
    ),
    ...speciesTracking(spec, m, goals, spreading),
    controlCost: spec.controlCost,
    controlBounds: boundsOf(spec, read, timeline, surface),
  };
  const both = new NodalReader(2 * nodes, context.sources, mesh, 'species at each node');
  const startOf = (name: keyof Iterate, given: WarmStartSpec): Float64Array =>
    name === 'control'
      ? timeline.stacked(given.control, 'start.control', surface.controlled)
      : timeline.stacked(given[name], `start.${name}`, indexRange(0, both.count), both);
  const columns = (rows: number, at: (i: number) => Float64Array): ResultArray => ({
    ...stepColumns(steps, rows, at),
    asColumns: true,
  });
  const { controlled } = surface;
  return {
    model,
    features: model.controlBounds ? ['controlBounds'] : [],
    start: (given) => withinBounds(model, (name) => startOf(name, given)),
    assess: (point) => assess(model, point),
    present: ({ state, control, adjoint }) => ({
      arrays: {
        state: columns(2 * nodes, (i) => atStep(state, i, 2 * nodes)),
        control: columns(nodes, (i) =>
          extendVector(atStep(control, i, controlled.length), controlled, new Float64Array(nodes)),
        ),
        adjoint: columns(2 * nodes, (i) => atStep(adjoint, i, 2 * nodes)),
        u: columns(nodes, (i) => atStep(state, 2 * i, nodes)),
        v: columns(nodes, (i) => atStep(state, 2 * i + 1, nodes)),
      },
      fields: model.controlBounds && { boundViolation: largestViolation(control, model.controlBounds) },
    }),
    geometry: mesh && {
      mesh,
      domain,
      downloads: { target: columns(nodes, goals[0].targetAt), 'v-target': columns(nodes, goals[1].targetAt) },
    },
  };
}

export const reactionDiffusion: ProblemType<ReactionDiffusion, Iterate, Spec> = {
  type: 'reaction-diffusion',
  pose,
};
