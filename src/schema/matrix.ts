import { z } from 'zod';
import { GalleryMatrix, type GallerySpec } from './gallery.js';
import { fault, IndexList, NumberList, NumberRows } from './lists.js';
import { Selection, type SelectionSpec } from './selection.js';

type Context = z.core.$RefinementCtx;

export const StoredId = z.string().min(1).max(128).describe('An id from POST /v1/matrices.');

const sparseFields = {
  shape: z.tuple([z.int().min(1), z.int().min(1)]).describe('Rows and columns.'),
  data: NumberList,
  imag: NumberList.optional().describe('Imaginary parts, one for each value of `data`.'),
  base: z.literal([0, 1]).default(0).describe('The number of the first row and column.'),
};

function checkLengths(
  matrix: { data: Float64Array },
  lists: Record<string, ArrayLike<number> | undefined>,
  context: Context,
): void {
  for (const [name, list] of Object.entries(lists)) {
    if (list && list.length !== matrix.data.length) {
      fault(
        context,
        [name],
        `has ${list.length} values, but data has ${matrix.data.length}. Send one for each entry.`,
      );
    }
  }
}

function checkRange(
  name: string,
  indices: Int32Array,
  count: number,
  what: string,
  base: number,
  context: Context,
): void {
  for (let k = 0; k < indices.length; k++) {
    const index = indices[k];
    if (index >= base && index < count + base) continue;
    const hint =
      index === count
        ? 'If indices start at 1, set base to 1.'
        : index === 0
          ? 'If they start at 0, leave base out.'
          : 'Correct it, or the shape.';
    fault(
      context,
      [name, k],
      `is ${index}, out of range: the ${what}s run from ${base} to ${count + base - 1}. ${hint}`,
    );
    return;
  }
}

function checkPointers(
  indptr: Int32Array,
  lines: number,
  what: string,
  entries: number,
  base: number,
  context: Context,
): void {
  if (indptr.length !== lines + 1) {
    fault(
      context,
      ['indptr'],
      `has ${indptr.length} values. With ${lines} ${what}s it must have ${lines + 1}.`,
    );
  } else if (indptr[0] !== 0 && indptr[0] !== base) {
    fault(context, ['indptr', 0], `is ${indptr[0]}. It must be 0, or 1 with base set to 1.`);
  } else if (indptr[lines] - indptr[0] !== entries) {
    fault(
      context,
      ['indptr', lines],
      `is ${indptr[lines]}. With ${entries} entries it must be ${entries + indptr[0]}.`,
    );
  } else {
    const k = indptr.findIndex((start, line) => line > 0 && start < indptr[line - 1]);
    if (k > 0)
      fault(
        context,
        ['indptr', k],
        `is ${indptr[k]}, after ${indptr[k - 1]}. The pointers must not decrease.`,
      );
  }
}

const Compressed = z.strictObject({ ...sparseFields, indptr: IndexList, indices: IndexList });

function checkCompressed(
  matrix: z.output<typeof Compressed> & { format: 'csr' | 'csc' },
  context: Context,
): void {
  const { shape, indptr, indices, imag, base } = matrix;
  const [outer, inner] = matrix.format === 'csr' ? [0, 1] : [1, 0];
  const words = ['row', 'column'];
  checkLengths(matrix, { indices, imag }, context);
  checkPointers(indptr, shape[outer], words[outer], indices.length, base, context);
  checkRange('indices', indices, shape[inner], words[inner], base, context);
}

const CsrMatrix = z
  .strictObject({ format: z.literal('csr'), ...Compressed.shape })
  .superRefine(checkCompressed)
  .meta({
    id: 'CsrMatrix',
    description: 'Compressed rows. Their entries may come in any order; duplicates add up.',
  });

const CscMatrix = z
  .strictObject({ format: z.literal('csc'), ...Compressed.shape })
  .superRefine(checkCompressed)
  .meta({
    id: 'CscMatrix',
    description: 'Compressed columns. Their entries may come in any order; duplicates add up.',
  });

