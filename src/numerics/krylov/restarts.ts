// Planned restarts of a method that minimises sqrt(r' M r) (Sugihara, "Right Preconditioned MINRES for Positive
// Semidefinite Systems", chapter 8).
import { norm } from '../kernels/vector.js';
import { normalResidual, share } from '../monitor/further-rules.js';
import { perSolve } from '../monitor/per-solve.js';
import type { Monitor, Recurrence } from '../monitor/recurrence.js';
import { type Operator, residual, vectorFor } from '../operators/operator.js';

export interface RestartOptions {
  /** The length of a cycle. */
  restart?: number;
  /** Steps, counted from the start of the solve, after which to restart. */
  restartAt?: readonly number[];
  /** Restarts cycle k when the weighted measure moves by less than epsilons[k] in `window` steps. */
  autoRestart?: { window: number; epsilons: readonly number[] };
}

export interface Restarted extends Recurrence {
  /** The steps of this solve after which it restarted, as planned or because the monitor stopped it. */
  restartSteps(): number[];
}

export function restarted(
  A: Operator,
  M: Operator,
  method: Recurrence,
  { restart, restartAt, autoRestart }: RestartOptions,
): Restarted {
  const progress = perSolve(() => ({ steps: 0, automatic: 0, restartSteps: [] as number[] }));
  const planned = new Set(restartAt);
  const weighted = autoRestart && { sizeOf: normalResidual(A, M), r: vectorFor(A) };

  /** For one cycle: whether the weighted measure has levelled off at this step. */
  function levelling(x: Float64Array, b: Float64Array): (step: number) => boolean {
    const epsilon = autoRestart?.epsilons[progress().automatic];
    if (!autoRestart || !weighted || epsilon === undefined) return () => false;
    const whole = weighted.sizeOf(b);
    let previous = Infinity;
    return (step) => {
      if ((step - 1) % autoRestart.window !== 0) return false;
      residual(A, b, x, weighted.r);
      const measure = share(weighted.sizeOf(weighted.r), whole);
      const isLevel = Math.abs(previous - measure) < epsilon;
      previous = measure;
      if (isLevel) progress().automatic++;
      return isLevel;
    };
  }

  return {
    restartSteps: () => progress().restartSteps,
    run(x, r, monitor) {
      const { target, restarts, rhs, tolerance } = monitor;
      if (restarts > 0) progress().restartSteps.push(progress().steps);
      for (;;) {
        const hasLevelled = levelling(x, rhs);
        let [steps, isDue] = [0, false];
        const step: Monitor['step'] = (residualNorm, details) => {
          const total = ++progress().steps;
          if (monitor.step(residualNorm, details)) return true;
          return (isDue = ++steps === restart || planned.has(total) || hasLevelled(steps));
        };
        const halt = method.run(x, r, { target, restarts, rhs, tolerance, step });
        if (halt || !isDue) return halt;
        progress().restartSteps.push(progress().steps);
        residual(A, rhs, x, r);
        if (norm(r) === 0) return undefined;
      }
    },
  };
}
