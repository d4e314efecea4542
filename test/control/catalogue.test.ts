import { describe, expect, it } from 'vitest';
import { listedForControl } from '../support/catalogue.js';
import { control } from '../support/control.js';

describe.each(Object.entries(listedForControl))('the examples of the control %s', (_kind, entries) => {
  it.each(entries)('$name converges, and repeats itself from what the result says ran', ({ example }) => {
    const first = control(example);
    expect(first.status).toBe('converged');
    const again = control({ ...example, method: first.method });
    expect(again.method).toEqual(first.method);
    expect(again.control).toEqual(first.control);
  });
});
