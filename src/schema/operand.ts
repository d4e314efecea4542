// Matrices worked out from others, for the factors of a preconditioner.
import { z } from 'zod';
import { IndexList } from './lists.js';
import { Matrix, type MatrixSpec } from './matrix.js';

const Selection = z
  .union([
    z
      .strictObject({ start: z.int().min(0), end: z.int().min(1) })
      .describe('From start up to, and without, end.'),
    IndexList,
  ])
  .meta({ id: 'Selection', description: 'A range, or a list of distinct indices from 0.' });

export type SelectionSpec = z.output<typeof Selection>;

export type OperandSpec =
  | MatrixSpec
  | { format: 'sum'; terms: { scale: number; matrix: OperandSpec }[] }
  | { format: 'submatrix'; matrix: OperandSpec; rows?: SelectionSpec; columns?: SelectionSpec };

const Nested: z.ZodType<OperandSpec> = z.lazy(() => Operand).meta({ id: 'NestedOperand' });

const MatrixSum = z
  .strictObject({
    format: z.literal('sum'),
    terms: z
      .array(
        z.strictObject({ scale: z.number().default(1).describe('A factor on the matrix.'), matrix: Nested }),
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

export const Operand: z.ZodType<OperandSpec> = z
  .discriminatedUnion('format', [
    Matrix as typeof Matrix & z.core.$ZodTypeDiscriminable,
    MatrixSum,
    Submatrix,
  ])
  .meta({ id: 'Operand' });
