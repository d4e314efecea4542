// Bounds on the state by the method of multipliers (Hestenes; Powell): a Moreau-Yosida penalty that is shifted by
// the multipliers and stiffened in stages, and so leaves no violation in the end.
import { float64 } from '../../../runtime/arena.js';
import { copy, largest } from '../../kernels/vector.js';
import { addMatrices, diagonalMatrix } from '../../sparse/algebra.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { Bounds, LinearQuadratic } from '../problems/linear-quadratic.js';
import { markedBound, type Marks, marksOf } from './active-sets.js';

const STIFFEST = 1e-12;

export class ShiftedPenalty {
  readonly multipliers: Float64Array;
  /** It must outweigh the control that the roughest state costs. */
  readonly least: number;
  private marks: Marks;

  constructor(
    private readonly problem: LinearQuadratic,
    private readonly bounds: Bounds,
    public penalty: number,
  ) {
    const { K, M, size, controlCost } = problem;
    this.multipliers = float64(size);
    this.marks = new Int8Array(size);
    this.least = Math.min(
      STIFFEST,
      1e-2 / (controlCost * (largest(K.diagonal()) / largest(M.diagonal())) ** 2),
    );
  }

  /** Decides anew which nodes are penalised. Returns how many are, and at how many that changed. */
  mark(state: Float64Array): { activeStates: number; changes: number } {
    const [d, before] = [this.problem.M.diagonal(), this.marks];
    this.marks = marksOf(
      this.bounds,
      state.length,
      (i) => state[i] + (this.penalty * this.multipliers[i]) / d[i],
    );
    let [activeStates, changes] = [0, 0];
    this.marks.forEach((mark, i) => {
      activeStates += Math.abs(mark);
      changes += Number(mark !== before[i]);
    });
    return { activeStates, changes };
  }

  /** Adds the gradient of the penalty at the marked nodes. */
  addForces(state: Float64Array, forces: Float64Array): void {
    const { marks, bounds, penalty, multipliers } = this;
    const d = this.problem.M.diagonal();
    for (let i = 0; i < state.length; i++)
      if (marks[i] !== 0)
        forces[i] += multipliers[i] + (d[i] * (state[i] - markedBound(bounds, marks, i))) / penalty;
  }

  /** M and the Hessian of the penalty, in the current scope. */
  curvedMass(): SparseMatrix {
    const { M } = this.problem;
    const curvature = M.diagonal().map((entry, i) => (Math.abs(this.marks[i]) * entry) / this.penalty);
    return new SparseMatrix(addMatrices(1, M.csr, 1, diagonalMatrix('real', curvature)));
  }

  /** Takes the present forces for the multipliers, and goes on with another penalty. It allocates. */
  shift(state: Float64Array, penalty: number): void {
    const forces = float64(state.length);
    this.addForces(state, forces);
    copy(forces, this.multipliers);
    this.penalty = Math.max(this.least, penalty);
  }
}
