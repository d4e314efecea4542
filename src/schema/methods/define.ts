import type { z } from 'zod';
import { listed, type Listing, type Tagged } from '../catalogue.js';

export function method<Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  listing: Listing,
  options: Shape,
): Tagged<Type, Shape> {
  return listed('Method', type, listing, options);
}
