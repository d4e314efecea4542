// The semismooth Newton method of Porcelli, Simoncini and Stoll, for a diagonal M. Its unknowns are y, u, p and the
// multiplier mu of bounds and sparsity together, and it backtracks on the norm of their residual Theta.
import { float64, float64From, scoped } from '../../../runtime/arena.js';
import { asSetup } from '../../../runtime/supervision.js';
import { nodesWhere } from '../../fem/dirichlet.js';
import { combine, combineThree, copy, norm, scale } from '../../kernels/vector.js';
import { splitRows } from '../../operators/blocks.js';
import type { KktSolver } from '../kkt/solver.js';
import { NewtonSystem } from '../kkt/systems.js';
import { clip, type LinearQuadratic } from '../problems/linear-quadratic.js';
import { ControlResponse } from '../problems/response.js';
import type { Ending, Iterate, Run } from '../shared/monitor.js';

export interface SparseNewtonOptions {
  /** Of the system that the formulation has. */
  solver: KktSolver<NewtonSystem>;
  formulation: 'reduced' | 'augmented';
  forcing: 'fixed' | 'eisenstat-walker';
  /** The forcing term, or the first and largest one. */
  innerTolerance: number;
  /** Stops once ||Theta|| is at most this. */
  absoluteTolerance?: number;
}

export interface SparseNewtonStep {
  innerIterations: number;
  backtracks: number;
  /** ||Theta|| after the step. */
  residualNorm: number;
}

const SUFFICIENT_DECREASE = 2e-5;
const MOST_HALVINGS = 30;
const LEAST_FORCING = 1e-10;

export const NO_DESCENT: Ending = {
  status: 'stagnated',
  diagnosis: 'No step along the Newton direction lowers the residual. Use the formulation dual.',
};

/** Choice 2 of Eisenstat and Walker, "Choosing the forcing terms in an inexact Newton method". */
function nextForcing(last: number, reduction: number, first: number): number {
  const safeguard = 0.9 * last ** 2;
  return Math.max(
    LEAST_FORCING,
    Math.min(first, Math.max(0.9 * reduction ** 2, safeguard > 0.1 ? safeguard : 0)),
  );
}

class SparseNewton {
  /** y, u, p and mu in turn; `theta` holds the residuals that they answer for. */
  private readonly x: Float64Array;
  private readonly theta: Float64Array;
  /** What the multiplier makes of u, and so where u is fixed. */
  private readonly projected: Float64Array;
  private readonly response: ControlResponse;
  residualNorm: number;

  constructor(
    private readonly problem: LinearQuadratic,
    { state, control, adjoint }: Iterate,
    private readonly options: SparseNewtonOptions,
  ) {
    const { M, B, size, controlCost } = problem;
    [this.x, this.theta] = [float64(4 * size), float64(4 * size)];
    this.projected = float64(size);
    this.response = new ControlResponse(problem);
    const d = M.diagonal();
    const [y, u, p, mu] = this.parts(this.x);
    copy(state, y);
    copy(control, u);
    copy(adjoint, p);
    B.applyAdjoint(p, mu);
    for (let i = 0; i < size; i++) mu[i] = mu[i] / d[i] - controlCost * u[i];
    this.residualNorm = this.evaluate();
  }

  /** The control is put exactly on its bound or on 0 where it is active, since the solves leave rounding there. */
  copyTo({ state, control, adjoint }: Iterate): void {
    const [y, u, p] = this.parts(this.x);
    copy(y, state);
    copy(p, adjoint);
    for (let i = 0; i < u.length; i++)
      control[i] =
        this.response.activeSet[i] > 0 ? this.projected[i] : clip(u[i], this.problem.controlBounds, i);
  }

  /** Undefined if no step length lowers the residual. */
  step(forcing: number): SparseNewtonStep | undefined {
    const [from, dx] = [float64From(this.x), float64(this.x.length)];
    const innerIterations = scoped(() => this.direction(dx, forcing));
    for (let backtracks = 0, length = 1; backtracks <= MOST_HALVINGS; backtracks++, length /= 2) {
      combine(1, from, length, dx, this.x);
      const residualNorm = this.evaluate();
      if (!(residualNorm <= Math.sqrt(1 - SUFFICIENT_DECREASE * length) * this.residualNorm)) continue;
      this.residualNorm = residualNorm;
      return { innerIterations, backtracks, residualNorm };
    }
    return undefined;
  }

