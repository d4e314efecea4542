// When to leave an iteration for another plan.
import type { SolveTask } from '../../numerics/monitor/solver.js';
import { workDone } from '../../runtime/work.js';

export interface Alternative {
  /** For a message. */
  readonly name: string;
  /** It is not considered before this many steps. */
  readonly afterSteps?: number;
  /** Its price, if that is below `work`. `spent` is what the iteration has cost so far. */
  isBelow(work: number, spent: number): number | undefined;
}

/** Too few steps say little of the rate: the first ones are often the slowest. */
const LEAST_STEPS = 8;
/** The rate is believed once the iteration has spent this share of what the alternative costs. */
const PROBATION = 0.15;
/** Krylov methods speed up as they go, so a prediction from the rate so far is taken at this share. */
const SPEED_UP = 0.7;

const lowest = (history: readonly number[], end: number): number =>
  history.slice(0, end).reduce((a, b) => Math.min(a, b));

/** At the rate of the later half of the steps. Infinite if that half gained nothing. */
export function stepsToGo(history: readonly number[], tolerance: number): number {
  const steps = history.length - 1;
  const half = Math.ceil(steps / 2);
  // The residual of CG may rise before it falls, so the later half is measured from where it began.
  const [earlier, now] = [
    lowest(history.slice(half >> 1), half + 1 - (half >> 1)),
    lowest(history.slice(half), steps + 1),
  ];
  return now <= tolerance
    ? 0
    : now < earlier
      ? ((steps - half) * Math.log(now / tolerance)) / Math.log(earlier / now)
      : Infinity;
}

export function pricedAt(name: string, price: number, afterSteps = 0): Alternative {
  return { name, afterSteps, isBelow: (work) => (price < work ? price : undefined) };
}

/**
 * Ends a solve once an alternative costs less than its predicted remainder. Without a prediction it ends once it has
 * spent half the alternative's price, which bounds the loss. `product` is the work of one product, for the message.
 */
export function leavingRule(
  tolerance: number,
  product: number,
  ...alternatives: Alternative[]
): NonNullable<SolveTask['giveUp']> {
  const inProducts = (work: number): number => Number((work / product).toPrecision(2));
  let [start, nextLook, seen] = [0, 0, Infinity];
  return (history) => {
    const steps = history.length - 1;
    // The columns of one solve may come in turn, and each is judged by itself.
    if (steps < seen) [start, nextLook] = [workDone(), LEAST_STEPS];
    seen = steps;
    if (steps < nextLook) return undefined;
    nextLook = steps + Math.max(2, steps >> 3);
    const spent = (workDone() - start) * (steps / (steps - 1));
    const remainder = SPEED_UP * stepsToGo(history, tolerance) * (spent / steps);
    const worth = remainder < Infinity ? Math.min(remainder, spent / PROBATION) : 2 * spent;
    for (const alternative of alternatives) {
      const price = steps < (alternative.afterSteps ?? 0) ? undefined : alternative.isBelow(worth, spent);
      if (price === undefined) continue;
      const outlook =
        remainder < Infinity
          ? `the rest would cost about ${inProducts(remainder)} products`
          : `it had cost ${inProducts(spent)} products`;
      const residual = lowest(history, steps + 1).toExponential(1);
      return `After ${steps} steps the residual was ${residual}, and falling too slowly: ${outlook}, and ${alternative.name} costs about ${inProducts(price)}.`;
    }
    return undefined;
  };
}
