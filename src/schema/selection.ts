import { z } from 'zod';
import { IndexList } from './lists.js';

export const Selection = z
  .union([
    z
      .strictObject({ start: z.int().min(0), end: z.int().min(1) })
      .describe('From start up to, and without, end.'),
    IndexList,
  ])
  .meta({ id: 'Selection', description: 'A range, or a list of distinct indices from 0.' });

export type SelectionSpec = z.output<typeof Selection>;
