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

/** It comes out as a stored array with the id `<job>/<array>`, so that a computation knows just one kind of reference. */
const JobVector = z
  .strictObject({
    job: z
      .string()
      .regex(/^[\w-]{1,64}$/, 'Use the id of a job')
      .describe('One of your finished jobs.'),
    array: z.string().min(1).max(63).default('x').describe('One of its `arrays`.'),
  })
  .transform(({ job, array }): z.output<typeof StoredVector> => ({ id: `${job}/${array}` }))
  .pipe(StoredVector)
  .meta({ id: 'JobVector' });

/** The job and the array, if the id stands for a job's array. */
export function jobArrayOf(id: string): { job: string; array: string } | undefined {
  const slash = id.indexOf('/');
  return slash < 0 ? undefined : { job: id.slice(0, slash), array: id.slice(slash + 1) };
}

const forms = [NumberList, ComplexVector, StoredVector, JobVector, GalleryMatrix] as const;

export const Vector = z.union(forms).meta({
  id: 'Vector',
  description:
    'Numbers, real and imaginary parts, a stored array, an array of a job, or a part of a gallery problem.',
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
