import { createRequire } from 'node:module';
import swagger from '@fastify/swagger';
import type { FastifyInstance } from 'fastify';
import { jsonSchemaTransform, jsonSchemaTransformObject } from 'fastify-type-provider-zod';
import { catalogue } from '../schema/catalogue.js';

interface Schema {
  $ref?: string;
  type?: string;
  const?: string;
  description?: string;
  default?: unknown;
  items?: Schema | false;
  prefixItems?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  properties?: Record<string, Schema>;
  discriminator?: { propertyName: string; mapping: Record<string, string> };
}

interface Document {
  components: { schemas: Record<string, Schema> };
  paths: Record<string, { post?: { requestBody?: { content: Record<string, { examples?: object }> } } }>;
}

const FORM = 'multipart/form-data';
const TAGS = ['type', 'format', 'name', 'kind'];
/** Named in the description of the event stream, which OpenAPI cannot refer to. */
const EVENT_SCHEMAS = ['Progress', 'StateChange'];

const nameOf = (reference: string): string => reference.slice(reference.lastIndexOf('/') + 1);

/** zod writes a tagged union as a bare oneOf. Generators need the tag, and the member for each of its values. */
function addDiscriminators({ components: { schemas } }: Document): void {
  const valuesOf = (member: Schema, tag: string): (string | undefined)[] => {
    const schema = member.$ref ? schemas[nameOf(member.$ref)] : member;
    if (!schema.oneOf) return [schema.properties?.[tag]?.const];
    return [...new Set(schema.oneOf.flatMap((inner) => valuesOf(inner, tag)))];
  };
  for (const schema of Object.values(schemas)) {
    const members = schema.oneOf;
    if (!members?.every((member) => member.$ref)) continue;
    const tag = TAGS.find((name) => {
      const values = members.flatMap((member) => valuesOf(member, name));
      return values.every(Boolean) && new Set(values).size === values.length;
    });
    if (!tag) continue;
    // A union that is itself a member of one has to say that it is an object.
    schema.type = 'object';
    schema.discriminator = {
      propertyName: tag,
      mapping: Object.fromEntries(
        members.flatMap((member) => valuesOf(member, tag).map((value) => [value, member.$ref])),
      ),
    };
  }
}

/** Says the same in forms that code generators can follow. */
function simplify(schema: Schema): void {
  // Generators take a list's type from `items`. In a tuple, `maxItems` already rules out further ones.
  if (schema.prefixItems && schema.items === false) schema.items = { type: schema.prefixItems[0].type };
  // They paste a default into their code, which compiles only for a plain value of a plain type.
  if ('default' in schema && (typeof schema.default === 'object' || !schema.type)) {
    const text = JSON.stringify(schema.default);
    if (text !== '{}') schema.description = `${schema.description ?? ''} By default \`${text}\`.`.trim();
    delete schema.default;
  }
  const { properties = {}, prefixItems = [], anyOf = [], oneOf = [], items } = schema;
  for (const inner of [...Object.values(properties), ...prefixItems, ...anyOf, ...oneOf, items])
    if (inner) simplify(inner);
}

/** Every named schema is written once for input and once for output, whether it is used that way or not. */
function dropUnusedSchemas(document: Document): void {
  const { schemas } = document.components;
  const used = new Set(EVENT_SCHEMAS);
  const markUsedBy = (value: unknown): void => {
    for (const [, name] of JSON.stringify(value).matchAll(/"#\/components\/schemas\/(\w+)"/g)) used.add(name);
  };
  markUsedBy(document.paths);
  for (const name of used) markUsedBy(schemas[name]);
  document.components.schemas = Object.fromEntries([...used].sort().map((name) => [name, schemas[name]]));
}

/**
 * openapi-generator imports the model of a form, but writes it only if some other media type has it too.
 * So each form is listed again, with a parameter on its type.
 */
function repeatForms({ paths }: Document): void {
  for (const { post } of Object.values(paths)) {
    const content = post?.requestBody?.content;
    if (content?.[FORM]) content[`${FORM}; charset=utf-8`] = content[FORM];
  }
}

const FIRST_EXAMPLE = {
  matrix: {
    format: 'csr',
    shape: [3, 3],
    indptr: [0, 2, 5, 7],
    indices: [0, 1, 0, 1, 2, 1, 2],
    data: [4, 1, 1, 3, 1, 1, 2],
  },
  rhs: [6, 10, 8],
};

function addExamples({ paths }: Document): void {
  const listed = [...catalogue].map(([schema, { example }]): [string, object] => [
    schema.meta()!.id!,
    example,
  ]);
  const examples: Record<string, [string, object][]> = {
    '/v1/solve': [['OwnMatrix', FIRST_EXAMPLE], ...listed.filter(([, example]) => 'matrix' in example)],
    '/v1/control': listed.filter(([, example]) => 'problem' in example),
    '/v1/analyze': [['OwnMatrix', { matrix: FIRST_EXAMPLE.matrix }]],
    '/v1/matrices': [['OwnMatrix', FIRST_EXAMPLE.matrix]],
  };
  for (const [path, values] of Object.entries(examples)) {
    const json = paths[path]?.post?.requestBody?.content['application/json'];
    if (json) json.examples = Object.fromEntries(values.map(([name, value]) => [name, { value }]));
  }
}

/** The provider takes one schema for a body, and ours have one for each media type. */
const transformRoute: typeof jsonSchemaTransform = (route) => {
  const { body, ...rest } = (route.schema ?? {}) as {
    body?: { content: Record<string, { schema: unknown }> };
  };
  const transformed = jsonSchemaTransform({ ...route, schema: rest });
  if (!body) return transformed;
  const content = Object.entries(body.content).map(([type, { schema }]) => [
    type,
    { schema: jsonSchemaTransform({ ...route, schema: { body: schema } }).schema.body },
  ]);
  return {
    ...transformed,
    schema: { ...transformed.schema, body: { content: Object.fromEntries(content) } },
  };
};

/** Serves /openapi.json. It has to come before the routes that it describes. */
export async function describeApi(app: FastifyInstance): Promise<void> {
  const { version, description } = createRequire(import.meta.url)('#package.json');
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'krylovd', version, description },
      components: { securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } } },
      security: [{}, { bearer: [] }],
    },
    transform: transformRoute,
    transformObject(input) {
      const document = jsonSchemaTransformObject(input) as unknown as Document;
      dropUnusedSchemas(document);
      Object.values(document.components.schemas).forEach(simplify);
      addDiscriminators(document);
      repeatForms(document);
      addExamples(document);
      return document as never;
    },
  });
  const hidden = { schema: { hide: true } };
  for (const path of ['/openapi.json', '/docs/json']) app.get(path, hidden, async () => app.swagger());
  app.get('/docs/yaml', hidden, async (_request, reply) =>
    reply.type('application/x-yaml').send(app.swagger({ yaml: true })),
  );
}
