// The arrays of a stored result.
import type { Computed } from '../src/compute/computation.js';
import type { ResultArray } from '../src/data/arrays.js';
import { download, downloadNames } from '../src/formats/mesh-downloads.js';
import { type ProblemError, refusal } from '../src/schema/problem.js';

export type StoredResult = Omit<Computed<never>, 'summary'>;

export function arrayNames({ arrays, attachments }: StoredResult): string[] {
  return [...Object.keys(arrays), ...(attachments ? downloadNames(attachments) : [])];
}

export function unknownArray(name: string, names: string[], job = 'The job'): ProblemError {
  return refusal(404, 'unknown-array', `${job} has no array ${name}. It has ${names.join(', ') || 'none'}.`);
}

export function arrayOf(result: StoredResult, name: string): ResultArray {
  const names = arrayNames(result);
  if (!names.includes(name)) throw unknownArray(name, names);
  return result.arrays[name] ?? download(result.attachments!, name);
}
