// Semismooth Newton on the dual problem, whose unknown is the adjoint. The control is its response to the adjoint,
// and so keeps its bounds and its zeros exactly. The dual function is convex and smooth, and a line search on it
// makes the method converge from any start, with any mass matrix. A penalty on the state counts as quadratic
// until its nodes are marked anew.
import { float64, scoped } from '../../../runtime/arena.js';
import { nodesWhere } from '../../fem/dirichlet.js';
import { axpy, combine, combineThree, copy, norm, realDot } from '../../kernels/vector.js';
import { total } from '../../operators/blocks.js';
import { applyDot } from '../../operators/operator.js';
import type { KktSolver } from '../kkt/solver.js';
import type { ActiveSetSystem } from '../kkt/systems.js';
import type { AnyProblem } from '../problems/evolution.js';
import { ControlResponse } from '../problems/response.js';
import { copyIterate, eachPart, type Iterate, iterateIn, PARTS } from '../shared/monitor.js';
import type { ShiftedPenalty } from './shifted-penalty.js';

/** A step length will do if it brings between these multiples of the change that the linear model promises. */
const ACCEPTED = [0.6, 1.2];
/** Past this multiple the model promised nothing but rounding: the step only mends the adjoint equation. */
const NO_PROMISE = 1e10;
const MOST_TRIALS = 30;
/** Of the control's response, relative to the step that it answers. */
const RESPONSE_ACCURACY = 3e-3;

export interface DualStep {
  length: number;
  /** Nodes at which the control is held at a bound or at 0. */
  activeControls: number;
  /** Nodes at which that changed. */
  changes: number;
}

export class DualNewton {
  private readonly response: ControlResponse;
  private readonly pull: Float64Array;

  constructor(
    private readonly problem: AnyProblem,
    private readonly point: Iterate,
    private readonly solver: KktSolver<ActiveSetSystem>,
    /** It may differ from the problem's on the way there. */
    public cost: number,
    private readonly penalty?: ShiftedPenalty,
  ) {
    this.pull = float64(problem.controls);
    this.response = new ControlResponse(problem);
    this.respond();
  }

  /** Moves the adjoint along, so that the control and its multipliers stay as they are if B is R. */
  changeCost(cost: number): void {
    const { problem, point } = this;
    if (problem.B === problem.R) axpy(cost - this.cost, point.control, point.adjoint);
    this.cost = cost;
    this.respond();
  }

  /** `forcing` is the share of its error that the linear solve may leave. */
  step(forcing: number): DualStep {
    const { problem, response, penalty } = this;
    const before = response.activeSet.slice();
    const length = scoped(() => {
      const step = eachPart((name) => float64(this.point[name].length));
      const stateWork = scoped(() => {
        const free = nodesWhere(problem.controls, (i) => before[i] === 0);
        const system = { cost: this.cost, free, L: penalty?.curvedMass() };
        const sizes = [problem.size, free.length, problem.size];
        const [rhs, x] = [float64(total(sizes)), float64(total(sizes))];
        this.writeDefects(iterateIn(rhs, sizes));
        this.solver(system)(rhs, x, { tolerance: forcing });
        const { state, control, adjoint } = iterateIn(x, sizes);
        copy(state, step.state);
        copy(adjoint, step.adjoint);
        free.forEach((node, k) => (step.control[node] = control[k]));
        return applyDot(system.L ?? problem.Q, step.state, float64(problem.size));
      });
      return this.search(step, stateWork);
    });
    let [activeControls, changes] = [0, 0];
    for (let i = 0; i < before.length; i++) {
      if (response.activeSet[i] !== 0) activeControls++;
      if (response.activeSet[i] !== before[i]) changes++;
    }
    return { length, activeControls, changes };
  }

  private respond(): void {
    const { point, pull } = this;
    this.problem.B.applyAdjoint(point.adjoint, pull);
    this.response.minimise(this.cost, pull, point.control, 1e-6 * norm(point.control));
  }

  /** The adjoint equation is the derivative by the state, and the state equation that by the adjoint. */
  private writeDefects({ state: adjoint, adjoint: state }: Iterate): void {
    const { K, Q, B, load, source } = this.problem;
    const { point } = this;
    Q.apply(point.state, state);
    this.penalty?.addForces(point.state, state);
    K.applyAdjoint(point.adjoint, adjoint);
    combineThree(1, load, -1, state, -1, adjoint, adjoint);
    B.fusedAdd(1, point.control, source, state, 1);
    K.fusedAdd(-1, point.state, state, state, 1);
  }

  /**
   * Along the step, the slope of the dual function is the work that state and control do, less that of the linear
   * model at full length. It rises monotonically, and regula falsi finds its zero.
   */
  private search(step: Iterate, stateWork: number): number {
    const { point, pull, cost } = this;
    const from = copyIterate({ ...point, pull });
    const [tug, change] = [float64(pull.length), float64(pull.length)];
    this.problem.B.applyAdjoint(step.adjoint, tug);
    const promised = stateWork + realDot(step.control, tug);
    const moveTo = (t: number): number => {
      for (const name of PARTS) combine(1, from[name], t, step[name], point[name]);
      combine(1, from.pull, t, tug, pull);
      const stride = Math.min(t * norm(step.control), norm(from.control)) || norm(point.control);
      this.response.minimise(cost, pull, point.control, RESPONSE_ACCURACY * stride);
      combine(1, point.control, -1, from.control, change);
      return (t * stateWork + realDot(change, tug)) / promised;
    };
    let low = { t: 0, share: 0 };
    let high = { t: 1, share: moveTo(1) };
    if (!(high.share > ACCEPTED[1] && high.share < NO_PROMISE)) return 1;
    for (let trial = 1; ; trial++) {
      const secant = (1 - low.share) / (high.share - low.share);
      const t = low.t + (high.t - low.t) * Math.max(secant, low.t > 0 ? 0.3 : 0.02);
      const share = moveTo(t);
      if (!(share < ACCEPTED[0] || share > ACCEPTED[1]) || trial === MOST_TRIALS) return t;
      if (share < 1) low = { t, share };
      else high = { t, share };
    }
  }
}
