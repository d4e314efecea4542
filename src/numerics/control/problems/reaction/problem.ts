// Boundary control of two reacting species (Pearson and Stoll, "Fast iterative solution of reaction-diffusion control
// problems arising from chemical processes"), by backward Euler steps with lumped masses. For y = u and y = v:
//   m (y_i - y_(i-1)) + timeStep (diffusion K y_i + decay m y_i + reaction m u_i v_i) = timeStep surfaceMass c_i,
// where the control c feeds u alone. A state or an adjoint holds step after step, and within a step u and then v.
import { clear } from '../../../kernels/vector.js';
import { addMatrices, diagonalMatrix } from '../../../sparse/algebra.js';
import { SparseMatrix } from '../../../sparse/matrix.js';
import type { Iterate } from '../../shared/monitor.js';
import { atStep, stackSteps } from '../evolution.js';
import { type Bounds, clip } from '../linear-quadratic.js';

export interface Species {
  readonly diffusion: number;
  readonly decay: number;
  readonly reaction: number;
  /** Of the distance from the target. */
  readonly weight: number;
}

export interface ReactionDiffusion {
  readonly nodes: number;
  readonly steps: number;
  readonly timeStep: number;
  readonly K: SparseMatrix;
  readonly m: Float64Array;
  readonly controlled: Int32Array;
  /** For each controlled node. */
  readonly surfaceMass: Float64Array;
  readonly species: readonly Species[];
  /** Both species at t = 0. */
  readonly initial: Float64Array;
  /** The tracking term is constant + sum(trackingWeight (state - target)^2) / 2, final terms included. */
  readonly trackingWeight: Float64Array;
  readonly target: Float64Array;
  readonly constant: number;
  readonly controlCost: number;
  readonly controlBounds?: Bounds;
}

export interface SpeciesGoal {
  weight: number;
  targetAt(step: number): Float64Array;
  finalWeight: number;
  finalTarget: Float64Array;
}

/** At the last step the two squares of a species are one, about the weighted mean of their targets, and a constant. */
export function speciesTracking(
  { steps, timeStep }: Pick<ReactionDiffusion, 'steps' | 'timeStep'>,
  m: Float64Array,
  goals: SpeciesGoal[],
): Pick<ReactionDiffusion, 'trackingWeight' | 'target' | 'constant'> {
  const running = goals.map(({ weight }) => m.map((mass) => timeStep * weight * mass));
  const trackingWeight = stackSteps(2 * steps, m.length, (part) => running[part % 2]);
  const target = stackSteps(2 * steps, m.length, (part) => goals[part % 2].targetAt(part >> 1));
  let constant = 0;
  goals.forEach(({ weight, finalWeight, finalTarget }, s) => {
    const [weights, last] = [trackingWeight, target].map((whole) =>
      atStep(whole, 2 * steps - 2 + s, m.length),
    );
    const share = finalWeight / (finalWeight + timeStep * weight);
    for (let j = 0; j < m.length; j++) {
      const gap = finalTarget[j] - last[j];
      constant += (running[s][j] * share * gap * gap) / 2;
      last[j] += share * gap;
      weights[j] += finalWeight * m[j];
    }
  });
  return { trackingWeight, target, constant };
}

/** The matrix of one step of the species that diffuses faster, without its reaction. */
export function diffusionStep({ K, m, timeStep, species }: ReactionDiffusion): SparseMatrix {
  const diffusion = Math.max(...species.map((one) => one.diffusion));
  return new SparseMatrix(addMatrices(timeStep * diffusion, K.csr, 1, diagonalMatrix('real', m)));
}

export const stateLength = ({ nodes, steps }: ReactionDiffusion): number => 2 * nodes * steps;

export const unknownCount = (problem: ReactionDiffusion): number =>
  2 * stateLength(problem) + problem.steps * problem.controlled.length;

/** Views of a vector of all unknowns. The rows of the optimality system follow the derivatives by them. */
export function split(problem: ReactionDiffusion, x: Float64Array): Iterate {
  const length = stateLength(problem);
  return { state: x.subarray(0, length), control: x.subarray(length, -length), adjoint: x.subarray(-length) };
}

