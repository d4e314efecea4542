// Sparse systems as lists of rows, built and solved by plain arithmetic that shares nothing with the product.

/** rows[i] maps a column to its value. */
export const emptyRows = (n) => Array.from({ length: n }, () => new Map());

export function add(rows, i, j, value) {
  rows[i].set(j, (rows[i].get(j) ?? 0) + value);
}

/** The 5-point stencil on an n x n grid, column index fastest. `wind` is an upwinded cell Peclet number along x. */
export function laplacian(n, wind = 0, coefficient = (_i, _j) => 1) {
  const rows = emptyRows(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      for (const [p, q] of [
        [i - 1, j],
        [i + 1, j],
        [i, j - 1],
        [i, j + 1],
      ]) {
        const weight = coefficient((i + p) / 2, (j + q) / 2) + (q < j ? 2 * wind : 0);
        add(rows, i * n + j, i * n + j, weight);
        if (p >= 0 && p < n && q >= 0 && q < n) add(rows, i * n + j, p * n + q, -weight);
      }
    }
  }
  return rows;
}

export const mapEntries = (rows, change) =>
  rows.map((row, i) => new Map([...row].map(([j, value]) => [j, change(value, i, j)])));

export const times = (rows, x) =>
  rows.map((row) => [...row].reduce((sum, [j, value]) => sum + value * x[j], 0));

/** With `imag`, rows of the same pattern that hold the imaginary parts. */
export function csr(rows, cols = rows.length, imag = undefined) {
  const indptr = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (indptr[i + 1] = indptr[i] + row.size));
  const valuesOf = (list) => Float64Array.from(list.flatMap((row) => [...row.values()]));
  const indices = Int32Array.from(rows.flatMap((row) => [...row.keys()]));
  return {
    format: 'csr',
    shape: [rows.length, cols],
    indptr,
    indices,
    data: valuesOf(rows),
    ...(imag && { imag: valuesOf(imag) }),
  };
}

export function rowsOf({ rows, indptr, indices, data }) {
  return Array.from({ length: rows }, (_, i) => {
    const [from, to] = [indptr[i], indptr[i + 1]];
    return new Map([...indices.subarray(from, to)].map((j, k) => [j, data[from + k]]));
  });
}

export const largestOf = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The largest error over the largest value. */
export const errorOf = (x, exact) => largestOf(x.map((value, i) => value - exact[i])) / largestOf(exact);