  private parts(x: Float64Array): Float64Array[] {
    return splitRows(x, [1, 1, 1, 1]);
  }

  private evaluate(): number {
    const { problem, projected } = this;
    const { K, M, B, load, source, controlCost } = problem;
    const [y, u, p, mu] = this.parts(this.x);
    const [Ty, Tu, Tp, Tm] = this.parts(this.theta);
    const d = M.diagonal();
    K.applyAdjoint(p, Ty);
    M.apply(y, Tm);
    combineThree(1, Tm, -1, load, 1, Ty, Ty);
    B.fusedAdd(1, u, source, Tm, 1);
    K.apply(y, Tp);
    combine(1, Tp, -1, Tm, Tp);
    B.applyAdjoint(p, Tu);
    for (let i = 0; i < u.length; i++) Tm[i] = d[i] * (controlCost * u[i] + mu[i]);
    this.response.minimise(controlCost, Tm, projected, 0);
    for (let i = 0; i < u.length; i++) {
      Tu[i] = Tm[i] - Tu[i];
      Tm[i] = d[i] * (u[i] - projected[i]);
    }
    return norm(this.theta);
  }

  /** Returns the inner steps taken. */
  private direction(dx: Float64Array, forcing: number): number {
    const { problem, options } = this;
    const { activeSet } = this.response;
    const { M, B, m, size, controlCost, sparsityCost } = problem;
    const d = M.diagonal();
    const mu = this.parts(this.x)[3];
    const [dy, du, dp, dmu] = this.parts(dx);
    const b = float64(4 * size);
    scale(-1, this.theta, b);
    const [by, bu, bp, bm] = this.parts(b);
    const free = nodesWhere(size, (i) => activeSet[i] === 0);
    const system = new NewtonSystem(problem, controlCost, free);
    const active = nodesWhere(size, (i) => activeSet[i] > 0);
    for (const i of system.free) {
      dmu[i] = (Math.sign(this.projected[i]) * sparsityCost * m[i]) / d[i] - mu[i];
      bu[i] -= d[i] * dmu[i];
    }
    const x = float64(4 * size);
    const solve = (rows: number): number => {
      const rhs = b.subarray(0, rows);
      const tolerance = Math.min(0.9, (forcing * this.residualNorm) / norm(rhs));
      return asSetup(() => options.solver(system))(rhs, x.subarray(0, rows), { tolerance }).iterations;
    };

    if (options.formulation === 'augmented') {
      active.forEach((i, k) => (bm[k] = bm[i]));
      const iterations = solve(3 * size + active.length);
      copy(x.subarray(0, 3 * size), dx.subarray(0, 3 * size));
      active.forEach((i, k) => (dmu[i] = x[3 * size + k]));
      return iterations;
    }
    const gradient = float64From(bu);
    for (let i = 0; i < size; i++) du[i] = (activeSet[i] > 0 ? bm[i] : bu[i] / controlCost) / d[i];
    B.fusedAdd(1, du, bp, bu, 1);
    const iterations = solve(2 * size);
    copy(x.subarray(0, size), dy);
    copy(x.subarray(size, 2 * size), dp);
    B.applyAdjoint(dp, by);
    for (const i of system.free) du[i] += by[i] / (controlCost * d[i]);
    for (const i of active) dmu[i] = (by[i] + gradient[i]) / d[i] - controlCost * du[i];
    return iterations;
  }
}

export function iterateSparseNewton(
  problem: LinearQuadratic,
  options: SparseNewtonOptions,
  { point, monitor, steps }: Run<SparseNewtonStep>,
): Ending | undefined {
  const { innerTolerance, absoluteTolerance = 0 } = options;
  const newton = new SparseNewton(problem, point, options);
  monitor.offer(point);
  for (let forcing = innerTolerance; !monitor.finished;) {
    const before = newton.residualNorm;
    if (before <= absoluteTolerance) {
      const diagnosis =
        'absoluteTolerance was met before the optimality conditions were. Lower it, or leave it out.';
      return { status: 'stagnated', diagnosis };
    }
    const step = scoped(() => newton.step(forcing));
    if (!step) return NO_DESCENT;
    steps.push(step);
    newton.copyTo(point);
    monitor.step(point, { backtracks: step.backtracks });
    if (options.forcing === 'eisenstat-walker')
      forcing = nextForcing(forcing, step.residualNorm / before, innerTolerance);
  }
  return undefined;
}
