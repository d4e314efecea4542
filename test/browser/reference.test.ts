// /docs. The harness fails any test that asks another host.
import { expect, it } from 'vitest';
import { api, key, page, picture, server, shows, useWorkbench } from './workbench.js';

useWorkbench();

it('shows the solve route in under 300 MiB, and sends it with a key', async () => {
  await page.goto(`${server.url}/docs#tag/compute/POST/v1/solve`);
  await shows('body', /Solve a linear system.*preconditioner/s);
  await picture('reference');
  const devTools = await page.context().newCDPSession(page);
  expect((await devTools.send('Runtime.getHeapUsage')).usedSize).toBeLessThan(300 * 2 ** 20);

  await page.getByRole('button', { name: /Test Request.*\/v1\/solve/ }).click();
  const client = page.getByRole('dialog');
  await client
    .getByLabel(/Bearer Token/)
    .first()
    .fill(key);
  await picture('reference-request');
  const [reply] = await Promise.all([
    page.waitForResponse('**/v1/solve'),
    client.getByRole('button', { name: /^Send/ }).first().click(),
  ]);
  expect((await reply.json()).result.status).toBe('converged');
  expect((await api('jobs?kind=solve')).jobs).toMatchObject([{ status: 'converged' }]);
});

it('serves the document under /docs too', async () => {
  expect((await (await fetch(`${server.url}/docs/json`)).json()).openapi).toBe('3.1.0');
  expect(await (await fetch(`${server.url}/docs/yaml`)).text()).toMatch(/^openapi: 3\.1\.0/);
  expect((await fetch(`${server.url}/docs/`)).url).toBe(`${server.url}/docs`);
});
