// Each method, preconditioner, stopping rule and gallery problem is declared once, with its entry in the
// catalogue. Validation, types, OpenAPI and GET /v1/methods all follow from that declaration.
import { z } from 'zod';

export interface CatalogueEntry {
  name: string;
  /** What it is and when it suits. */
  description: string;
  /** Authors and title. */
  paper?: string;
  /** A whole request that shows it at work. The tests run every one. */
  example: Record<string, unknown>;
}

export type Listing = Omit<CatalogueEntry, 'name'>;

export const catalogue = new Map<z.ZodType, CatalogueEntry>();

export function pascalCase(name: string): string {
  return name.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());
}

export type Tagged<Type extends string, Shape extends z.ZodRawShape> = z.ZodObject<
  { type: z.ZodLiteral<Type> } & Shape,
  z.core.$strict
>;

/** A member of a union tagged by `type`. In OpenAPI it is named after its type and `kind`: CgMethod. */
export function listed<Type extends string, Shape extends z.ZodRawShape>(
  kind: string,
  type: Type,
  listing: Listing,
  shape: Shape,
): Tagged<Type, Shape> {
  const schema = z
    .strictObject({ type: z.literal(type), ...shape })
    .meta({ id: pascalCase(type) + kind, description: listing.description });
  catalogue.set(schema, { name: type, ...listing });
  return schema as unknown as Tagged<Type, Shape>;
}

/** A gallery matrix, for examples. */
export function gallery(name: string, parameters: Record<string, unknown> = {}): Record<string, unknown> {
  return { format: 'gallery', name, parameters };
}
