// The quadratic subproblem of an SQP step: an active-set loop around Krylov solves of the Newton system.
import { float64, scoped } from '../../../../runtime/arena.js';
import { inLoop, reportStep } from '../../../../runtime/supervision.js';
import { axpy, clear, combine, copy, largest, norm, scaleRows } from '../../../kernels/vector.js';
import { bicg } from '../../../krylov/bicg.js';
import { gmres } from '../../../krylov/gmres.js';
import { residual } from '../../../operators/operator.js';
import { NewtonSystem } from '../../kkt/reaction/linearisation.js';
import { BlockPreconditioner, type PreconditionerOptions } from '../../kkt/reaction/preconditioner.js';
import { type Iteration, type KktSolver, krylovSolve, weightedSolve } from '../../kkt/solver.js';
import { atStep } from '../../problems/evolution.js';
import { clip, largestViolation } from '../../problems/linear-quadratic.js';
import {
  adjointDefect,
  forEachControl,
  type ReactionDiffusion,
  split,
  stateDefect,
  unknownCount,
} from '../../problems/reaction/problem.js';
import type { Iterate } from '../../shared/monitor.js';
import { ActiveSet } from './active-set.js';

export interface SubproblemOptions extends PreconditionerOptions {
  solver: 'gmres' | 'bicg';
  restart: number;
  maxInnerIterations: number;
  innerTolerance?: number;
  /** `zero` solves for the whole iterate in the plain norm, and `previous` for a correction, with balanced rows. */
  innerStart: 'previous' | 'zero';
  activeSets: 'nested' | 'merged';
  /** The factor on the squared violation of the bounds. Infinite if they are to be met. */
  penalty: number;
  safeguard: boolean;
}

/** `unsolved`: a Krylov solve fell short. `cycling`: the active sets did not come to rest. */
export type Finding = 'solved' | 'unsolved' | 'cycling';

const MOST_SOLVES = { beforePath: 12, otherwise: 30 };
const TIGHTEST = 1e-10;
/** The line searches trust the linear equations, which are therefore solved more accurately. */
const PATH = { factor: 10, stages: 16, violation: 1e-5, accuracy: 1e-2 };

export class Subproblem {
  readonly activeSet: ActiveSet;
  readonly preconditioner: BlockPreconditioner;
  /** Of each solve since it was last emptied. */
  readonly krylovIterations: number[] = [];
  private readonly system: NewtonSystem;
  private readonly point: Iterate;
  /** The right-hand side, but for the rows of the control. */
  private readonly b: Float64Array;
  private readonly r: Float64Array;
  private readonly weights: Float64Array;

  /** It changes x, which holds all unknowns. */
  constructor(
    private readonly problem: ReactionDiffusion,
    private readonly options: SubproblemOptions,
    private readonly x: Float64Array,
  ) {
    this.point = split(problem, x);
    this.activeSet = new ActiveSet(problem, options.penalty);
    this.system = new NewtonSystem(problem, this.activeSet.curvature);
    this.preconditioner = new BlockPreconditioner(this.system, options);
    [this.b, this.r, this.weights] = [0, 1, 2].map(() => float64(unknownCount(problem)));
    const { state, adjoint } = split(problem, this.weights);
    problem.trackingWeight.forEach((weight, k) => {
      state[k] = 1 / Math.sqrt(weight);
      adjoint[k] = Math.sqrt(weight) / problem.m[k % problem.nodes];
    });
  }

  /** Linearises at x, and moves x to the solution: until the residual has fallen by `forcing`, if no tolerance is set. */
  solve(isGaussNewton: boolean, forcing: number): Finding {
    const { problem, point, system, activeSet, options, b, r } = this;
    system.linearise(point, isGaussNewton);
    activeSet.update(point);
    const defects = split(problem, r);
    adjointDefect(problem, point, defects.state);
    stateDefect(problem, point, defects.adjoint);
    system.apply(this.x, b);
    axpy(-1, r, b);
    const goal = forcing * this.balancedResidual();
    if (options.activeSets === 'merged' || !problem.controlBounds)
      return this.newtonSolve(goal) ? 'solved' : 'unsolved';
    return inLoop({ phase: 'active-set' }, () => {
      const finding = this.settle(goal);
      return finding === 'cycling' && options.safeguard ? this.followPath(goal) : finding;
    });
  }

  /** Takes the control from the adjoint, and corrects the state for the equations of u alone. */
  mendFedSpecies(): void {
    const { problem, point, r } = this;
    forEachControl(
      problem,
      (k, place) =>
        (point.control[k] = clip(point.adjoint[place] / problem.controlCost, problem.controlBounds, k)),
    );
    this.system.linearise(point, true);
    this.preconditioner.update();
    clear(r);
    const defect = split(problem, r).adjoint;
    stateDefect(problem, point, defect);
    for (let i = 0; i < problem.steps; i++) clear(atStep(defect, 2 * i + 1, problem.nodes));
    scoped(() => {
      const correction = float64(r.length);
      this.solver(this.weights)(r, correction, {
        tolerance: TIGHTEST,
        maxIterations: this.options.maxInnerIterations,
      });
      axpy(-1, split(problem, correction).state, point.state);
    });
  }

