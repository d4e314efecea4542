import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { cleanUp, launchServer } from '../../bench/support/server-process.js';
import { heatedSquare } from '../../src/schema/control/define.js';
import { Client, form } from '../support/http.js';

let client;
beforeAll(async () => (client = new Client((await launchServer({ KRYLOVD_MAX_FORMULA_LENGTH: '30' })).url)));
afterAll(cleanUp);

const post = async (body) => (await client.fetch('POST', '/v1/control', body)).json();
const download = (id, path) => client.fetch('GET', `/v1/jobs/${id}/arrays/${path}`);

async function vtuFields(id) {
  const [, pointData] = (await (await download(id, 'state?format=vtu')).text()).split('<PointData>');
  return Object.fromEntries(
    [...pointData.matchAll(/Name="(.*?)".*?>(.*?)</g)].map(([, name, text]) => [
      name,
      [...new Float64Array(Uint8Array.from(Buffer.from(text, 'base64')).buffer, 8)],
    ]),
  );
}

it('takes a Gmsh file, and offers the mesh with its fields', async () => {
  const mesh = readFileSync('test/fixtures/formats/square-4.1.msh');
  const request = { problem: { type: 'linear-quadratic', boundary: [], target: 'x', controlCost: 1 } };
  const { id, result } = await post(form({ mesh, request }));
  expect(result).toMatchObject({ status: 'converged', details: { mesh: { dimension: 2 } } });
  expect(result.target).toBeUndefined();
  const points = await (await download(id, 'points')).json();
  expect(await (await download(id, 'target')).json()).toEqual(points.columns[0]);
  expect((await (await download(id, 'cells')).json()).columns[0]).toHaveLength(result.details.mesh.cells);
  expect(await (await download(id, 'state?format=vtu')).text()).toMatch(
    /"state"[^]*"control"[^]*"adjoint"[^]*"target"/,
  );
  expect((await download(id, 'constructor')).status).toBe(404);
});

it.each([[[3, 3]], [[2, 2, 2]]])('writes two species on %j cells as scalar fields', async (cells) => {
  const problem = {
    type: 'reaction-diffusion',
    domain: { type: 'box', cells },
    timeStep: 0.1,
    steps: 2,
    u: { target: 'x' },
    v: { initial: 1 },
    controlCost: 1e-3,
  };
  const { id, result } = await post({ problem });
  const fields = await vtuFields(id);
  const nodes = result.details.mesh.nodes;
  expect(Object.values(fields).map(({ length }) => length)).toEqual(Array(14).fill(nodes));
  expect([...fields['u-1'], ...fields['v-1']]).toEqual(result.state.columns[1]);
  expect([...fields['u-adjoint-0'], ...fields['v-adjoint-0']]).toEqual(result.adjoint.columns[0]);
});

it('writes the components of a velocity side by side', async () => {
  const problem = { type: 'flow', domain: { type: 'box', cells: [2, 2] }, target: [1, 2], controlCost: 1 };
  const { target } = await vtuFields((await post({ problem })).id);
  expect(target).toEqual(Array(25).fill([1, 2, 0]).flat());
});

it('takes matrices as files, and then has no mesh to offer', async () => {
  const request = { problem: { type: 'linear-quadratic', controlCost: 1 } };
  const { id, result } = await post(
    form({ stiffness: '2 0\n0 1\n', mass: '1 0\n0 1\n', target: '5\n4\n', request }),
  );
  expect(result.state).toEqual([expect.closeTo(1, 9), expect.closeTo(2, 9)]);
  expect((await (await download(id, 'state?format=vtu')).json()).code).toBe('no-mesh');
});

it('holds meshes and formulas to the limits', async () => {
  const huge = heatedSquare({ domain: { type: 'box', cells: [1e5, 1e5] } });
  expect((await post({ problem: huge })).code).toBe('too-many-unknowns');
  expect((await post({ problem: heatedSquare({ target: `${'x+'.repeat(20)}1` }) })).detail).toMatch(
    /KRYLOVD_MAX_FORMULA_LENGTH/,
  );
});

it('takes Q, B and R as files', async () => {
  const request = { problem: { type: 'linear-quadratic', target: 3, controlCost: 1 } };
  const files = {
    stiffness: '2 0\n0 1\n',
    observationMatrix: '0 0\n0 1\n',
    controlMatrix: '4\n1\n',
    controlMass: '2\n',
  };
  const { result } = await post(form({ ...files, request }));
  expect([result.control, result.state]).toEqual(
    [[1], [2, 1]].map((values) => values.map((value) => expect.closeTo(value, 9))),
  );
});

it('holds the hot plate of the manual at its temperature, on a stored mesh', async () => {
  const request = JSON.parse(readFileSync('examples/hot-plate.json', 'utf8'));
  const stored = await (
    await client.fetch('POST', '/v1/matrices', readFileSync('examples/hot-plate.msh'))
  ).json();
  const { id, result } = await post({
    problem: { ...request.problem, domain: { type: 'stored', id: stored.id } },
  });
  const fields = await vtuFields(id);
  const [, heights] = (await (await download(id, 'points')).json()).columns;
  const surface = fields.state.filter((_, node) => heights[node] === 0.03);
  expect(result.status).toBe('converged');
  expect(Object.keys(fields).slice(0, 5)).toEqual([
    'state',
    'control',
    'adjoint',
    'controlMultipliers',
    'target',
  ]);
  expect(surface.length).toBeGreaterThan(20);
  expect(Math.max(...surface.map((value) => Math.abs(value - 180)))).toBeLessThan(3);
  expect(Math.max(...fields.control)).toBe(request.problem.controlBounds.upper);
});
