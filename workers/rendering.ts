// Turns the stored arrays of a result into what a client asked for.
import type { Computed } from '../src/compute/computation.js';
import type { ResultArray } from '../src/data/arrays.js';
import { toInlineArray } from '../src/formats/inline.js';
import { download, downloadNames, type MeshAttachments } from '../src/formats/mesh-downloads.js';
import { writeVtu } from '../src/formats/vtu.js';
import { writeArray } from '../src/formats/write.js';
import { nodeCount } from '../src/numerics/fem/mesh.js';
import type { ArrayFormat } from '../src/schema/job.js';
import { type ProblemError, refusal } from '../src/schema/problem.js';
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

export function unknownArray(name: string, names: string[]): ProblemError {
  return refusal(404, 'unknown-array', `The job has no array ${name}. It has ${names.join(', ') || 'none'}.`);
}

/** A field for each column, and for each part of a complex one. A vector's components go from runs to side by side. */
function fieldsOf(
  name: string,
  { rows, cols, field, data }: ResultArray,
  nodes: number,
): [string, Float64Array][] {
  const parts = field === 'real' ? [''] : ['-real', '-imag'];
  const width = cols * parts.length;
  const components = rows / nodes;
  const rowOf = (i: number): number => (i % components) * nodes + Math.floor(i / components);
  return Array.from({ length: width }, (_, k) => [
    name + (cols > 1 ? `-${Math.floor(k / parts.length)}` : '') + parts[k % parts.length],
    new Float64Array(rows).map((_, i) => data[rowOf(i) * width + k]),
  ]);
}

/** Two species lie one after the other in state and adjoint. They are two fields, not the components of a vector. */
function bySpecies(arrays: Record<string, ResultArray>): Record<string, ResultArray> {
  const { u, v, control, adjoint } = arrays;
  if (!u || !v) return arrays;
  const [first, second] = [adjoint.data.subarray(0, u.data.length), adjoint.data.subarray(u.data.length)];
  return { u, v, control, 'u-adjoint': { ...u, data: first }, 'v-adjoint': { ...v, data: second } };
}

/** The mesh, with every array that has a value or a vector at each node. */
function renderVtu(arrays: Record<string, ResultArray>, geometry?: MeshAttachments): Uint8Array {
  if (!geometry)
    throw refusal(
      422,
      'no-mesh',
      'Only the result of a problem with a domain has a mesh. Use json, npy, mtx or csv.',
    );
  const { mesh, downloads } = geometry;
  const fields = Object.entries({ ...bySpecies(arrays), ...downloads })
    .filter(([, { rows }]) => rows === nodeCount(mesh) || rows === mesh.dimension * nodeCount(mesh))
    .flatMap(([name, array]) => fieldsOf(name, array, nodeCount(mesh)));
  return writeVtu(mesh, Object.fromEntries(fields));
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
  const { arrays, attachments: geometry } = readBlob<StoredResult>(blob);
  const names = [...Object.keys(arrays), ...(geometry ? downloadNames(geometry) : [])];
  if (!names.includes(name)) throw unknownArray(name, names);
  if (format === 'vtu') return renderVtu(arrays, geometry);
  const array = arrays[name] ?? download(geometry!, name);
  return format === 'json' ? new TextEncoder().encode(inlineJson(array)) : writeArray(array, format);
}
