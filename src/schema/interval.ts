import { z } from 'zod';

export const OneSidedInterval = z
  .tuple([z.number(), z.number()])
  .refine(
    ([lower, upper]) => lower <= upper && (lower > 0 || upper < 0),
    'must be [lower, upper], in that order and of one sign.',
  );
