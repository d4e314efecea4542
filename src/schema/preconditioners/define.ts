import type { z } from 'zod';
import { listed, type Listing, type Tagged } from '../catalogue.js';
import { Matrix } from '../matrix.js';

const common = {
  matrix: Matrix.optional().describe('Builds it from this matrix instead of the one that it serves.'),
};

export function preconditioner<Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  listing: Listing,
  options: Shape,
): Tagged<Type, Shape & typeof common> {
  return listed('Preconditioner', type, listing, { ...options, ...common });
}
