// Semismooth Newton on the dual problem. The unknowns are the adjoint p and the force q = load - K' p on the state;
// control and state are their responses, so the control keeps its bounds and its zeros exactly. The dual function
// is convex and smooth, and a line search on it makes the method converge from any start, with any mass matrix.
import { float64, float64From, scoped } from '../kernels/arena.js';
import { combine, combineThree, norm, realDot } from '../kernels/vector.js';
import { addMatrices, diagonalMatrix } from '../sparse/algebra.js';
import { SparseMatrix } from '../sparse/matrix.js';
import { copyIterate, type Iterate } from './monitor.js';
import type { StepSolver } from './newton-step.js';
import { NewtonSystem, nodesWhere } from './newton-system.js';
import type { LinearQuadratic } from './problem.js';
import { controlLaw, type Law, Response } from './response.js';

/** A step length will do if it brings between these multiples of the change that the linear model promises. */
const ACCEPTED = [0.6, 1.2];
const MOST_TRIALS = 30;
/** The state's response is differentiated by K, and so must be the more accurate. */
const STATE_ACCURACY = 1e-9;

export interface DualStep {
  length: number;
  /** Nodes at which the control is held, and at which the state is penalised. */
  activeControls: number;
  activeStates: number;
  /** Nodes that joined or left those sets. */
  changes: number;
}

export class DualNewton {
  /** It may differ from the problem's on the way there. */
  cost: number;
  /** M y, and the multipliers of the state bounds. */
  readonly force: Float64Array;
  private readonly pull: Float64Array;
  private readonly control: Response;
  private readonly state?: Response;

  constructor(
    private readonly problem: LinearQuadratic,
    readonly point: Iterate,
    private readonly solve: StepSolver,
    stateLaw?: Law,
  ) {
    this.cost = problem.controlCost;
    this.force = float64(problem.size);
    this.pull = float64(problem.size);
    this.control = new Response(problem, controlLaw(problem));
    this.state = stateLaw && new Response(problem, stateLaw);
    problem.M.apply(point.state, this.force);
  }

  /** Brings control and state in line with the dual unknowns: at the start, and after a change of cost or penalty. */
  respond(accuracy: number): void {
    const { point, pull, cost } = this;
    this.problem.B.applyAdjoint(point.adjoint, pull);
    this.control.minimise(cost, pull, point.control, accuracy * norm(point.control));
    this.state?.minimise(1, this.force, point.state, 0);
  }

  /** `forcing` is the share of its residual that the linear solve may leave. */
  step(forcing: number): DualStep {
    return scoped(() => {
      const before = [this.control, this.state].map(
        (response) => response && float64From(response.curvature),
      );
      const step = copyIterate(this.point);
      const push = float64(this.problem.size);
      scoped(() => {
        const system = this.linearise();
        this.solve(system, this.defects(), forcing, step);
        system.L.apply(step.state, push);
      });
      const length = this.search(step, push, forcing);
      const [controls, states] = [this.control, this.state].map((response, k) =>
        countActive(response?.curvature, before[k]),
      );
      return {
        length,
        activeControls: controls.active,
        activeStates: states.active,
        changes: controls.changes + states.changes,
      };
    });
  }

  private linearise(): NewtonSystem {
    const { problem, control, state } = this;
    const free = nodesWhere(problem.size, (i) => control.curvature[i] === 0);
    const L =
      state && new SparseMatrix(addMatrices(1, problem.M.csr, 1, diagonalMatrix('real', state.curvature)));
    return new NewtonSystem(problem, this.cost, free, L);
  }

  private defects(): [Float64Array, Float64Array] {
    const { K, B, load, source, size } = this.problem;
    const [adjoint, state] = [float64(size), float64(size)];
    K.applyAdjoint(this.point.adjoint, adjoint);
    combineThree(1, load, -1, this.force, -1, adjoint, adjoint);
    B.fusedAdd(1, this.point.control, source, state, 1);
    K.fusedAdd(-1, this.point.state, state, state, 1);
    return [adjoint, state];
  }

  /**
   * Along the step, the slope of the dual function is the work that the responses do, less that of the linear model
   * at full length. It rises monotonically, and regula falsi finds its zero.
   */
  private search(step: Iterate, push: Float64Array, forcing: number): number {
    const { point, force, pull, cost } = this;
    const from = copyIterate({ ...point, force, pull });
    const [tug, change] = [float64(pull.length), float64(pull.length)];
    this.problem.B.applyAdjoint(step.adjoint, tug);
    const promised = realDot(step.state, push) + realDot(step.control, tug);
    const work = (name: 'state' | 'control', along: Float64Array): number => {
      combine(1, point[name], -1, from[name], change);
      return realDot(change, along);
    };
    const moveTo = (t: number): number => {
      for (const name of ['state', 'control', 'adjoint'] as const)
        combine(1, from[name], t, step[name], point[name]);
      combine(1, from.force, t, push, force);
      combine(1, from.pull, t, tug, pull);
      const stride = Math.min(t * norm(step.control), norm(from.control)) || norm(point.control);
      this.control.minimise(cost, pull, point.control, 0.1 * forcing * stride);
      this.state?.minimise(1, force, point.state, STATE_ACCURACY * t * norm(step.state));
      return (work('state', push) + work('control', tug)) / promised;
    };
    let [low, high] = [
      { t: 0, share: 0 },
      { t: 1, share: moveTo(1) },
    ];
    if (!(high.share > ACCEPTED[1] && promised > 0)) return 1;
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

function countActive(curvature?: Float64Array, before?: Float64Array): { active: number; changes: number } {
  let [active, changes] = [0, 0];
  for (let i = 0; curvature && before && i < curvature.length; i++) {
    if (curvature[i] > 0) active++;
    if (curvature[i] > 0 !== before[i] > 0) changes++;
  }
  return { active, changes };
}
