import { z } from 'zod';
import { catalogue, gallery, type Listing, pascalCase } from '../catalogue.js';

type GallerySchema<Name extends string, Shape extends z.ZodRawShape> = z.ZodObject<
  {
    format: z.ZodLiteral<'gallery'>;
    name: z.ZodLiteral<Name>;
    parameters: z.ZodPrefault<z.ZodObject<Shape, z.core.$strict>>;
    part: z.ZodOptional<z.ZodString>;
  },
  z.core.$strict
>;

/** Declares a gallery problem. Every parameter has a default, small enough to solve at once. */
export function galleryProblem<Name extends string, Shape extends z.ZodRawShape>(
  name: Name,
  listing: Omit<Listing, 'example'> & Partial<Listing>,
  parameters: Shape,
): GallerySchema<Name, Shape> {
  const schema = z
    .strictObject({
      format: z.literal('gallery'),
      name: z.literal(name),
      parameters: z.strictObject(parameters).prefault({} as never),
      part: z
        .string()
        .max(100)
        .optional()
        .describe('Another array of the problem instead of its matrix, such as `rhs`.'),
    })
    .meta({ id: `${pascalCase(name)}Gallery`, description: listing.description });
  catalogue.set(schema, { name, example: { matrix: gallery(name) }, ...listing });
  return schema;
}

export const Seed = z.int().min(1).max(2147483646).default(1).describe('The seed of the random numbers.');

/** The parameters of `withLoad`. */
export const loadParameters = {
  rhs: z
    .enum(['ones', 'random', 'random-solution'])
    .default('ones')
    .describe('`random-solution` is A x for a random x, which is then the part `solution`.'),
  columns: z.int().min(1).max(1024).default(1).describe('The number of right-hand sides.'),
  seed: Seed,
};

export function pointsPerSide(byDefault: number): z.ZodDefault<z.ZodInt> {
  return z.int().min(1).default(byDefault).describe('Interior grid points along each side; h = 1 / (n + 1).');
}

export const Dimension = z.literal([2, 3]).default(2).describe('2 for the unit square, 3 for the cube.');
