// Turns the body of a request into a validated, packed job.
import { rmSync } from 'node:fs';
import { z } from 'zod';
import type { NumericArray } from '../src/data/arrays.js';
import { AmbiguityError, InputError, locating } from '../src/data/errors.js';
import type { SizeLimits } from '../src/data/size-limits.js';
import type { Warn } from '../src/formats/faults.js';
import { readMeshFile } from '../src/formats/mesh/read.js';
import { toStoredMesh } from '../src/formats/mesh/stored.js';
import { digest, pack } from '../src/formats/pack.js';
import { readArrayFile, readCompanionRhs } from '../src/formats/read.js';
import { FileOptions } from '../src/schema/file-options.js';
import type { JobOptions } from '../src/schema/job-options.js';
import { jobKinds, type KindName } from '../src/schema/kinds.js';
import { survey, type Survey } from '../src/schema/survey.js';
import { validate } from '../src/schema/validate.js';
import { transientBlob, writeBlob } from './blobs.js';
import { looksLikeJson, parseJson, plainBytes } from './bodies.js';
import { isPointer } from './multipart.js';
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
  /** With `fileWarnings` beside its fields, if reading its files brought any. */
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

/** Replaces the null that stands at `pointer`. */
function fillPlaceholder(request: Json, pointer: string, read: () => unknown): void {
  const keys = pointer
    .slice(1)
    .split('/')
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  const child = (parent: unknown, key: string): unknown =>
    typeof parent === 'object' && parent && Object.hasOwn(parent, key) ? (parent as Json)[key] : undefined;
  const last = keys.pop()!;
  const parent = keys.reduce(child, request);
  if (child(parent, last) !== null)
    throw new InputError(
      'invalid-request',
      'The part request must hold null at this place, for the file to replace.',
    );
  (parent as Json)[last] = read();
}

/** Says which part a fault is in: in the message, and for programs if a file option settles it. */
function readingPart(name: string, read: () => void): void {
  try {
    locating(name, read);
  } catch (error) {
    if (error instanceof AmbiguityError) error.part = name;
    throw error;
  }
}

/** Puts each file into the request: as it is if it is JSON, and otherwise as the id of a new upload. */
function placeFiles(
  request: Json,
  { kind, parts }: Submission,
  limits: SizeLimits,
  store: (array: NumericArray, part: string) => Json,
  warnOfAny: Warn,
): void {
  const { files } = jobKinds[kind];
  const options = parts.files
    ? locating('files', () => validate(FilesPart, parseJson(plainBytes(parts.files, limits), limits)))
    : {};
  for (const name of Object.keys(parts).filter(isPointer)) {
    const warn: Warn = (text) => warnOfAny(`${name}: ${text}`);
    const read = (): NumericArray =>
      readArrayFile(plainBytes(parts[name], limits), { ...options[name], limits, consume: true, warn });
    readingPart(name, () => fillPlaceholder(request, name, () => store(read(), name)));
  }
  for (const [name, { path, role }] of Object.entries(files)) {
    if (!parts[name]) continue;
    const warn: Warn = (text) => warnOfAny(`${name}: ${text}`);
    readingPart(name, () => {
      const bytes = plainBytes(parts[name], limits);
      if (looksLikeJson(bytes)) return place(request, path, parseJson(bytes, limits));
      if (role === 'mesh') {
        const { id } = store(toStoredMesh(readMeshFile(bytes, { limits, warn })), name);
        return place(request, path, { type: 'stored', id });
      }
      const consume = Boolean(name !== 'matrix' || !files.rhs || parts.rhs || request.rhs);
      place(
        request,
        path,
        store(readArrayFile(bytes, { ...options[name], role, limits, consume, warn }), name),
      );
      if (consume) return;
      const rhs = readCompanionRhs(bytes, { ...options[name], limits, warn });
      if (rhs) request.rhs = store(rhs, name);
    });
  }
}

/** The parts that change from one step of a sequence to the next, by name or by pointer. */
const OF_ONE_STEP = /^\/?(request|matrix|rhs|x0)\b/;

/** Fields with a default that came after the first release. */
const LATER_DEFAULTS = ['operation'];

/** A retry must pack to the bytes that an earlier version stored for its Idempotency-Key. The solver fills them in. */
function withoutLaterDefaults(request: object, given: Json): Json {
  const entries = Object.entries(request);
  return Object.fromEntries(entries.filter(([name]) => name in given || !LATER_DEFAULTS.includes(name)));
}

export function prepareJob(submission: Submission, { limits, spool }: Workplace): PreparedJob {
  const { kind, parts } = submission;
  const uploads: Upload[] = [];
  const files = new Map<string, object>();
  let { memoryBytes = 0 } = submission;
  try {
    const raw = parts.request ? parseJson(plainBytes(parts.request, limits), limits) : {};
    const given = isObject(raw) ? raw : {};
    const write = (value: unknown, part = 'request'): Blob => {
      if (given.keep !== false) return writeBlob(value, spool);
      // The cache knows an array by its id, but a sequence compares the systems themselves.
      const isNamed = given.cache !== false && !(given.sequence !== undefined && OF_ONE_STEP.test(part));
      const blob = transientBlob(value, spool, memoryBytes, isNamed);
      memoryBytes -= blob.size;
      return blob;
    };
    const warnings = new Set<string>();
    const store = (array: NumericArray, file: string): Json => {
      uploads.push(uploadOf(array, (value) => write(value, file)));
      const { blob, shape, nonzeros, field } = uploads[uploads.length - 1];
      files.set(blob.id, { file, shape, nonzeros, field });
      return { format: 'stored', id: blob.id };
    };
    placeFiles(given, submission, limits, store, (text) => warnings.add(text));
    const request = validate(jobKinds[kind].request, raw) as JobOptions & {
      matrix?: unknown;
      sequence?: string;
    };
    const { threads, timeLimitSeconds, label, keep, sequence } = request;
    return {
      uploads,
      threads,
      timeLimitSeconds,
      label,
      keep,
      ...survey(kind, request, limits),
      affinity: digest(pack(sequence ?? request.matrix ?? kind)),
      inSequence: sequence !== undefined,
      outline: outlineOf(request, files),
      request: write(
        withoutLaterDefaults(
          warnings.size > 0 ? { ...request, fileWarnings: [...warnings] } : request,
          given,
        ),
      ),
    };
  } catch (error) {
    for (const { blob } of uploads) if ('path' in blob.content) rmSync(blob.content.path, { force: true });
    throw error;
  }
}
