// Reads the body of POST /v1/matrices. JSON may name a gallery problem, so this loads the numerics.
import type { NumericArray } from '../src/data/arrays.js';
import { InputError } from '../src/data/errors.js';
import { readArrayFile } from '../src/formats/read.js';
import { loadMatrix, loadVectors, type Sources } from '../src/plan/loader.js';
import { scoped } from '../src/runtime/arena.js';
import type { FileOptions } from '../src/schema/file-options.js';
import { Matrix } from '../src/schema/matrix.js';
import { validate } from '../src/schema/validate.js';
import { Vectors } from '../src/schema/vector.js';
import { looksLikeJson, parseJson, plainBytes } from './bodies.js';
import type { Content, Workplace } from './protocol.js';
import { type Upload, uploadOf } from './uploads.js';

function fromJson(value: unknown, sources: Sources): NumericArray {
  if (typeof value === 'object' && value !== null && ('format' in value || 'data' in value)) {
    return loadMatrix(validate(Matrix, value), 'matrix', sources).csr;
  }
  return loadVectors(validate(Vectors, value), 'vector', sources);
}

export function prepareUpload(
  input: { body: Content; options: FileOptions },
  { spool, limits }: Workplace,
): Upload {
  const bytes = plainBytes(input.body, limits);
  if (!looksLikeJson(bytes))
    return uploadOf(readArrayFile(bytes, { ...input.options, limits, consume: true }), spool);
  const stored = (id: string): never => {
    throw new InputError(
      'invalid-request',
      `A matrix to store cannot name the stored array ${id}. Name it in the solve instead.`,
    );
  };
  return scoped(() => uploadOf(fromJson(parseJson(bytes, limits), { stored, limits }), spool));
}
