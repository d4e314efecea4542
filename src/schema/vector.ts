import { z } from 'zod';
import { GalleryMatrix } from './gallery.js';
import { fault, NumberList } from './lists.js';
import { StoredId } from './matrix.js';

export const ComplexVector = z
  .strictObject({ real: NumberList, imag: NumberList.optional() })
  .superRefine(({ real, imag }, context) => {
    if (!imag || imag.length === real.length) return;
    fault(
      context,
      ['imag'],
      `has ${imag.length} values, but real has ${real.length}. Make them equally long.`,
    );
  })
  .meta({ id: 'ComplexVector' });

const StoredVector = z
  .strictObject({ id: StoredId, format: z.literal('stored').optional() })
  .meta({ id: 'StoredVector' });

const forms = [NumberList, ComplexVector, StoredVector, GalleryMatrix] as const;

export const Vector = z.union(forms).meta({
  id: 'Vector',
  description: 'Numbers, real and imaginary parts, the id of a stored array, or a part of a gallery problem.',
});

const Columns = z.strictObject({ columns: z.array(Vector).min(1) }).meta({ id: 'Columns' });

export const Vectors = z.union([...forms, Columns]).meta({
  id: 'Vectors',
  description: 'One vector, or several: as `columns`, or as the id of a stored n x s array.',
});

export type VectorsSpec = z.output<typeof Vectors>;

const InlineVector = z
  .union([z.array(z.number()), z.object({ real: z.array(z.number()), imag: z.array(z.number()) })])
  .meta({ id: 'InlineVector' });

/** An array of a result. */
export const InlineArray = z
  .union([InlineVector, z.object({ columns: z.array(InlineVector) })])
  .meta({ id: 'InlineArray' });

export type InlineVector = z.output<typeof InlineVector>;
export type InlineArray = z.output<typeof InlineArray>;
