import { z } from 'zod';

/** A query string holds only text. Unlike `z.coerce`, this leaves '', null and false to be refused. */
const fromQuery = <T extends z.ZodType>(schema: T): z.ZodType<z.output<T>> =>
  z.preprocess((value) => (typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value), schema);

export const FileOptions = z
  .strictObject({
    variable: z
      .string()
      .min(1)
      .max(256)
      .describe('Which array to take, of a file or archive that holds several.'),
    layout: z
      .enum(['dense', 'triplets'])
      .describe('Whether a text table holds the values row by row, or lines of row, column and value.'),
    symmetry: z
      .enum(['general', 'symmetric', 'hermitian', 'skew-symmetric'])
      .describe('Unless general: the file holds one triangle of such a matrix, which is mirrored.'),
    base: fromQuery(z.literal([0, 1])).describe('The index of the first row and column in triplets.'),
    rows: fromQuery(z.int().min(1)).describe('The rows of a matrix in triplets, if the last ones are empty.'),
    cols: fromQuery(z.int().min(1)).describe(
      'The columns of a matrix in triplets, if the last ones are empty.',
    ),
    decimal: z.enum(['point', 'comma']).describe('The decimal mark of a text file.'),
    skipRows: fromQuery(z.int().min(0)).describe('Lines to pass over at the top of a text table.'),
  })
  .partial();

export type FileOptions = z.output<typeof FileOptions>;

export const FileArray = z
  .object({
    name: z.string().describe('The value of the option `variable` that takes it.'),
    form: z.enum(['sparse', 'dense', 'vector', 'scalar']).optional().describe('If the file declares it.'),
    role: z
      .enum(['taken', 'rhs'])
      .optional()
      .describe('Marks the array that was stored, and the right-hand side that evidently goes with it.'),
  })
  .meta({ id: 'FileArray' });

export type FileArray = z.output<typeof FileArray>;
