// Turns an uploaded matrix or vector into the blob that is stored.
import { readArrayFile } from '../src/formats/read.js';
import { isSparse, type NumericArray } from '../src/numerics/arrays.js';
import { InputError } from '../src/numerics/errors.js';
import { scoped } from '../src/numerics/kernels/arena.js';
import type { Field } from '../src/numerics/scalar.js';
import { nonzeroCount, toDense, toSparse } from '../src/numerics/sparse/assemble.js';
import { loadMatrix, loadVectors, type Sources } from '../src/plan/loader.js';
import type { FileOptions } from '../src/schema/file-options.js';
import { Matrix } from '../src/schema/matrix.js';
import { validate } from '../src/schema/validate.js';
import { Vectors } from '../src/schema/vector.js';
import { writeBlob } from './blobs.js';
import { looksLikeJson, parseJson, plainBytes } from './bodies.js';
import type { Blob, Content, Workplace } from './protocol.js';

export interface Upload {
  blob: Blob;
  shape: [number, number];
  nonzeros: number;
  field: Field;
}

/** One form for each content, whatever form it came in, so that it has one id. */
function canonical(array: NumericArray, nonzeros: number): NumericArray {
  const { rows, cols, field } = array;
  if (2 * nonzeros <= rows * cols) {
    const { indptr, indices, data } = toSparse(array);
    return { rows, cols, field, indptr, indices, data };
  }
  const { data } = toDense(array);
  // Adding zero turns -0 into 0.
  if (!isSparse(array)) for (let k = 0; k < data.length; k++) data[k] += 0;
  return { rows, cols, field, data };
}

export function uploadOf(array: NumericArray, spool: string): Upload {
  const nonzeros = nonzeroCount(array);
  return {
    blob: writeBlob(canonical(array, nonzeros), spool),
    shape: [array.rows, array.cols],
    nonzeros,
    field: array.field,
  };
}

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
