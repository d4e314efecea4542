// Boundary control of two reacting species (Pearson and Stoll, "Fast iterative solution of reaction-diffusion control
// problems arising from chemical processes"), by backward Euler steps with lumped masses. For y = u and y = v:
//   m (y_i - y_(i-1)) + timeStep (diffusion K y_i + decay m y_i + reaction m u_i v_i) = timeStep surfaceMass c_i,
// where the control c feeds u alone. With a consistent mass matrix M, it takes the place of m here and in the objective.
// A state or an adjoint holds step after step, and within a step u and then v.
import type { CsrMatrix } from '../../../../data/arrays.js';
import { float64, float64From, scoped } from '../../../../runtime/arena.js';
import { axpy, clear, combine, realDot, scaleRows } from '../../../kernels/vector.js';
import { addMatrices, diagonalMatrix, scaleMatrix } from '../../../sparse/algebra.js';
import { csrInArena } from '../../../sparse/csr.js';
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
  /** M diag(m)^-1, which turns a lumped term into a consistent one. Absent if the masses are lumped. */
  readonly spreading?: SparseMatrix;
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

export const spreadingOf = (M: CsrMatrix, m: Float64Array): SparseMatrix =>
  new SparseMatrix(
    scaleMatrix(
      1,
      csrInArena(M),
      undefined,
      m.map((mass) => 1 / mass),
    ),
  );

/** `spreading`, or its transpose, on each species of each step, in the current scope. Without one it is x itself. */
export function spread(
  { spreading }: Pick<ReactionDiffusion, 'spreading'>,
  x: Float64Array,
  transposed = false,
): Float64Array {
  if (!spreading) return x;
  const [y, { rows }] = [float64(x.length), spreading];
  for (let part = 0; part < x.length / rows; part++)
    spreading[transposed ? 'applyAdjoint' : 'apply'](atStep(x, part, rows), atStep(y, part, rows));
  return y;
}

/** The gradient of the tracking term at the distance `miss` from the target, in the current scope. */
export function trackingSlope(problem: ReactionDiffusion, miss: Float64Array): Float64Array {
  const lumped = float64(miss.length);
  scaleRows('real', problem.trackingWeight, miss, lumped);
  return spread(problem, lumped);
}

function missOf({ target }: ReactionDiffusion, state: Float64Array): Float64Array {
  const miss = float64(state.length);
  combine(1, state, -1, target, miss);
  return miss;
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
  spreading?: SparseMatrix,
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
    const gaps = finalTarget.map((value, j) => value - last[j]);
    const slopes = spread({ spreading }, float64From(gaps.map((gap, j) => running[s][j] * share * gap)));
    gaps.forEach((gap, j) => {
      constant += (slopes[j] * gap) / 2;
      last[j] += share * gap;
      weights[j] += finalWeight * m[j];
    });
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
  const { controlCost, controlBounds } = problem;
  let twice = scoped(() => {
    const miss = missOf(problem, state);
    return realDot(miss, trackingSlope(problem, miss));
  });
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
  scoped(() => {
    const local = problem.spreading ? float64(r.length) : r;
    for (let i = 0; i < steps; i++) {
      const [y, out] = [state, local].map((whole) => atStep(whole, i, 2 * nodes));
      const before = i === 0 ? initial : atStep(state, i - 1, 2 * nodes);
      species.forEach(({ decay, reaction }, s) => {
        for (let j = 0, k = s * nodes; j < nodes; j++, k++)
          out[k] += m[j] * (y[k] - before[k] + timeStep * (decay * y[k] + reaction * y[j] * y[nodes + j]));
      });
    }
    if (local !== r) axpy(1, spread(problem, local), r);
  });
  forEachControl(problem, (k, place, area) => (r[place] -= area * control[k]));
}

/** r = the derivative by the state of the Lagrangian, objective + adjoint . stateDefect. */
export function adjointDefect(
  problem: ReactionDiffusion,
  { state, adjoint }: Iterate,
  r: Float64Array,
): void {
  const { nodes, steps, timeStep, m, species } = problem;
  diffuse(problem, adjoint, r, true);
  scoped(() => {
    const tested = spread(problem, adjoint, true);
    for (let i = 0; i < steps; i++) {
      const [y, p, out] = [state, tested, r].map((whole) => atStep(whole, i, 2 * nodes));
      const after = i + 1 < steps ? atStep(tested, i + 1, 2 * nodes) : undefined;
      species.forEach(({ decay }, s) => {
        for (let j = 0, k = s * nodes; j < nodes; j++, k++) {
          const reacting = reactionPrice(species, p[j], p[nodes + j]) * y[(1 - s) * nodes + j];
          out[k] += m[j] * (p[k] - (after ? after[k] : 0) + timeStep * (decay * p[k] + reacting));
        }
      });
    }
    axpy(1, trackingSlope(problem, missOf(problem, state)), r);
  });
}
