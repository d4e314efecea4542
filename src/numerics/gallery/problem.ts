import type { CsrMatrix, DenseArray, NumericArray } from '../../data/arrays.js';
import { RandomStream } from '../random.js';

/** A model problem, in ordinary memory or in the arena. */
export interface GalleryProblem {
  matrix: CsrMatrix;
  /** Made only if it is wanted, like the parts. */
  rhs(): DenseArray;
  /** What else the problem knows, by name: its `solution`, a companion matrix, a mass matrix. */
  parts?: Record<string, () => NumericArray>;
  /** The orders of the diagonal blocks, if the unknowns fall into fields. */
  blockSizes?: number[];
  /** The interior points along each side, x fastest, if the unknowns lie on a grid. */
  grid?: number[];
}

export interface LoadOptions {
  /** `random-solution` is A x for a random x, which is then the part `solution`. */
  rhs: 'ones' | 'random' | 'random-solution';
  columns: number;
  seed: number;
}

/** Uniform on (-1, 1), drawn one column after another. */
export function randomColumns(rows: number, cols: number, stream: RandomStream): DenseArray {
  const data = new Float64Array(rows * cols);
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) data[i * cols + j] = stream.signed();
  return { rows, cols, field: 'real', data };
}

/** A X for a real X, in ordinary memory. */
export function timesReal(A: CsrMatrix, X: DenseArray): DenseArray {
  const width = A.field === 'complex' ? 2 : 1;
  const data = new Float64Array(width * A.rows * X.cols);
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
      for (let j = 0; j < X.cols; j++) {
        const x = X.data[A.indices[k] * X.cols + j];
        for (let part = 0; part < width; part++)
          data[width * (i * X.cols + j) + part] += A.data[width * k + part] * x;
      }
    }
  }
  return { rows: A.rows, cols: X.cols, field: A.field, data };
}

/** Gives a matrix one of the usual right-hand sides. */
export function withLoad(matrix: CsrMatrix, { rhs, columns, seed }: LoadOptions): GalleryProblem {
  const { rows } = matrix;
  const random = (): DenseArray => randomColumns(rows, columns, new RandomStream(seed));
  if (rhs === 'random') return { matrix, rhs: random };
  if (rhs === 'random-solution')
    return { matrix, rhs: () => timesReal(matrix, random()), parts: { solution: random } };
  return {
    matrix,
    rhs: () => ({ rows, cols: columns, field: 'real', data: new Float64Array(rows * columns).fill(1) }),
  };
}
