// Turns the stored arrays of a result into what a client asked for.
import { toInlineArray } from '../src/formats/inline.js';
import { writeArray } from '../src/formats/write.js';
import type { Computed, ResultArray } from '../src/plan/computation.js';
import type { ArrayFormat } from '../src/schema/job.js';
import { readBlob } from './blobs.js';
import type { Blob } from './protocol.js';

type StoredResult = Omit<Computed<never>, 'summary'>;

const inlineJson = (array: ResultArray): string => JSON.stringify(toInlineArray(array, array.asColumns));

/** The arrays as further members of the result's JSON object, each after a comma. */
export function renderMembers({ blob }: { blob: Blob }): Uint8Array {
  const members = Object.entries(readBlob<StoredResult>(blob).arrays).map(
    ([name, array]) => `,"${name}":${inlineJson(array)}`,
  );
  return new TextEncoder().encode(members.join(''));
}

export function renderArray({
  blob,
  name,
  format,
}: {
  blob: Blob;
  name: string;
  format: ArrayFormat;
}): Uint8Array {
  const array = readBlob<StoredResult>(blob).arrays[name];
  return format === 'json' ? new TextEncoder().encode(inlineJson(array)) : writeArray(array, format);
}
