// Requests and results as plain values, computed on the calling thread with no service around them.
import type { z } from 'zod';
import type { NumericArray } from '../data/arrays.js';
import { InputError } from '../data/errors.js';
import { DEFAULT_SIZE_LIMITS } from '../data/size-limits.js';
import { toInlineArray } from '../formats/inline.js';
import type { Sources } from '../plan/loader.js';
import type { Usage } from '../schema/job-options.js';
import { toJson } from '../schema/lists.js';
import { validate } from '../schema/validate.js';
import type { InlineArray } from '../schema/vector.js';
import type { Computation } from './computation.js';
import { runComputation, type RunOptions } from './run.js';
import { SetupCache } from './setup-cache.js';

export interface InProcessOptions extends Partial<Omit<RunOptions, 'sources'>> {
  /** The arrays that the request names by id. */
  stored?: Record<string, NumericArray>;
}

export function sourcesOf(stored: Record<string, NumericArray>): Sources {
  return {
    limits: DEFAULT_SIZE_LIMITS,
    stored(id) {
      if (Object.hasOwn(stored, id)) return stored[id];
      throw new InputError('unknown-matrix', `There is no stored array ${id}. Give the array itself.`);
    },
  };
}

/** Returns the result as a client would read it from the reply. */
export function computeInProcess<Schema extends z.ZodType, Summary>(
  computation: Computation<z.output<Schema>, Summary>,
  schema: Schema,
  request: unknown,
  { stored = {}, cache = new SetupCache(0), ...options }: InProcessOptions = {},
): Summary & Usage & Record<string, InlineArray> {
  const sources = sourcesOf(stored);
  return runComputation(
    computation,
    validate(schema, request),
    { sources, cache, ...options },
    ({ summary, arrays }) => ({
      ...JSON.parse(toJson(summary)),
      ...Object.fromEntries(
        Object.entries(arrays).map(([name, array]) => [name, toInlineArray(array, array.asColumns)]),
      ),
    }),
  );
}
