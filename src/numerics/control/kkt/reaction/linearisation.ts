// The Newton system of all time steps, as an operator that is never assembled:
//   [H  0  E']   state        H couples the species at each node, and R is diagonal.
//   [0  R -N']   control      E is block bidiagonal: the linearised step on the diagonal, and -m below it.
//   [E -N  0 ]   adjoint      N feeds the control, times timeStep and the surface mass, to u.
import { float64, scoped } from '../../../../runtime/arena.js';
import { axpy, clear, combineThree, copy, scaleRows } from '../../../kernels/vector.js';
import type { Operator } from '../../../operators/operator.js';
import { atStep } from '../../problems/evolution.js';
import {
  addDiffusion,
  forEachControl,
  type ReactionDiffusion,
  reactionPrice,
  split,
  spread,
  stateLength,
  trackingSlope,
  unknownCount,
} from '../../problems/reaction/problem.js';
import type { Iterate } from '../../shared/monitor.js';
import * as kernels from '../../../kernels/wrappers.generated.js';

/** A 2 x 2 matrix for each node and step. Both arrays are laid out like a state, by the rows of the matrix. */
export class NodeMatrices {
  readonly diagonal: Float64Array;
  readonly cross: Float64Array;

  constructor(private readonly problem: ReactionDiffusion) {
    this.diagonal = float64(stateLength(problem));
    this.cross = float64(stateLength(problem));
  }

  /** y = A_i x + z, for vectors of one step. y may be x or z. */
  applyAt(
    i: number,
    x: Float64Array,
    z: Float64Array | undefined,
    y: Float64Array,
    transposed = false,
  ): void {
    const { nodes } = this.problem;
    const d = atStep(this.diagonal, i, 2 * nodes);
    const [upper, lower] = (transposed ? [1, 0] : [0, 1]).map((s) => atStep(this.cross, 2 * i + s, nodes));
    kernels.mixSpecies(nodes, d, upper, lower, x, z, y);
  }

  /** The same for all steps. */
  apply(x: Float64Array, z: Float64Array | undefined, y: Float64Array, transposed = false): void {
    const { nodes, steps } = this.problem;
    for (let i = 0; i < steps; i++)
      this.applyAt(
        i,
        atStep(x, i, 2 * nodes),
        z && atStep(z, i, 2 * nodes),
        atStep(y, i, 2 * nodes),
        transposed,
      );
  }
}

/** Whether the exact H is positive definite at this adjoint. Where it is not, the preconditioners are weak. */
export function isConvexAt(problem: ReactionDiffusion, adjoint: Float64Array): boolean {
  const { nodes, steps, timeStep, m, species, trackingWeight } = problem;
  for (let i = 0; i < steps; i++) {
    for (let j = 0, u = 2 * nodes * i, v = u + nodes; j < nodes; j++, u++, v++) {
      const cross = timeStep * m[j] * reactionPrice(species, adjoint[u], adjoint[v]);
      if (cross * cross >= trackingWeight[u] * trackingWeight[v]) return false;
    }
  }
  return true;
}

export class NewtonSystem implements Operator {
  readonly name = 'optimality system';
  readonly rows: number;
  readonly cols: number;
  readonly field = 'real';
  readonly hermitian = true;
  readonly positiveDefinite = false;
  readonly fixed = true;
  readonly H: NodeMatrices;
  /** The diagonal blocks of E, but for the diffusion. */
  readonly local: NodeMatrices;
  /** m, for both species. */
  readonly inertia: Float64Array;
  private readonly carried: Float64Array;

  /** R stays the caller's, who changes it with the active sets. */
  constructor(
    readonly problem: ReactionDiffusion,
    readonly R: Float64Array,
  ) {
    const { nodes, m } = problem;
    this.rows = this.cols = unknownCount(problem);
    this.H = new NodeMatrices(problem);
    this.local = new NodeMatrices(problem);
    this.carried = float64(2 * nodes);
    this.inertia = float64(2 * nodes);
    for (const s of [0, 1]) this.inertia.set(m, s * nodes);
    copy(problem.trackingWeight, this.H.diagonal);
  }

  /** Gauss-Newton leaves out the second derivatives of the reaction. */
  linearise({ state, adjoint }: Iterate, isGaussNewton: boolean): void {
    scoped(() => this.fill(state, spread(this.problem, adjoint, true), isGaussNewton));
  }

  private fill(state: Float64Array, adjoint: Float64Array, isGaussNewton: boolean): void {
    const { H, local, problem } = this;
    const { nodes, steps, timeStep, m } = problem;
    const [first, second] = problem.species;
    for (let i = 0; i < steps; i++) {
      for (let j = 0, u = 2 * nodes * i, v = u + nodes; j < nodes; j++, u++, v++) {
        const share = timeStep * m[j];
        local.diagonal[u] = m[j] + share * (first.decay + first.reaction * state[v]);
        local.diagonal[v] = m[j] + share * (second.decay + second.reaction * state[u]);
        local.cross[u] = share * first.reaction * state[u];
        local.cross[v] = share * second.reaction * state[v];
        H.cross[u] = H.cross[v] = isGaussNewton
          ? 0
          : share * reactionPrice(problem.species, adjoint[u], adjoint[v]);
      }
    }
  }

  /** y = E x, or E' x. */
  evolve(x: Float64Array, y: Float64Array, transposed: boolean): void {
    const { problem, carried } = this;
    const pair = 2 * problem.nodes;
    scoped(() => {
      const tested = transposed ? spread(problem, x, true) : x;
      const local = problem.spreading && !transposed ? float64(y.length) : y;
      for (let i = 0; i < problem.steps; i++) {
        const out = atStep(local, i, pair);
        this.local.applyAt(i, atStep(tested, i, pair), undefined, out, transposed);
        if (local !== y) clear(atStep(y, i, pair));
        addDiffusion(problem, atStep(x, i, pair), atStep(y, i, pair), transposed);
        const neighbour = transposed ? i + 1 : i - 1;
        if (neighbour < 0 || neighbour === problem.steps) continue;
        scaleRows('real', this.inertia, atStep(tested, neighbour, pair), carried);
        axpy(-1, carried, out);
      }
      if (local !== y) axpy(1, spread(problem, local), y);
    });
  }

  /** H has the lumped tracking term, which also serves the preconditioner. This adds what a consistent one differs by. */
  private addSpreadTracking(state: Float64Array, y: Float64Array): void {
    const lumped = trackingSlope({ ...this.problem, spreading: undefined }, state);
    combineThree(1, spread(this.problem, lumped), -1, lumped, 1, y, y);
  }

  apply(x: Float64Array, y: Float64Array): void {
    const { problem, R } = this;
    const [{ state, control, adjoint }, out] = [split(problem, x), split(problem, y)];
    this.evolve(adjoint, out.state, true);
    this.H.apply(state, out.state, out.state);
    if (problem.spreading) scoped(() => this.addSpreadTracking(state, out.state));
    this.evolve(state, out.adjoint, false);
    forEachControl(problem, (k, place, area) => {
      out.control[k] = R[k] * control[k] - area * adjoint[place];
      out.adjoint[place] -= area * control[k];
    });
  }

  applyAdjoint(x: Float64Array, y: Float64Array): void {
    this.apply(x, y);
  }
}
