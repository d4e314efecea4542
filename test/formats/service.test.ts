// Files over HTTP: warnings, choices, stored meshes and downloads.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { cleanUp, launchServer } from '../../bench/support/server-process.js';
import { read } from '../support/arrays.js';
import { fixture } from '../support/fuzz.js';
import { Client, form } from '../support/http.js';

let client;
beforeAll(async () => void (client = new Client((await launchServer()).url)));
afterAll(cleanUp);

const close = (values) => values.map((value) => expect.closeTo(value, 7));

test.each(['octave.txt', 'v73.mat', 'petsc.bin'])(
  '%s solves alone, and x downloads as .mat',
  async (name) => {
    const { id, result } = (await client.solve(form({ matrix: fixture(name) }))).body;
    expect(result).toMatchObject({ x: close([1, 2, 3, 4]), warnings: [] });
    const { body } = await client.get(`/v1/jobs/${id}/arrays/x?format=mat`);
    expect(read(body, { variable: 'x' }).flat()).toEqual(result.x);
  },
);

test('warnings reach the reply of an upload and the result of a job', async () => {
  const rhs = 'about 1.5\n4\n8\n14\n22.25\n';
  const stored = await client.store(rhs);
  expect(stored.warnings).toEqual([expect.stringMatching(/^Line 1/)]);
  const { body: again } = await client.post('/v1/matrices?skipRows=1', rhs);
  expect([again.id, again.warnings]).toEqual([stored.id, undefined]);
  const { result } = (await client.solve(form({ matrix: fixture('csr.npz'), rhs }))).body;
  expect(result.warnings).toEqual([expect.stringMatching(/^rhs: Line 1/)]);
});

test('an ambiguous file names its part, the option and the choices', async () => {
  const { body } = await client.post('/v1/analyze', form({ matrix: '1 1 4\n2 2 3\n1 2 1\n' }));
  expect(body).toMatchObject({
    status: 422,
    part: 'matrix',
    option: 'layout',
    choices: ['dense', 'triplets'],
  });
});

test('a stored mesh serves as a domain, and as nothing else', async () => {
  const { id, mesh } = await client.store(fixture('mixed.msh'));
  expect(mesh).toMatchObject({
    element: 'triangle',
    regions: ['steel', '5', 'foam', '6'],
    boundaries: ['wall', '7'],
  });
  const problem = {
    type: 'linear-quadratic',
    boundary: [{ type: 'dirichlet', on: ['wall'], value: 0 }],
    target: 'x',
    controlCost: 1,
  };
  const within = async (domain) =>
    (await client.post('/v1/control', { problem: { ...problem, domain } })).body;
  const { result: text } = await within({ type: 'gmsh', text: String(fixture('mixed.msh')) });
  const { result: part } = (
    await client.post('/v1/control', form({ mesh: fixture('mixed.msh'), request: { problem } }))
  ).body;
  expect(text.status).toBe('converged');
  expect((await within({ type: 'stored', id })).result.state).toEqual(text.state);
  expect(part.state).toEqual(text.state);
  for (const { warnings } of [text, part]) expect(warnings[0]).toMatch(/split into/);

  expect((await client.post('/v1/analyze', { matrix: { format: 'stored', id } })).body.detail).toMatch(
    /of a mesh/,
  );
  expect((await within({ type: 'stored', id: (await client.store([1, 2])).id })).detail).toMatch(
    /of a matrix or vector/,
  );
  expect((await client.store({ type: 'box', cells: [2, 3] })).mesh).toMatchObject({ nodes: 12, cells: 6 });
});

test('a flow in 3D downloads as .vtu', async () => {
  const problem = {
    type: 'flow',
    domain: { type: 'box', cells: [2, 2, 2] },
    target: ['y', '-x', '0'],
    controlCost: 0.01,
  };
  const { id } = (await client.post('/v1/control', { problem })).body;
  const { body } = await client.get(`/v1/jobs/${id}/arrays/state?format=vtu`);
  expect((await client.store(body)).mesh).toMatchObject({ element: 'hexahedron', nodes: 27, cells: 8 });
});
