// Turns the stored arrays of a result into what a client asked for.
import { appendFileSync, rmSync } from 'node:fs';
import type { ResultArray } from '../src/data/arrays.js';
import { widthOf } from '../src/data/scalar.js';
import type { MeshAttachments } from '../src/formats/mesh-downloads.js';
import { writeVtu } from '../src/formats/vtu.js';
import { writeArray } from '../src/formats/write.js';
import { zipPieces } from '../src/formats/zip.js';
import { nodeCount } from '../src/numerics/fem/mesh.js';
import type { ArrayFormat } from '../src/schema/job.js';
import { refusal } from '../src/schema/problem.js';
import { readBlob, spoolPath } from './blobs.js';
import type { Blob, Workplace } from './protocol.js';
import { arrayNames, arrayOf, type StoredResult } from './results.js';

/** A job with its arrays inline, a job as an archive, or one array. `job` is the job's JSON without its arrays. */
export type View = { as: 'job' | 'zip'; job: string } | { as: ArrayFormat; name: string };

export interface Rendering {
  content: { pieces: Uint8Array[] } | { path: string };
  size: number;
}

const VALUES_PER_PIECE = 2 ** 15;

/** What toInlineArray gives, as JSON. It comes in pieces, since one string cannot hold a large array. */
function* inlineJson({ rows, cols, field, data, asColumns }: ResultArray): Generator<string> {
  const stride = widthOf(field) * cols;
  function* list(before: string, first: number, after = ''): Generator<string> {
    yield `${before}[`;
    for (let start = 0; start < rows; start += VALUES_PER_PIECE) {
      const values = new Array<number>(Math.min(VALUES_PER_PIECE, rows - start));
      for (let i = 0; i < values.length; i++) values[i] = data[first + (start + i) * stride];
      yield (start > 0 ? ',' : '') + JSON.stringify(values).slice(1, -1);
    }
    yield `]${after}`;
  }
  const several = cols !== 1 || asColumns;
  if (several) yield '{"columns":[';
  for (let j = 0; j < cols; j++) {
    const comma = j > 0 ? ',' : '';
    yield* field === 'real' ? list(comma, j) : list(`${comma}{"real":`, 2 * j);
    if (field === 'complex') yield* list(',"imag":', 2 * j + 1, '}');
  }
  if (several) yield ']}';
}

/** The arrays become further members of the result, which is the job's last. */
function* jobJson(job: string, { arrays }: StoredResult): Generator<string> {
  yield job.slice(0, -'}}'.length);
  for (const [name, array] of Object.entries(arrays)) {
    yield `,"${name}":`;
    yield* inlineJson(array);
  }
  yield '}}';
}

function* members(job: string, result: StoredResult): Generator<[string, Uint8Array]> {
  yield ['job.json', Buffer.from(job)];
  for (const name of arrayNames(result)) yield [`${name}.npy`, writeArray(arrayOf(result, name), 'npy')];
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
      'Only the result of a problem with a domain has a mesh. Use json, npy, mtx, csv or mat.',
    );
  const { mesh, downloads } = geometry;
  const fields = Object.entries({ ...bySpecies(arrays), ...downloads })
    .filter(([, { rows }]) => rows === nodeCount(mesh) || rows === mesh.dimension * nodeCount(mesh))
    .flatMap(([name, array]) => fieldsOf(name, array, nodeCount(mesh)));
  return writeVtu(mesh, Object.fromEntries(fields));
}

function piecesOf(result: StoredResult, view: View): Iterable<string | Uint8Array> {
  if ('job' in view)
    return view.as === 'zip' ? zipPieces(members(view.job, result)) : jobJson(view.job, result);
  const array = arrayOf(result, view.name);
  if (view.as === 'json') return inlineJson(array);
  return [
    view.as === 'vtu' ? renderVtu(result.arrays, result.attachments) : writeArray(array, view.as, view.name),
  ];
}

/** In memory up to `memoryBytes`, and otherwise as a file in the spool. A job without a result has no `blob`. */
export function render(
  { blob, view, memoryBytes }: { blob?: Blob; view: View; memoryBytes: number },
  { spool }: Pick<Workplace, 'spool'>,
): Rendering {
  const pieces: Uint8Array[] = [];
  let size = 0;
  let path: string | undefined;
  try {
    for (const piece of piecesOf(blob ? readBlob<StoredResult>(blob) : { arrays: {} }, view)) {
      pieces.push(typeof piece === 'string' ? Buffer.from(piece) : piece);
      if ((size += pieces[pieces.length - 1].length) <= memoryBytes) continue;
      path ??= spoolPath(spool);
      for (const bytes of pieces.splice(0)) appendFileSync(path, bytes);
    }
  } catch (error) {
    if (path) rmSync(path, { force: true });
    throw error;
  }
  return { content: path ? { path } : { pieces }, size };
}
