// Reads the body of POST /v1/matrices.
import type { NumericArray } from '../src/data/arrays.js';
import { InputError } from '../src/data/errors.js';
import { checkSize, type SizeLimits } from '../src/data/size-limits.js';
import { readDomain } from '../src/formats/domain.js';
import { readInlineMatrix, readInlineVector } from '../src/formats/inline.js';
import { isMeshFile, readMeshFile } from '../src/formats/mesh/read.js';
import { toStoredMesh } from '../src/formats/mesh/stored.js';
import { readAndList } from '../src/formats/read.js';
import { Domain } from '../src/schema/domain.js';
import type { FileOptions } from '../src/schema/file-options.js';
import { Matrix } from '../src/schema/matrix.js';
import { validate } from '../src/schema/validate.js';
import { Vectors } from '../src/schema/vector.js';
import { writeBlob } from './blobs.js';
import { looksLikeJson, parseJson, plainBytes } from './bodies.js';
import { type Body, partsOf } from './multipart.js';
import type { Blob, Workplace } from './protocol.js';
import { type Upload, uploadOf } from './uploads.js';

function stored(id: string): never {
  throw new InputError(
    'invalid-request',
    `A matrix to store cannot name the stored array ${id}. Name it in the solve instead.`,
  );
}

async function fromJson(
  value: unknown,
  limits: SizeLimits,
  write: (value: unknown) => Blob,
): Promise<Upload> {
  const isMatrix = typeof value === 'object' && value !== null && ('format' in value || 'data' in value);
  const [matrix, vectors] = isMatrix ? [validate(Matrix, value)] : [undefined, validate(Vectors, value)];
  if (matrix && 'data' in matrix) return uploadOf(readInlineMatrix(matrix, limits), write);
  if (vectors instanceof Float64Array && vectors.length > 0) {
    checkSize({ rows: vectors.length, cols: 1, entries: vectors.length }, limits);
    return uploadOf(readInlineVector(vectors), write);
  }
  // What has to be built, such as a gallery problem, takes the numerics and their arena.
  const { loadMatrix, loadVectors } = await import('../src/plan/loader.js');
  const { scoped } = await import('../src/runtime/arena.js');
  const sources = { stored, limits };
  return scoped(() =>
    uploadOf(
      matrix ? loadMatrix(matrix, 'matrix', sources).csr : loadVectors(vectors!, 'vector', sources),
      write,
    ),
  );
}

export async function prepareUpload(
  { body, options }: { body: Body; options: FileOptions },
  { spool, limits }: Workplace,
): Promise<Upload> {
  const files = Object.values(await partsOf(body, limits));
  if (files.length !== 1)
    throw new InputError('invalid-request', 'Send one file: as the body, or as the part matrix.');
  const bytes = plainBytes(files[0], limits);
  const write = (value: unknown): Blob => writeBlob(value, spool);
  const warnings: string[] = [];
  const warn = (text: string): void => void warnings.push(text);
  const withWarnings = (array: NumericArray): Upload => ({ ...uploadOf(array, write), warnings });
  if (looksLikeJson(bytes)) {
    const value = parseJson(bytes, limits);
    if (!(value instanceof Object && 'type' in value)) return fromJson(value, limits, write);
    return withWarnings(toStoredMesh(readDomain(validate(Domain, value), { stored, limits, warn })));
  }
  if (isMeshFile(bytes)) return withWarnings(toStoredMesh(readMeshFile(bytes, { limits, warn })));
  const { array, arrays } = readAndList(bytes, { ...options, limits, consume: true, warn });
  return { ...withWarnings(array), arrays };
}
