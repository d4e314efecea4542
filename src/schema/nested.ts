// Methods and preconditioners contain one another. A member refers to the unions through these, so that it need
// not import the files that import it.
import { z } from 'zod';

/** A method or preconditioner of any type. `BuildContext` validates it and fills in its defaults. */
export type AnySpec = { type: string; [option: string]: unknown };

export const unions = {} as Record<'method' | 'preconditioner', z.ZodType<AnySpec, AnySpec>>;

export const NestedMethod = z.lazy(() => unions.method).meta({ id: 'NestedMethod' });
export const NestedPreconditioner = z.lazy(() => unions.preconditioner).meta({ id: 'NestedPreconditioner' });