  private settle(goal: number): Finding {
    const { activeSet, options } = this;
    const mostSolves = options.safeguard ? MOST_SOLVES.beforePath : MOST_SOLVES.otherwise;
    const seen = new Set<number>();
    while (seen.size < mostSolves && !seen.has(activeSet.fingerprint)) {
      seen.add(activeSet.fingerprint);
      if (!this.newtonSolve(goal)) return 'unsolved';
      if (this.isAtRest(activeSet.update(this.point), goal)) return 'solved';
    }
    return 'cycling';
  }

  /** Raises the penalty from the control cost until the bounds are all but met. Shortened steps cannot cycle. */
  private followPath(goal: number): Finding {
    const { activeSet, options, problem, point } = this;
    let isSolved = true;
    for (let stage = 0; stage < PATH.stages && isSolved; stage++) {
      activeSet.penalty = Math.min(options.penalty, problem.controlCost * PATH.factor ** stage);
      isSolved = scoped(() => this.descend(goal, stage > 0));
      const violation = largestViolation(point.control, problem.controlBounds);
      if (activeSet.penalty === options.penalty || violation <= PATH.violation * largest(point.control))
        break;
    }
    activeSet.penalty = options.penalty;
    activeSet.update(point);
    return isSolved ? this.settle(goal) : 'unsolved';
  }

  /** Newton's method with exact line searches, for one penalty. Returns false if a Krylov solve failed. */
  private descend(goal: number, meetsEquations: boolean): boolean {
    const { activeSet, x, point } = this;
    const before = float64(x.length);
    activeSet.observe(point);
    for (let solves = 1; ; solves++) {
      copy(x, before);
      if (!this.newtonSolve(PATH.accuracy * goal)) return false;
      const length =
        meetsEquations || solves > 1 ? activeSet.bestLength(split(this.problem, before), point) : 1;
      combine(length, x, 1 - length, before, x);
      if (this.isAtRest(activeSet.observe(point), PATH.accuracy * goal) || solves === MOST_SOLVES.otherwise)
        return true;
    }
  }

  /** Ends a step of the active-set loop. Changes do not count if the residual meets the goal in spite of them. */
  private isAtRest(changes: number, goal: number): boolean {
    const { activeSet, options, krylovIterations } = this;
    reportStep(krylovIterations.length, changes / activeSet.curvature.length, {
      active: activeSet.count,
      changes,
    });
    return changes === 0 || (!options.innerTolerance && this.balancedResidual() <= goal);
  }

  /** Leaves the residual in r, and returns its norm with each row in the units of the root of the objective. */
  private balancedResidual(): number {
    const { problem, activeSet, r, weights } = this;
    residual(this.system, this.b, this.x, r);
    activeSet.residual(this.point, split(problem, r).control);
    split(problem, weights).control.set(activeSet.curvature.map((value) => 1 / Math.sqrt(value)));
    return scoped(() => {
      const weighted = float64(r.length);
      scaleRows('real', weights, r, weighted);
      return norm(weighted);
    });
  }

  private newtonSolve(goal: number): boolean {
    const { problem, options, x, r, weights } = this;
    const solveInto = (step: Float64Array, tolerance: number, rowWeights?: Float64Array): boolean => {
      const limits = {
        tolerance: options.innerTolerance ?? tolerance,
        maxIterations: options.maxInnerIterations,
      };
      const { status, iterations } = scoped(() => this.solver(rowWeights)(r, step, limits));
      this.krylovIterations.push(iterations);
      return status === 'converged';
    };
    this.preconditioner.update();
    if (options.innerStart === 'zero') {
      copy(this.b, r);
      clear(x);
      this.activeSet.residual(this.point, split(problem, r).control);
      return solveInto(x, TIGHTEST);
    }
    const size = this.balancedResidual();
    return (
      size === 0 ||
      scoped(() => {
        const correction = float64(x.length);
        const isSolved = solveInto(correction, Math.min(0.1, Math.max(TIGHTEST, goal / size)), weights);
        axpy(1, correction, x);
        return isSolved;
      })
    );
  }

  /** For the system as it stands, with or without weights on its rows. */
  private readonly solver: KktSolver<Float64Array | undefined> = (weights) => {
    const {
      system,
      preconditioner,
      options: { solver: phase, restart },
    } = this;
    const iteration: Iteration =
      phase === 'bicg' ? bicg : (A, P) => gmres(A, P, { restart, flexible: false });
    return weights
      ? weightedSolve(system, preconditioner, weights, iteration, phase)
      : krylovSolve(system, preconditioner, iteration, { phase });
  };
}
