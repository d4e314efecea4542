import type { Band } from '../table.js';

/** Fewer steps than the reference are no fault. */
export const moreBy = (percent: number): Band => ({
  text: `at most ${percent}% more`,
  holds: (ours, reference) => ours <= reference * (1 + percent / 100),
});
