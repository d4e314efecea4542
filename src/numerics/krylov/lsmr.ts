// LSMR (Fong and Saunders, "LSMR: an iterative algorithm for sparse least-squares problems"), preconditioned on the
// right. Takes any A and a fixed, nonsingular M. Minimises ||M' A' r||, and ||r|| falls too. Damping is the same
// iteration on A stacked on damping I, so that it survives a guess, a restart and M. Stores five vectors,
// one more with M, and one more with damping.
import { widthOf } from '../../data/scalar.js';
import { float64 } from '../../runtime/arena.js';
import { axpy, clear, combine, copy, norm, normFrom, scale, scaleRows } from '../kernels/vector.js';
import { diagnoses } from '../monitor/diagnoses.js';
import { minimisedNorm } from '../monitor/further-rules.js';
import type { Halt, Monitor, Recurrence } from '../monitor/recurrence.js';
import { isIdentity } from '../operators/algebra.js';
import { type Operator, residual, vectorFor } from '../operators/operator.js';

export interface LsmrOptions {
  damping: number;
  /** The reciprocal 2-norms of the damped columns, which make the test of optimality blind to their scaling. */
  inverseColumnNorms: Float64Array;
}

/**
 * The ||A' r|| / (||A|| ||r||) at which x is first checked. It stays above 1 / cond(A) while there is a solution to be
 * found, so where one is to be expected it is taken down to rounding.
 */
function firstCheck(tolerance: number, expectsSolution: boolean): number {
  return Math.max(Number.EPSILON, Math.min(expectsSolution ? 1e-13 : 1e-10, tolerance / 100));
}

/** The rotations that turn the bidiagonal matrix into the weights of a step, in the paper's symbols. */
class Rotations {
  zetaBar: number;
  private alphaBar: number;
  private rho = 1;
  private rhoBar = 1;
  private cBar = 1;
  private sBar = 0;
  private zeta = 0;
  private betaDd: number;
  private betaD = 0;
  private rhoD = 1;
  private tauTilde = 0;
  private thetaTilde = 0;

  constructor(alpha: number, beta: number) {
    [this.alphaBar, this.zetaBar, this.betaDd] = [alpha, alpha * beta, beta];
  }

  advance(alpha: number, beta: number): { hBar: number; x: number; h: number; residualNorm: number } {
    const { rho: rhoOld, rhoBar: rhoBarOld, zeta: zetaOld } = this;
    // First rotation, of the QR factorisation of the bidiagonal matrix: removes beta, and leaves rho and theta.
    const rho = Math.hypot(this.alphaBar, beta);
    const [c, s] = [this.alphaBar / rho, beta / rho];
    const theta = s * alpha;
    // Second rotation, of the QR factorisation of R': removes theta, and leaves rhoBar and thetaBar.
    // zeta = cBar zetaBar;  zetaBar = -sBar zetaBar, and |zetaBar| = ||M' A' r||
    const thetaBar = this.sBar * rho;
    const rhoBar = Math.hypot(this.cBar * rho, theta);
    [this.cBar, this.sBar] = [(this.cBar * rho) / rhoBar, theta / rhoBar];
    [this.zeta, this.zetaBar] = [this.cBar * this.zetaBar, -this.sBar * this.zetaBar];
    [this.alphaBar, this.rho, this.rhoBar] = [c * alpha, rho, rhoBar];

    // Third rotation, only for the residual norm: ||r||^2 = (betaD - tauD)^2 + betaDd^2
    const rhoTilde = Math.hypot(this.rhoD, thetaBar);
    const [cTilde, sTilde] = [this.rhoD / rhoTilde, thetaBar / rhoTilde];
    this.tauTilde = (zetaOld - this.thetaTilde * this.tauTilde) / rhoTilde;
    [this.thetaTilde, this.rhoD] = [sTilde * rhoBar, cTilde * rhoBar];
    [this.betaD, this.betaDd] = [cTilde * c * this.betaDd - sTilde * this.betaD, -s * this.betaDd];
    const tauD = (this.zeta - this.thetaTilde * this.tauTilde) / this.rhoD;
    return {
      hBar: -(thetaBar / rhoOld) * (rho / rhoBarOld),
      x: this.zeta / rho / rhoBar,
      h: -theta / rho,
      residualNorm: Math.hypot(this.betaD - tauD, this.betaDd),
    };
  }
}

