// A plan serves many solves. Whatever changes during one, such as a random stream, starts afresh with the next.
import { perRun } from '../../runtime/supervision.js';

const solve = perRun(() => ({ states: new WeakMap<object, unknown>() }));

export function startSolve(): void {
  solve().states = new WeakMap();
}

/** State that is made anew when it is first wanted in a solve. */
export function perSolve<T>(make: () => T): () => T {
  return () => {
    const { states } = solve();
    if (!states.has(make)) states.set(make, make());
    return states.get(make) as T;
  };
}
