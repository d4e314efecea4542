// Turns the body of a request into a validated, packed job.
import { isUtf8 } from 'node:buffer';
import { rmSync } from 'node:fs';
import { z } from 'zod';
import type { NumericArray } from '../src/data/arrays.js';
import { InputError, locating } from '../src/data/errors.js';
import type { SizeLimits } from '../src/data/size-limits.js';
import { readGmsh } from '../src/formats/mesh/gmsh.js';
import { digest, pack } from '../src/formats/pack.js';
import { readArrayFile, readCompanionRhs } from '../src/formats/read.js';
import { type Element, facetOf, nodesPerCell, swapCyclicOrder } from '../src/numerics/fem/element.js';
import { FileOptions } from '../src/schema/file-options.js';
import type { JobOptions } from '../src/schema/job-options.js';
import { jobKinds, type KindName } from '../src/schema/kinds.js';
import { survey, type Survey } from '../src/schema/survey.js';
import { validate } from '../src/schema/validate.js';
import { transientBlob, writeBlob } from './blobs.js';
import { looksLikeJson, parseJson, plainBytes } from './bodies.js';
import { outlineOf } from './outline.js';
import type { Blob, Content, Workplace } from './protocol.js';
import { type Upload, uploadOf } from './uploads.js';

export interface Submission {
  kind: KindName;
  /** A JSON body is the part `request` alone. */
  parts: Record<string, Content>;
  /** How much of a job that is not kept may stay in memory. */
  memoryBytes?: number;
}

export interface PreparedJob
  extends Survey, Pick<JobOptions, 'threads' | 'timeLimitSeconds' | 'label' | 'keep'> {
  request: Blob;
  outline: string;
  uploads: Upload[];
  /** Equal for jobs that can share a set-up. */
  affinity: string;
  inSequence: boolean;
}

type Json = Record<string, unknown>;
const FilesPart = z.record(z.string(), FileOptions);

function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function place(request: Json, path: string[], value: unknown): void {
  const parent = path
    .slice(0, -1)
    .reduce((object, key) => (isObject(object[key]) ? object[key] : (object[key] = {})), request);
  const key = path[path.length - 1];
  if (key in parent)
    throw new InputError('invalid-request', `The part request holds ${path.join('.')} too. Send it once.`);
  parent[key] = value;
}

function rowsOf(values: Float64Array | Int32Array, width: number): number[][] {
  return Array.from({ length: values.length / width }, (_, row) => [
    ...values.subarray(width * row, width * (row + 1)),
  ]);
}

/** A request holds text only, so a binary file is read here. */
function gmshDomain(bytes: Uint8Array, limits: SizeLimits): Json {
  if (isUtf8(bytes)) return { type: 'gmsh', text: new TextDecoder().decode(bytes) };
  const { element, dimension, points, cells, tags, regions } = readGmsh(bytes, { limits });
  const listed = (kind: Element, nodes: Int32Array): number[][] =>
    rowsOf(swapCyclicOrder(kind, nodes), nodesPerCell(kind));
  const boundaries = Object.fromEntries(
    [...tags].map(([name, facets]) => [name, listed(facetOf(element), facets)]),
  );
  return {
    type: 'mesh',
    points: rowsOf(points, dimension),
    cells: listed(element, cells),
    boundaries,
    regions: Object.fromEntries(regions),
  };
}

/** Puts each file into the request: as it is if it is JSON, and otherwise as the id of a new upload. */
function placeFiles(
  request: Json,
  { kind, parts }: Submission,
  limits: SizeLimits,
  store: (array: NumericArray, part: string) => Json,
): void {
  const { files } = jobKinds[kind];
  const options = parts.files
    ? locating('files', () => validate(FilesPart, parseJson(plainBytes(parts.files, limits), limits)))
    : {};
  for (const [name, { path, role }] of Object.entries(files)) {
    if (!parts[name]) continue;
    locating(name, () => {
      const bytes = plainBytes(parts[name], limits);
      if (looksLikeJson(bytes)) return place(request, path, parseJson(bytes, limits));
      if (role === 'mesh') return place(request, path, gmshDomain(bytes, limits));
      const consume = Boolean(name !== 'matrix' || !files.rhs || parts.rhs || request.rhs);
      place(request, path, store(readArrayFile(bytes, { ...options[name], role, limits, consume }), name));
      if (consume) return;
      const rhs = readCompanionRhs(bytes, { ...options[name], limits });
      if (rhs) request.rhs = store(rhs, name);
    });
  }
}

export function prepareJob(submission: Submission, { limits, spool }: Workplace): PreparedJob {
  const { kind, parts } = submission;
  const uploads: Upload[] = [];
  const files = new Map<string, object>();
  let { memoryBytes = 0 } = submission;
  try {
    const raw = parts.request ? parseJson(plainBytes(parts.request, limits), limits) : {};
    const given = isObject(raw) ? raw : {};
    const write = (value: unknown): Blob => {
      if (given.keep !== false) return writeBlob(value, spool);
      // The cache knows a matrix by its id, but a sequence compares the matrices themselves.
      const blob = transientBlob(
        value,
        spool,
        memoryBytes,
        given.sequence === undefined && given.cache !== false,
      );
      memoryBytes -= blob.size;
      return blob;
    };
    placeFiles(given, submission, limits, (array, file) => {
      uploads.push(uploadOf(array, write));
      const { blob, shape, nonzeros, field } = uploads[uploads.length - 1];
      files.set(blob.id, { file, shape, nonzeros, field });
      return { format: 'stored', id: blob.id };
    });
    const request = validate(jobKinds[kind].request, raw) as JobOptions & {
      matrix?: unknown;
      sequence?: string;
    };
    const { threads, timeLimitSeconds, label, keep, sequence } = request;
    return {
      ...survey(kind, request, limits),
      ...{ uploads, threads, timeLimitSeconds, label, keep },
      affinity: digest(pack(sequence ?? request.matrix ?? kind)),
      inSequence: sequence !== undefined,
      outline: outlineOf(request, files),
      request: write(request),
    };
  } catch (error) {
    for (const { blob } of uploads) if ('path' in blob.content) rmSync(blob.content.path, { force: true });
    throw error;
  }
}