const CooMatrix = z
  .strictObject({ format: z.literal('coo'), ...sparseFields, row: IndexList, col: IndexList })
  .superRefine((matrix, context) => {
    const { shape, row, col, imag, base } = matrix;
    checkLengths(matrix, { row, col, imag }, context);
    checkRange('row', row, shape[0], 'row', base, context);
    checkRange('col', col, shape[1], 'column', base, context);
  })
  .meta({ id: 'CooMatrix', description: 'Triplets in any order; duplicates add up.' });

const DenseMatrix = z
  .strictObject({
    format: z.literal('dense'),
    data: NumberRows,
    imag: NumberRows.optional(),
    shape: sparseFields.shape.optional(),
  })
  .superRefine(({ data, imag, shape }, context) => {
    const others = { imag: imag && [imag.length, imag[0].length], shape };
    for (const [name, size] of Object.entries(others)) {
      if (!size || (size[0] === data.length && size[1] === data[0].length)) continue;
      fault(
        context,
        [name],
        `is ${size.join(' x ')}, but data is ${data.length} x ${data[0].length}. Make them agree.`,
      );
    }
  })
  .meta({ id: 'DenseMatrix', description: 'Rows of values.' });

const StoredMatrix = z
  .strictObject({ format: z.literal('stored'), id: StoredId })
  .meta({ id: 'StoredMatrix', description: 'A matrix that was stored before.' });

export type InlineMatrixSpec = z.output<
  typeof CsrMatrix | typeof CscMatrix | typeof CooMatrix | typeof DenseMatrix
>;
export type MatrixSpec =
  | InlineMatrixSpec
  | z.output<typeof StoredMatrix>
  | GallerySpec
  | { format: 'blocks'; blocks: (MatrixSpec | null)[][] }
  | { format: 'sum'; terms: { scale: number | { real: number; imag: number }; matrix: MatrixSpec }[] }
  | { format: 'submatrix'; matrix: MatrixSpec; rows?: SelectionSpec; columns?: SelectionSpec };

const MOST_BLOCKS = 256;

const BlocksMatrix = z
  .strictObject({
    format: z.literal('blocks'),
    get blocks(): z.ZodType<(MatrixSpec | null)[][]> {
      return z.array(z.array(Matrix.nullable()).min(1).max(MOST_BLOCKS)).min(1).max(MOST_BLOCKS);
    },
  })
  .meta({ id: 'BlocksMatrix', description: 'Rows of blocks, with null for a block of zeros.' });

const Scale = z.union([
  z.number(),
  z.strictObject({ real: z.number().default(0), imag: z.number().default(0) }),
]);

const Nested: z.ZodType<MatrixSpec> = z.lazy(() => Operand).meta({ id: 'NestedOperand' });

const MatrixSum = z
  .strictObject({
    format: z.literal('sum'),
    terms: z
      .array(
        z.strictObject({
          scale: Scale.default(1).describe('A real or complex factor on the matrix.'),
          matrix: Nested,
        }),
      )
      .min(1)
      .max(32),
  })
  .meta({ id: 'MatrixSum', description: 'A linear combination of matrices of one shape.' });

const Submatrix = z
  .strictObject({
    format: z.literal('submatrix'),
    matrix: Nested,
    rows: Selection.optional().describe('By default all.'),
    columns: Selection.optional().describe('By default all.'),
  })
  .meta({ id: 'Submatrix', description: 'Some rows and columns of a matrix, in the order given.' });

const FORMS = [
  DenseMatrix,
  CsrMatrix,
  CscMatrix,
  CooMatrix,
  StoredMatrix,
  GalleryMatrix,
  BlocksMatrix,
  MatrixSum,
  Submatrix,
] as const;

export const Matrix: z.ZodType<MatrixSpec> = z.discriminatedUnion('format', FORMS).meta({ id: 'Matrix' });

/** Another name for a matrix, which generated clients know. */
export const Operand: z.ZodType<MatrixSpec> = z.discriminatedUnion('format', FORMS).meta({ id: 'Operand' });
