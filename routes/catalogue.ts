import { z } from 'zod';
import { catalogue } from '../src/schema/catalogue.js';
import { ControlMethod, ControlProblem } from '../src/schema/control.js';
import { GalleryMatrix } from '../src/schema/gallery.js';
import { Method } from '../src/schema/method.js';
import { Preconditioner } from '../src/schema/preconditioner.js';
import { StoppingRule } from '../src/schema/stopping-rule.js';
import { problems, type Routes } from './context.js';

const Json = z.record(z.string(), z.unknown());

const Listed = z.object({
  description: z.string().describe('What it is and when it suits.'),
  paper: z.string().optional(),
  example: Json.describe('A request to try.'),
});

const ListedOption = Listed.extend({
  type: z.string(),
  options: Json.describe('The JSON Schema of each option.'),
}).meta({ id: 'ListedOption' });
const ListedProblem = Listed.extend({
  name: z.string(),
  parameters: Json.describe('The JSON Schema of each parameter.'),
}).meta({ id: 'ListedProblem' });

/** Named schemas, such as a nested preconditioner, become references into /openapi.json. */
function propertiesOf(shape: z.ZodRawShape): Record<string, unknown> {
  const { properties } = z.toJSONSchema(z.object(shape), { io: 'input', unrepresentable: 'any' });
  return JSON.parse(
    JSON.stringify(properties).replace(/"#\/\$defs\/(\w+)"/g, '"/openapi.json#/components/schemas/$1Input"'),
  );
}

function listOptions(union: { options: readonly z.ZodObject[] }): z.output<typeof ListedOption>[] {
  return union.options.map((schema) => {
    const { name, ...listing } = catalogue.get(schema)!;
    const { type: _tag, ...options } = schema.shape;
    return { type: name, ...listing, options: propertiesOf(options) };
  });
}

function once<T>(make: () => T): () => Promise<T> {
  let made: T | undefined;
  return async () => (made ??= make());
}

const unions = {
  methods: Method,
  preconditioners: Preconditioner,
  stoppingRules: StoppingRule,
  controlProblems: ControlProblem,
  controlMethods: ControlMethod,
};

export const catalogueRoutes: Routes = async (app) => {
  const lists = Object.fromEntries(Object.keys(unions).map((name) => [name, z.array(ListedOption)]));
  app.get(
    '/v1/methods',
    {
      schema: {
        operationId: 'listMethods',
        tags: ['catalogue'],
        summary:
          'List the methods, preconditioners and stopping rules, and the problem types and methods of control',
        response: {
          200: z.object(lists).describe('Each with its options, its paper and a request to try.'),
          ...problems,
        },
      },
    },
    once(() => Object.fromEntries(Object.entries(unions).map(([name, union]) => [name, listOptions(union)]))),
  );

  app.get(
    '/v1/gallery',
    {
      schema: {
        operationId: 'listGallery',
        tags: ['catalogue'],
        summary: 'List the model problems',
        response: {
          200: z
            .object({ problems: z.array(ListedProblem) })
            .describe('Each with its parameters and a request to try.'),
          ...problems,
        },
      },
    },
    once(() => ({
      problems: GalleryMatrix.options.map((schema) => ({
        ...catalogue.get(schema)!,
        parameters: propertiesOf(schema.shape.parameters.unwrap().shape),
      })),
    })),
  );
};
