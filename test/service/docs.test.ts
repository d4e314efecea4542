// The manual's requests succeed, the OpenAPI document's examples too, and real replies fit that document.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { cleanUp, launchServer, ROOT } from '../../bench/support/server-process.js';
import { Environment } from '../../src/server/config.js';
import { codeBlocks, pages } from '../support/docs.js';
import { ASYNC, Client, SMALL, T } from '../support/http.js';

let client;
let document;
const ajv = addFormats(new Ajv({ strict: false }));

beforeAll(async () => {
  client = new Client((await launchServer()).url);
  document = (await client.get('/openapi.json')).body;
  ajv.addSchema(document, 'api');
});
afterAll(cleanUp);

function expectToFit(value, ...place) {
  const pointer = place.map((key) => encodeURIComponent(key.replaceAll('/', '~1'))).join('/');
  const fits = ajv.getSchema(`api#/${pointer}`);
  expect(fits(value), `${place.join(' ')}: ${JSON.stringify(fits.errors?.slice(0, 3))}`).toBe(true);
}

/** Calls an operation, and checks the reply against what the document says of it. */
async function call(method, route, { body, headers, ...parameters } = {}) {
  const reply = await client.send(
    method.toUpperCase(),
    route.replace(/\{(\w+)\}/g, (_, name) => parameters[name]),
    body,
    headers,
  );
  const status = reply.status < 400 ? `${reply.status}` : `${Math.floor(reply.status / 100)}XX`;
  const type = reply.headers.get('content-type')?.split(';')[0];
  expect(document.paths[route][method].responses).toHaveProperty(status);
  if (type) expectToFit(reply.body, 'paths', route, method, 'responses', status, 'content', type, 'schema');
  return reply;
}

async function expectSuccess(route, body) {
  expectToFit(body, 'paths', route, 'post', 'requestBody', 'content', 'application/json', 'schema');
  const reply = await call('post', route, { body });
  expect(reply.status, reply.body.detail).toBeLessThan(300);
  expect(['converged', 'least-squares', undefined], JSON.stringify(body)).toContain(
    reply.body.result?.status,
  );
}

it('runs the examples of the OpenAPI document', async () => {
  const examples = Object.entries(document.paths).flatMap(([route, { post }]) =>
    Object.values(post?.requestBody?.content['application/json'].examples ?? {}).map(({ value }) => [
      route,
      value,
    ]),
  );
  expect(new Set(examples.map(([route]) => route)).size).toBe(4);
  for (const [route, body] of examples) await expectSuccess(route, body);
});

it('answers on every other route as the document says', async () => {
  const { id } = (await call('post', '/v1/solve', { body: SMALL, headers: ASYNC })).body;
  for (const { type, data } of await client.events(id)) {
    expectToFit(
      data,
      'components',
      'schemas',
      { state: 'StateChange', progress: 'Progress', done: 'Job' }[type],
    );
  }
  const matrix = (await call('post', '/v1/matrices', { body: T })).body;
  for (const route of ['/v1/jobs', '/v1/matrices', '/v1/methods', '/v1/gallery', '/healthz', '/readyz'])
    await call('get', route);
  await call('get', '/v1/jobs/{id}/arrays/{name}', { id, name: 'x' });
  await call('post', '/v1/jobs/{id}/cancel', { id });
  expect((await call('post', '/v1/solve', { body: {} })).status).toBe(400);
  for (const [route, parameters] of [
    ['/v1/jobs/{id}', { id }],
    ['/v1/matrices/{id}', matrix],
  ]) {
    const statuses = [];
    for (const method of ['get', 'delete', 'get'])
      statuses.push((await call(method, route, { id: parameters.id })).status);
    expect(statuses).toEqual([200, 204, 404]);
  }
});

it('names every operation, and maps every tagged union', () => {
  const names = Object.values(document.paths).flatMap((path) =>
    Object.values(path).map(({ operationId }) => operationId),
  );
  expect(new Set(names.filter(Boolean)).size).toBe(names.length);
  for (const name of ['Matrix', 'Method', 'Preconditioner'].map((union) => `${union}Input`)) {
    const { oneOf, discriminator } = document.components.schemas[name];
    expect(Object.values(discriminator.mapping)).toEqual(oneOf.map(({ $ref }) => $ref));
  }
});

it('maps the tag of a union that is a member of another', () => {
  const { MatrixInput, GalleryMatrixInput } = document.components.schemas;
  expect(MatrixInput.discriminator.mapping.gallery).toBe('#/components/schemas/GalleryMatrixInput');
  expect(GalleryMatrixInput.discriminator.propertyName).toBe('name');
});

const requests = codeBlocks('json').filter(({ code }) =>
  /^\{\s*("(matrix|problem)"|.*\n {2}"(matrix|problem)")/s.test(code),
);

it.each(requests)('runs the request at $place', async ({ code, before }) => {
  const body = JSON.parse(code);
  const isAnalysis = !body.rhs && /\/v1\/analyze/.test(before);
  await expectSuccess(body.problem ? '/v1/control' : isAnalysis ? '/v1/analyze' : '/v1/solve', body);
});

it.each(pages)('%s links only to what exists', (page) => {
  const links = [
    ...readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\((?!https?:|#)([^)#\s]+\.\w+)(#[^)]*)?\)/g),
  ].map(([, path]) => path);
  expect(links.filter((path) => !existsSync(join(ROOT, dirname(page), path)))).toEqual([]);
});

it('documents every setting', () => {
  const page = readFileSync(join(ROOT, 'docs/deployment.md'), 'utf8');
  expect(Object.keys(Environment.shape).filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
