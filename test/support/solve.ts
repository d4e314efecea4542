// Runs requests on this thread, as a solver thread would, and checks answers by plain arithmetic.
import { computeInProcess } from '../../src/compute/in-process.js';
import { solve as solveComputation } from '../../src/compute/solve/solve.js';
import { toInlineMatrix } from '../../src/formats/inline.js';
import { toJson } from '../../src/schema/lists.js';
import { SolveRequest } from '../../src/schema/solve.js';

export const solve = (request, options = {}) =>
  computeInProcess(solveComputation, SolveRequest, request, options);

export const dense = (data, imag = undefined) => ({ format: 'dense', data, ...(imag && { imag }) });
export const gallery = (name, parameters = {}, part = undefined) => ({
  format: 'gallery',
  name,
  parameters,
  ...(part && { part }),
});

/** A CsrMatrix as a request would carry it. */
export const csrSpec = (matrix) => JSON.parse(toJson(toInlineMatrix(matrix)));

const partsOf = (vector) =>
  Array.isArray(vector) ? [vector, vector.map(() => 0)] : [vector.real, vector.imag];

export function norm2(vector) {
  const values = partsOf(vector).flat();
  const size = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return size && size * Math.sqrt(values.reduce((sum, value) => sum + (value / size) ** 2, 0));
}

function forEachEntry(matrix, visit) {
  if (matrix.format === 'dense') {
    matrix.data.forEach((row, i) => row.forEach((value, j) => visit(i, j, value, matrix.imag?.[i][j] ?? 0)));
    return;
  }
  for (let i = 0; i < matrix.shape[0]; i++) {
    for (let k = matrix.indptr[i]; k < matrix.indptr[i + 1]; k++)
      visit(i, matrix.indices[k], matrix.data[k], matrix.imag?.[k] ?? 0);
  }
}

/** A x for a `dense` or `csr` matrix and an inline vector. It is complex if either is. */
export function multiply(matrix, x) {
  const [xRe, xIm] = partsOf(x);
  const real = Array(matrix.shape?.[0] ?? matrix.data.length).fill(0);
  const imag = [...real];
  forEachEntry(matrix, (i, j, re, im) => {
    real[i] += re * xRe[j] - im * xIm[j];
    imag[i] += re * xIm[j] + im * xRe[j];
  });
  return matrix.imag || !Array.isArray(x) ? { real, imag } : real;
}

/** ||u - v|| / ||v|| */
export function relativeDistance(u, v) {
  const [real, imag] = partsOf(u).map((part, which) => {
    const other = partsOf(v)[which];
    return part.map((value, i) => value - other[i]);
  });
  return norm2({ real, imag }) / norm2(v);
}

export const trueResidual = (matrix, b, x) => relativeDistance(multiply(matrix, x), b);