export function lsmr(A: Operator, M: Operator, { damping, inverseColumnNorms }: LsmrOptions): Recurrence {
  const unknowns = (): Float64Array => float64(A.cols * widthOf(A.field));
  const [v, h, hBar, gradient] = Array.from({ length: 4 }, unknowns);
  const z = isIdentity(M) ? v : unknowns();
  const uDamped = damping > 0 ? unknowns() : undefined;
  const product = vectorFor(A);

  /** Normalises u, then sets v = M' A' u - beta v, of unit length, and z = M v. */
  function bidiagonalise(u: Float64Array, uNorm: number): [alpha: number, beta: number] {
    const beta = Math.hypot(uNorm, uDamped ? norm(uDamped) : 0);
    if (beta === 0) return [0, 0];
    scale(1 / beta, u);
    A.applyAdjoint(u, gradient);
    if (uDamped) {
      scale(1 / beta, uDamped);
      axpy(damping, uDamped, gradient);
    }
    if (z !== v) M.applyAdjoint(gradient, z);
    const alpha = normFrom(combine(1, z === v ? gradient : z, -beta, v, v), v);
    if (alpha > 0) scale(1 / alpha, v);
    if (z !== v) M.apply(v, z);
    return [alpha, beta];
  }

  /** Recomputes the cosines between the residual and the columns, and reports least squares if they vanish. */
  function confirmLeastSquares(x: Float64Array, { rhs, tolerance }: Monitor): Halt | undefined {
    residual(A, rhs, x, product);
    A.applyAdjoint(product, gradient);
    axpy(-damping * damping, x, gradient);
    scaleRows('real', inverseColumnNorms, gradient, gradient);
    const residualNorm = Math.hypot(norm(product), damping * norm(x));
    const cosines = norm(gradient) / residualNorm;
    const rounding = (100 * Number.EPSILON * norm(rhs)) / residualNorm;
    if (!(cosines <= Math.max(tolerance, Math.min(rounding, 1e-4)))) return undefined;
    const minimised = damping > 0 ? `||r||^2 + ${damping}^2 ||x||^2` : minimisedNorm();
    const evidence = "||A' r|| / ||r||, with the columns scaled to unit length,";
    return { status: 'least-squares', diagnosis: diagnoses.leastSquares(minimised, evidence, cosines) };
  }

  return {
    run(x, u, monitor) {
      for (const vector of [v, hBar]) clear(vector);
      if (uDamped) scale(-damping, x, uDamped);
      let [alpha, beta] = bidiagonalise(u, norm(u));
      if (!(alpha > 0)) return confirmLeastSquares(x, monitor);
      const rotations = new Rotations(alpha, beta);
      copy(z, h);
      let matrixNorm = 0;
      for (
        let nextCheck = firstCheck(monitor.tolerance, A.rows <= A.cols && !uDamped);
        nextCheck >= Number.EPSILON;
      ) {
        // Golub-Kahan step: beta u = A z - alpha u;  alpha v = M' A' u - beta v;  z = M v
        A.apply(z, product);
        if (uDamped) combine(damping, z, -alpha, uDamped, uDamped);
        const previousAlpha = alpha;
        [alpha, beta] = bidiagonalise(u, normFrom(combine(1, product, -alpha, u, u), u));
        matrixNorm = Math.max(matrixNorm, Math.hypot(previousAlpha, beta));
        const weights = rotations.advance(alpha, beta);
        // Update: hBar = h - thetaBar rho / (rhoOld rhoBarOld) hBar;  x += zeta / (rho rhoBar) hBar;
        // h = z - (theta / rho) h
        combine(1, h, weights.hBar, hBar, hBar);
        axpy(weights.x, hBar, x);
        combine(1, z, weights.h, h, h);

        // Least-squares test: ||M' A' r|| / (||A M|| ||r||), as estimated. A small value is confirmed from x.
        const optimality = Math.abs(rotations.zetaBar) / matrixNorm / weights.residualNorm;
        const stopped = monitor.step(weights.residualNorm, { optimality });
        if (optimality > nextCheck && !stopped) continue;
        const halt =
          optimality <= nextCheck && weights.residualNorm > monitor.target
            ? confirmLeastSquares(x, monitor)
            : undefined;
        if (halt || stopped) return halt;
        nextCheck = optimality / 100;
      }
      return undefined;
    },
  };
}
