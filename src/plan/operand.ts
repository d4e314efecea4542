import { type CsrMatrix, shapeText } from '../data/arrays.js';
import { InputError } from '../data/errors.js';
import { largest } from '../numerics/kernels/vector.js';
import { addMatrices, indexRange, scaleMatrix, submatrix } from '../numerics/sparse/algebra.js';
import { copyMatrix } from '../numerics/sparse/csr.js';
import { SparseMatrix } from '../numerics/sparse/matrix.js';
import { currentScope, withScratch } from '../runtime/arena.js';
import { checkpoint } from '../runtime/supervision.js';
import type { OperandSpec, SelectionSpec } from '../schema/operand.js';
import type { BuildContext } from './context.js';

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

function evaluate(spec: OperandSpec, place: string, context: BuildContext): CsrMatrix {
  checkpoint();
  if (spec.format === 'submatrix') {
    const A = evaluate(spec.matrix, `${place}.matrix`, context);
    return submatrix(
      A,
      selected(spec.rows, A.rows, `${place}.rows`),
      selected(spec.columns, A.cols, `${place}.columns`),
    );
  }
  if (spec.format !== 'sum') return context.loadMatrix(spec, place).csr;
  const sum = spec.terms
    .map(({ scale, matrix }, k) =>
      scaleMatrix(scale, evaluate(matrix, `${place}.terms[${k}].matrix`, context)),
    )
    .reduce((A, B, k) => {
      if (A.rows === B.rows && A.cols === B.cols) return addMatrices(1, A, 1, B);
      throw new InputError(
        'size-mismatch',
        `${place}.terms[${k}] is ${shapeText(B)}, but the first term is ${shapeText(A)}. Make them agree.`,
      );
    });
  if (Number.isFinite(largest(sum.data))) return sum;
  throw new InputError('not-finite', `${place} overflows. Use smaller scales.`);
}

/** Keeps the result, and none of the matrices that it was worked out from. */
export function loadOperand(spec: OperandSpec, place: string, context: BuildContext): SparseMatrix {
  if (spec.format !== 'sum' && spec.format !== 'submatrix') return context.loadMatrix(spec, place);
  const home = currentScope();
  return withScratch((scratch) => {
    const csr = scratch.run(() => evaluate(spec, place, context));
    return home.run(() => new SparseMatrix(copyMatrix(csr), place));
  });
}
