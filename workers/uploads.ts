// Turns an uploaded matrix, vector or mesh into the blob that is stored.
import { isSparse, type NumericArray } from '../src/data/arrays.js';
import type { Field } from '../src/data/scalar.js';
import { describeMesh, isStoredMesh } from '../src/formats/mesh/stored.js';
import { nonzeroCount, toDense, toSparse } from '../src/numerics/sparse/assemble.js';
import type { MeshInfo } from '../src/schema/domain.js';
import type { FileArray } from '../src/schema/file-options.js';
import type { Blob } from './protocol.js';

export interface Upload {
  blob: Blob;
  shape: [number, number];
  nonzeros: number;
  field: Field;
  mesh?: MeshInfo;
  warnings?: string[];
  arrays?: FileArray[];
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

export function uploadOf(array: NumericArray, write: (value: unknown) => Blob): Upload {
  if (isStoredMesh(array)) {
    const { rows, cols, field, mesh } = array;
    return {
      blob: write(array),
      shape: [rows, cols],
      nonzeros: mesh.cells.length,
      field,
      mesh: describeMesh(array),
    };
  }
  const nonzeros = nonzeroCount(array);
  return {
    blob: write(canonical(array, nonzeros)),
    shape: [array.rows, array.cols],
    nonzeros,
    field: array.field,
  };
}
