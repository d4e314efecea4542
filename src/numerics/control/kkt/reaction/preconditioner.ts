// Pearson and Stoll's block preconditioners for the Newton system. The Schur complement E H^-1 E' + N R^-1 N' is
// replaced by F1 H^-1 F2', where each F is E with a diagonal added for u, and is inverted by a sweep through time.
import { float64 } from '../../../../runtime/arena.js';
import { checkpoint } from '../../../../runtime/supervision.js';
import { axpy, clear, copy, scale, scaleRows } from '../../../kernels/vector.js';
import type { Operator } from '../../../operators/operator.js';
import { atStep } from '../../problems/evolution.js';
import { forEachControl, split, stateLength } from '../../problems/reaction/problem.js';
import { type NewtonSystem, NodeMatrices } from './linearisation.js';
import { type StepOptions, type StepSolve, StepSolvers } from './step-solvers.js';

export interface PreconditionerOptions extends StepOptions {
  form: 'triangular' | 'diagonal';
  /** The paper's S1, S2 and S3. */
  schur: 'stiffness' | 'matching' | 'nonsymmetric';
  /** Takes the place of each surface mass in the factors. */
  surfaceScale?: number;
}

/** The pivot of u in H may vanish. It is kept at this share of the diagonal entry, or more. */
const LEAST_PIVOT = 1e-6;
/** Negative concentrations on the way may cancel a node's mass. The factors keep this share of it. */
const LEAST_MASS = 0.1;

export class BlockPreconditioner implements Operator {
  readonly name = 'reaction-diffusion';
  readonly rows: number;
  readonly cols: number;
  readonly field = 'real';
  readonly hermitian = false;
  readonly positiveDefinite = undefined;
  readonly fixed = true;
  readonly solvers: StepSolvers;
  /** Of the lower triangular factor of H. */
  private readonly inverseH: NodeMatrices;
  /** F1, and F2 unless it is the same. */
  private readonly factors: NodeMatrices[];
  private sweeps: StepSolve[][] = [];
  private readonly work: Float64Array;
  private readonly load: Float64Array;

  constructor(
    private readonly system: NewtonSystem,
    private readonly options: PreconditionerOptions,
  ) {
    const { problem } = system;
    this.rows = this.cols = system.rows;
    this.solvers = new StepSolvers(problem, options);
    this.inverseH = new NodeMatrices(problem);
    this.factors = Array.from(
      { length: options.schur === 'nonsymmetric' ? 2 : 1 },
      () => new NodeMatrices(problem),
    );
    this.work = float64(stateLength(problem));
    this.load = float64(2 * problem.nodes);
  }

  /** Follows a change of the system. */
  update(): void {
    const { local, problem } = this.system;
    const { m, nodes } = problem;
    this.invertH();
    for (const { diagonal, cross } of this.factors) {
      copy(local.cross, cross);
      for (let k = 0; k < diagonal.length; k++)
        diagonal[k] = Math.max(local.diagonal[k], LEAST_MASS * m[k % nodes]);
    }
    if (this.options.schur !== 'stiffness') this.matchControl();
    this.sweeps = this.solvers.prepare(this.factors);
  }

  apply(x: Float64Array, y: Float64Array): void {
    const { system, work } = this;
    const { problem, R } = system;
    const [r, z] = [split(problem, x), split(problem, y)];
    this.inverseH.apply(r.state, undefined, z.state);
    for (let k = 0; k < R.length; k++) z.control[k] = r.control[k] / R[k];
    if (this.options.form === 'diagonal') return this.solveSchur(r.adjoint, z.adjoint, false);
    system.evolve(z.state, work, false);
    forEachControl(problem, (k, place, area) => (work[place] -= area * z.control[k]));
    axpy(-1, r.adjoint, work);
    this.solveSchur(work, z.adjoint, false);
  }

  applyAdjoint(x: Float64Array, y: Float64Array): void {
    const { system, work } = this;
    const { problem, R } = system;
    const [r, z] = [split(problem, x), split(problem, y)];
    const coupling = this.options.form === 'triangular' ? 1 : 0;
    this.solveSchur(r.adjoint, z.adjoint, true);
    forEachControl(
      problem,
      (k, place, area) => (z.control[k] = (r.control[k] - coupling * area * z.adjoint[place]) / R[k]),
    );
    if (!coupling) return this.inverseH.apply(r.state, undefined, z.state, true);
    system.evolve(z.adjoint, work, true);
    axpy(1, r.state, work);
    this.inverseH.apply(work, undefined, z.state, true);
    scale(-1, z.adjoint);
  }

  private invertH(): void {
    const { inverseH, system } = this;
    const { nodes, steps } = system.problem;
    const { diagonal, cross } = system.H;
    for (let i = 0; i < steps; i++) {
      for (let u = 2 * nodes * i, v = u + nodes; u < (2 * i + 1) * nodes; u++, v++) {
        const multiplier = cross[v] / diagonal[v];
        const [pivot, least] = [diagonal[u] - multiplier * cross[u], LEAST_PIVOT * diagonal[u]];
        inverseH.diagonal[u] = 1 / (Math.abs(pivot) > least ? pivot : least);
        inverseH.diagonal[v] = 1 / diagonal[v];
        inverseH.cross[v] = -multiplier * inverseH.diagonal[u];
      }
    }
  }

  /** Adds diagonals to the factors whose product, over the pivot of H, is N R^-1 N'. */
  private matchControl(): void {
    const { problem, R } = this.system;
    const { schur, surfaceScale } = this.options;
    const [first, second] = this.factors;
    const root = Math.sqrt(problem.controlCost);
    forEachControl(problem, (k, place, area) => {
      const pivot = 1 / Math.abs(this.inverseH.diagonal[place]);
      const response = (area / R[k]) * (surfaceScale ? problem.timeStep * surfaceScale : area);
      if (schur === 'matching') {
        first.diagonal[place] += Math.sqrt(pivot * response);
      } else {
        first.diagonal[place] += pivot / root;
        second.diagonal[place] += root * response;
      }
    });
  }

  /** x = F2^-T H F1^-1 b, or the transpose of that. */
  private solveSchur(b: Float64Array, x: Float64Array, transposed: boolean): void {
    const [forward, backward = forward] = transposed ? this.sweeps.toReversed() : this.sweeps;
    this.sweep(forward, b, x, false);
    this.system.H.apply(x, undefined, x);
    this.sweep(backward, x, x, true);
  }

  /** Forwards in time, or backwards for the transpose. x may be b. */
  private sweep(solves: StepSolve[], b: Float64Array, x: Float64Array, transposed: boolean): void {
    const { load } = this;
    let previous: Float64Array | undefined;
    for (let count = 0; count < solves.length; count++) {
      checkpoint();
      const i = transposed ? solves.length - 1 - count : count;
      if (previous) scaleRows('real', this.system.inertia, previous, load);
      else clear(load);
      axpy(1, atStep(b, i, load.length), load);
      previous = atStep(x, i, load.length);
      solves[i](load, previous, transposed);
    }
  }
}