/** Calls `visit` with the place of each control, that of its node's u in a state, and timeStep times its surface mass. */
export function forEachControl(
  { nodes, steps, timeStep, controlled, surfaceMass }: ReactionDiffusion,
  visit: (k: number, place: number, area: number) => void,
): void {
  for (let i = 0, k = 0; i < steps; i++)
    for (let j = 0; j < controlled.length; j++)
      visit(k++, 2 * nodes * i + controlled[j], timeStep * surfaceMass[j]);
}

/** What the Lagrangian pays for u v at a node where the adjoints are p and q: the paper's w. */
export const reactionPrice = (species: readonly Species[], p: number, q: number): number =>
  species[0].reaction * p + species[1].reaction * q;

/** y += timeStep diffusion K x, for both species of one step. */
export function addDiffusion(
  { K, nodes, timeStep, species }: ReactionDiffusion,
  x: Float64Array,
  y: Float64Array,
  transposed: boolean,
): void {
  species.forEach(({ diffusion }, s) => {
    const sum = atStep(y, s, nodes);
    (transposed ? K.adjoint() : K).fusedAdd(timeStep * diffusion, atStep(x, s, nodes), sum, sum, 1);
  });
}

function diffuse(problem: ReactionDiffusion, x: Float64Array, y: Float64Array, transposed: boolean): void {
  const pair = 2 * problem.nodes;
  clear(y);
  for (let i = 0; i < problem.steps; i++)
    addDiffusion(problem, atStep(x, i, pair), atStep(y, i, pair), transposed);
}

/** `penalty` is the factor on the squared violation of the bounds. */
export function objectiveOf(problem: ReactionDiffusion, { state, control }: Iterate, penalty = 0): number {
  const { trackingWeight, target, controlCost, controlBounds } = problem;
  let twice = 0;
  for (let k = 0; k < state.length; k++) twice += trackingWeight[k] * (state[k] - target[k]) ** 2;
  forEachControl(problem, (k, _, area) => {
    const violation = control[k] - clip(control[k], controlBounds, k);
    twice += area * (controlCost * control[k] ** 2 + penalty * violation ** 2);
  });
  return problem.constant + twice / 2;
}

/** r = what the state equations leave over. */
export function stateDefect(problem: ReactionDiffusion, { state, control }: Iterate, r: Float64Array): void {
  const { nodes, steps, timeStep, m, species, initial } = problem;
  diffuse(problem, state, r, false);
  for (let i = 0; i < steps; i++) {
    const [y, out] = [state, r].map((whole) => atStep(whole, i, 2 * nodes));
    const before = i === 0 ? initial : atStep(state, i - 1, 2 * nodes);
    species.forEach(({ decay, reaction }, s) => {
      for (let j = 0, k = s * nodes; j < nodes; j++, k++)
        out[k] += m[j] * (y[k] - before[k] + timeStep * (decay * y[k] + reaction * y[j] * y[nodes + j]));
    });
  }
  forEachControl(problem, (k, place, area) => (r[place] -= area * control[k]));
}

/** r = the derivative by the state of the Lagrangian, objective + adjoint . stateDefect. */
export function adjointDefect(
  problem: ReactionDiffusion,
  { state, adjoint }: Iterate,
  r: Float64Array,
): void {
  const { nodes, steps, timeStep, m, species, trackingWeight, target } = problem;
  diffuse(problem, adjoint, r, true);
  for (let i = 0; i < steps; i++) {
    const [y, p, out] = [state, adjoint, r].map((whole) => atStep(whole, i, 2 * nodes));
    const after = i + 1 < steps ? atStep(adjoint, i + 1, 2 * nodes) : undefined;
    species.forEach(({ decay }, s) => {
      for (let j = 0, k = s * nodes; j < nodes; j++, k++) {
        const reacting = reactionPrice(species, p[j], p[nodes + j]) * y[(1 - s) * nodes + j];
        out[k] += m[j] * (p[k] - (after ? after[k] : 0) + timeStep * (decay * p[k] + reacting));
      }
    });
  }
  for (let k = 0; k < r.length; k++) r[k] += trackingWeight[k] * (state[k] - target[k]);
}
