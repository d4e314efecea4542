// The optimality conditions of reaction-diffusion control, from state, control and adjoint alone. Each species is held
// to the size of its own terms, so that a scarce one cannot hide behind an abundant one.
import { float64, scoped } from '../../../../runtime/arena.js';
import { largest, norm } from '../../../kernels/vector.js';
import { type Assessment, type Iterate, relative } from '../../shared/monitor.js';
import { atStep } from '../evolution.js';
import { clip, largestViolation } from '../linear-quadratic.js';
import { attainedShare } from '../residuals.js';
import {
  adjointDefect,
  forEachControl,
  objectiveOf,
  type ReactionDiffusion,
  reactionPrice,
  stateDefect,
} from './problem.js';

/** Terms that cancel, or belong to another equation, count in a residual's scale with this share. */
const SLIGHT = 1e-7;

/** The norm of each species' part of a vector like the state. */
function speciesNorms({ nodes, steps }: ReactionDiffusion, x: Float64Array): number[] {
  const norms = [0, 0];
  for (let part = 0; part < 2 * steps; part++)
    norms[part % 2] = Math.hypot(norms[part % 2], norm(atStep(x, part, nodes)));
  return norms;
}

/** The same for a term that is given by its place k, its node j, the place of u there and its species s. */
function termNorms(
  problem: ReactionDiffusion,
  work: Float64Array,
  term: (k: number, j: number, u: number, s: number) => number,
): number[] {
  const { nodes, steps } = problem;
  for (let i = 0, k = 0; i < steps; i++)
    for (let s = 0; s < 2; s++)
      for (let j = 0; j < nodes; j++, k++) work[k] = term(k, j, 2 * nodes * i + j, s);
  return speciesNorms(problem, work);
}

/** Of the terms of a step's equations that cancel where x varies little. */
function cancelled(problem: ReactionDiffusion, x: Float64Array, work: Float64Array): number[] {
  const { K, m, timeStep, species } = problem;
  const d = K.diagonal();
  return termNorms(
    problem,
    work,
    (k, j, _, s) => SLIGHT * (m[j] + timeStep * species[s].diffusion * d[j]) * x[k],
  );
}

/** The least share of a target for u that is met. */
function shareOfTarget({ m, timeStep, surfaceMass, species, controlCost, K }: ReactionDiffusion): number {
  const [mass, area] = [largest(m), largest(surfaceMass)];
  const gain = (timeStep * area) / (mass + timeStep * species[0].diffusion * largest(K.diagonal()));
  return attainedShare(species[0].weight * mass, controlCost * area, gain);
}

function stateScales(problem: ReactionDiffusion, { state, control }: Iterate, work: Float64Array): number[] {
  const { nodes, m, species, initial, target } = problem;
  const inflow = work.subarray(0, control.length);
  forEachControl(problem, (k, _, area) => (inflow[k] = area * control[k]));
  const fed = [norm(inflow), 0];
  const started = termNorms(problem, work, (k, j) => (k < 2 * nodes ? m[j] * initial[k] : 0));
  const wanted = termNorms(problem, work, (k, j) => m[j] * target[k]);
  const share = shareOfTarget(problem);
  const own = cancelled(problem, state, work).map(
    (size, s) => size + fed[s] + started[s] + SLIGHT * share * wanted[s],
  );
  // Nothing feeds v: if it starts at 0 it stays there, and has no size of its own.
  const shares = [SLIGHT * share, started[1] === 0 ? 1 : SLIGHT];
  return own.map(
    (size, s) =>
      size + shares[s] * own[1 - s] * Math.min(1, Math.sqrt(species[1 - s].weight / species[s].weight)),
  );
}

function adjointScales(
  problem: ReactionDiffusion,
  { state, adjoint }: Iterate,
  work: Float64Array,
): number[] {
  const { nodes, m, timeStep, species, trackingWeight, target } = problem;
  const forcing = termNorms(problem, work, (k, j, u, s) => {
    const w = reactionPrice(species, adjoint[u], adjoint[u + nodes]);
    const reacting = timeStep * m[j] * w * state[u + (1 - s) * nodes];
    return trackingWeight[k] * (Math.abs(state[k]) + Math.abs(target[k])) + Math.abs(reacting);
  });
  const own = cancelled(problem, adjoint, work).map((size, s) => size + forcing[s]);
  // Where a species and its target vanish, its adjoint is 0 or follows from the other's.
  return own.map((size, s) => {
    const share = Math.min(1, Math.sqrt(species[s].weight / species[1 - s].weight));
    return size + Math.sqrt(SLIGHT) * share * own[1 - s];
  });
}

/** The control that minimises the Lagrangian beyond `bound`, where the free one would be adjoint / controlCost. */
export function penalisedControl(free: number, bound: number, controlCost: number, penalty: number): number {
  return bound + (free - bound) * (controlCost / (controlCost + penalty));
}

/** In units of the control, so that no cost is too small. `idle` is a control that is too weak to matter. */
function controlResidual(
  problem: ReactionDiffusion,
  { control, adjoint }: Iterate,
  penalty: number,
  idle: number,
): number {
  const { controlCost, controlBounds } = problem;
  const r = float64(control.length);
  forEachControl(problem, (k, place) => {
    const free = adjoint[place] / controlCost;
    r[k] = control[k] - penalisedControl(free, clip(free, controlBounds, k), controlCost, penalty);
  });
  return relative(norm(r), norm(control) + idle);
}

/** With a finite `penalty`, the factor on the squared violation, the conditions are those of the penalised problem. */
export function assess(problem: ReactionDiffusion, point: Iterate, penalty = Infinity): Assessment {
  const { controlBounds, timeStep, surfaceMass } = problem;
  const isPenalised = penalty < Infinity;
  return scoped(() => {
    const work = float64(point.state.length);
    const worst = (defect: typeof stateDefect, scales: number[]): number => {
      defect(problem, point, work);
      return Math.max(...speciesNorms(problem, work).map((size, s) => relative(size, scales[s])));
    };
    const scales = stateScales(problem, point, work);
    const idle = (SLIGHT * shareOfTarget(problem) * scales[0]) / (timeStep * largest(surfaceMass));
    return {
      objective: objectiveOf(problem, point, isPenalised ? penalty : 0),
      optimality: {
        state: worst(stateDefect, scales),
        adjoint: worst(adjointDefect, adjointScales(problem, point, work)),
        control: controlResidual(problem, point, penalty, idle),
        ...(controlBounds &&
          !isPenalised && {
            bounds: relative(largestViolation(point.control, controlBounds), largest(point.control)),
          }),
      },
    };
  });
}
