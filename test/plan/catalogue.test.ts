import { describe, expect, it } from 'vitest';
import { listed } from '../support/catalogue.js';
import { solve } from '../support/solve.js';

describe.each(Object.entries(listed))('the examples of the %s', (_kind, entries) => {
  it.each(entries)('$name converges, and repeats itself from what the result says ran', ({ example }) => {
    const first = solve(example);
    expect(['converged', 'least-squares']).toContain(first.status);
    const again = solve({ ...example, method: first.method, preconditioner: first.preconditioner });
    expect(again.status).toBe(first.status);
    expect(again.method).toEqual(first.method);
    expect(again.preconditioner).toEqual(first.preconditioner);
    // After a change of plan, auto went on from an earlier attempt's iterate.
    if ((first.attempts?.length ?? 1) === 1) expect(again.x).toEqual(first.x);
  });
});
