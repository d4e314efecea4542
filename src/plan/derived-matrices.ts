// Sums and parts of matrices that have been loaded.
import { type CsrMatrix, shapeText } from '../data/arrays.js';
import { InputError } from '../data/errors.js';
import { Complex } from '../data/scalar.js';
import { largest } from '../numerics/kernels/vector.js';
import { indexRange, linearCombination, submatrix } from '../numerics/sparse/algebra.js';
import type { MatrixSpec } from '../schema/matrix.js';
import type { SelectionSpec } from '../schema/selection.js';

function selected(spec: SelectionSpec | undefined, count: number, place: string): Int32Array {
  if (!spec) return indexRange(0, count);
  const isList = spec instanceof Int32Array;
  const isSound = isList
    ? spec.length > 0 && spec.toSorted().every((index, k, sorted) => index < count && index !== sorted[k - 1])
    : spec.start < spec.end && spec.end <= count;
  if (isSound) return isList ? spec : indexRange(spec.start, spec.end);
  throw new InputError(
    'bad-selection',
    `${place} is empty, repeats an index or goes out of range. Select distinct indices from 0 to ${count - 1}.`,
  );
}

export function partOf(
  A: CsrMatrix,
  { rows, columns }: Extract<MatrixSpec, { format: 'submatrix' }>,
): CsrMatrix {
  return submatrix(A, selected(rows, A.rows, 'rows'), selected(columns, A.cols, 'columns'));
}

export function sumOf(matrices: CsrMatrix[], { terms }: Extract<MatrixSpec, { format: 'sum' }>): CsrMatrix {
  const unlike = matrices.findIndex((A) => shapeText(A) !== shapeText(matrices[0]));
  if (unlike >= 0) {
    throw new InputError(
      'size-mismatch',
      `terms[${unlike}] is ${shapeText(matrices[unlike])}, but the first term is ${shapeText(matrices[0])}. Make them agree.`,
    );
  }
  const scales = terms.map(({ scale }) =>
    typeof scale === 'number' ? new Complex(scale) : new Complex(scale.real, scale.imag),
  );
  const sum = linearCombination(scales, matrices);
  if (Number.isFinite(largest(sum.data))) return sum;
  throw new InputError('not-finite', 'The sum overflows. Use smaller scales.');
}
