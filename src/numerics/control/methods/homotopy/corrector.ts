// One trial of the sequential homotopy method: two semismooth Newton steps on a projected backward Euler step of the
// gradient flow, both with the derivatives of the last accepted point.
import { currentScope, float64, Scope, scoped } from '../../../../runtime/arena.js';
import {
  axpy,
  clear,
  combine,
  combineThree,
  copy,
  largest,
  scale,
  scaleRows,
} from '../../../kernels/vector.js';
import { applyDot } from '../../../operators/operator.js';
import { factorisedHomotopy } from '../../kkt/factorised.js';
import type { KktLimits, KktSolve } from '../../kkt/solver.js';
import type { HomotopyMatrix, HomotopySystems } from '../../kkt/systems.js';
import { clip } from '../../problems/linear-quadratic.js';
import { partsOf, type Program } from '../../problems/nonlinear/program.js';

export interface Stepper extends HomotopySystems {
  program: Program;
  /** rho, the weight of the augmented Lagrangian. */
  augmentation: number;
  /** The second solve of a trial takes as many Krylov steps as the first, unless it reaches this before. */
  secondTolerance?: number;
}

export const directStepper = (program: Program, augmentation: number): Stepper => ({
  program,
  augmentation,
  ...factorisedHomotopy(program),
});

/** The distance in the inner products MX and MY. */
export function distance(program: Program, from: Float64Array, to: Float64Array): number {
  return scoped(() => {
    const [difference, image] = [float64(from.length), float64(from.length)];
    combine(1, to, -1, from, difference);
    const size = largest(difference);
    if (size === 0) return 0;
    scale(1 / size, difference);
    const [[dx, dy], [Mdx, Mdy]] = [partsOf(program, difference), partsOf(program, image)];
    return size * Math.sqrt(applyDot(program.MX, dx, Mdx) + applyDot(program.MY, dy, Mdy));
  });
}

/** Lives in the scope in which it is made. */
export class Corrector {
  /** How many unknowns the last step held at a bound. */
  active = 0;
  private readonly s: number;
  private matrix?: HomotopyMatrix;
  private restricted?: { free: Float64Array; solve: KktSolve };
  private readonly home = currentScope();
  private setup = new Scope(this.home);

  constructor(
    private readonly stepper: Stepper,
    private readonly anchor: Float64Array,
    private readonly lambda: number,
  ) {
    this.s = 1 / (1 + stepper.augmentation * lambda);
  }

  /** Steps from z to `next`; the first call is from the anchor. Returns the Krylov steps, or undefined if it fails. */
  correct(z: Float64Array, next: Float64Array, limits: KktLimits): number | undefined {
    const { program, riesz, augmentation: rho, linearise } = this.stepper;
    const { lambda, s } = this;
    const [rhs, step, moved, work, free] = Array.from({ length: 5 }, () => float64(z.length));
    const [[x, y], [g, c], [dx, dt]] = [z, rhs, step].map((vector) => partsOf(program, vector));
    const [[movedX, movedY], [workX, shifted]] = [moved, work].map((vector) => partsOf(program, vector));
    const [nextX, nextY] = partsOf(program, next);

    program.constraint(x, c);
    if (!Number.isFinite(largest(c))) return undefined;
    if (c.length > 0) riesz.apply(c, dt);
    combine(1, y, rho, dt, shifted);
    program.gradient(x, shifted, g);
    if (!Number.isFinite(largest(g))) return undefined;
    this.matrix ??= linearise(x, shifted, lambda, s * lambda);

    // All of the new y but the share of the solve, since MY^-1 b2 = MY^-1 c - lambda (y - yh).
    combine(1, z, -1, this.anchor, moved);
    combineThree(1, y, s * rho, dt, -s * rho * lambda, movedY, shifted);
    copy(shifted, nextY);

    this.fixActive(g, x, nextX, free);
    program.MX.fusedAdd(lambda, movedX, g, g, 1);
    if (c.length > 0) program.MY.fusedAdd(-lambda, movedY, c, c, 1);
    scale(s, c);
    combine(1, nextX, -1, x, workX);
    clear(shifted);
    this.matrix.apply(work, step);
    combine(-1, rhs, -1, step, rhs);
    scaleRows('real', free, rhs, rhs);

    clear(step);
    const { status, iterations } = this.solverFor(free)(rhs, step, limits);
    axpy(s, dt, nextY);
    for (let i = 0; i < x.length; i++) if (free[i]) nextX[i] = clip(x[i] + dx[i], program.bounds, i);
    return status !== 'breakdown' && Number.isFinite(largest(step) + largest(next)) ? iterations : undefined;
  }

  /** `held` is x with its active unknowns at their bounds, and `free` is 1 at all others. */
  private fixActive(g: Float64Array, x: Float64Array, held: Float64Array, free: Float64Array): void {
    const { bounds, MX } = this.stepper.program;
    copy(x, held);
    free.fill(1);
    this.active = 0;
    if (!bounds) return;
    const d = MX.diagonal();
    for (let i = 0; i < x.length; i++) {
      const wanted = this.anchor[i] - g[i] / (this.lambda * d[i]);
      if (wanted > bounds.lower[i] && wanted < bounds.upper[i]) continue;
      held[i] = clip(wanted, bounds, i);
      free[i] = 0;
      this.active++;
    }
  }

  private solverFor(free: Float64Array): KktSolve {
    if (!this.restricted?.free.every((value, i) => value === free[i])) {
      this.setup.release();
      this.setup = new Scope(this.home);
      this.restricted = { free, solve: this.setup.run(() => this.matrix!.solver(free)) };
    }
    return this.restricted.solve;
  }
}
