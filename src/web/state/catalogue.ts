// What the service says of itself: the schemas from which the forms are built, and an example of each choice.
import { signal } from '@preact/signals';
import type { JsonObject } from '../model/json.js';
import { type Schema, SchemaSet } from '../model/schema.js';
import { baseUrl, call } from './connection.js';

export type Kind = 'solve' | 'control';

export interface Catalogue {
  schemas: SchemaSet;
  requests: Record<Kind, Schema>;
  fileOptions: Record<string, Schema>;
  /** By the kind of job, the field and the choice: `solve.method.cg`. */
  examples: Map<string, JsonObject>;
}

interface OpenApi {
  components: { schemas: Record<string, Schema> };
  paths: Record<string, { post: { parameters: { name: string; description?: string; schema: Schema }[] } }>;
}

export const catalogue = signal<Catalogue | undefined>(undefined);

export async function loadCatalogue(): Promise<void> {
  const [lists, { problems }] = await Promise.all([
    call((client) => client.GET('/v1/methods')),
    call((client) => client.GET('/v1/gallery')),
  ]);
  const { components, paths }: OpenApi = await (await fetch(`${baseUrl}/openapi.json`)).json();
  const listed = {
    'solve.matrix': problems.map(({ name, example }) => ({ type: name, example })),
    'solve.method': lists.methods,
    'solve.preconditioner': lists.preconditioners,
    'solve.stoppingRule': lists.stoppingRules,
    'control.problem': lists.controlProblems,
    'control.method': lists.controlMethods,
  };
  catalogue.value = {
    schemas: new SchemaSet(components.schemas),
    requests: {
      solve: components.schemas.SolveRequestInput,
      control: components.schemas.ControlRequestInput,
    },
    fileOptions: Object.fromEntries(
      paths['/v1/matrices'].post.parameters.map(({ name, description, schema }) => [
        name,
        { ...schema, description },
      ]),
    ),
    examples: new Map(
      Object.entries(listed).flatMap(([field, entries]) =>
        entries.map(({ type, example }) => [`${field}.${type}`, example] as const),
      ),
    ),
  };
}
