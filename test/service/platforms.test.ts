// It runs where people run it.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, expect, it } from 'vitest';
import { call } from '../../bench/support/http.js';
import { cleanUp, launchServer, ROOT, SERVE, temporaryFolder } from '../../bench/support/server-process.js';
import { readConfig } from '../../src/server/config.js';
import { cpuQuota } from '../../src/server/machine.js';
import { Client, SMALL } from '../support/http.js';

afterAll(cleanUp);

it('loads no computation on the event loop, and makes no WebAssembly memory there', async () => {
  const entryPoints = [join(ROOT, 'dist/src/server/main.js')];
  const options = {
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    write: false,
    metafile: true,
  };
  const modules = Object.keys((await build({ entryPoints, ...options })).metafile.inputs);
  expect(modules.some((path) => path.endsWith('src/jobs/redis/store.js'))).toBe(true);
  expect(modules.filter((path) => /src\/(compute|plan|runtime)\//.test(path))).toEqual([]);

  const guard = `import { isMainThread } from 'node:worker_threads';
    if (isMainThread) WebAssembly.Memory = class { constructor() { process.exit(3); } };`;
  const command = [SERVE[0], '--import', `data:text/javascript,${encodeURIComponent(guard)}`, SERVE[1]];
  const client = new Client((await launchServer({ KRYLOVD_CORES: '1' }, command)).url);
  expect((await client.solve(SMALL)).body.result.x).toHaveLength(3);
});

const underLimit = (gibibytes) => ['sh', '-c', `ulimit -v ${gibibytes * 2 ** 20}; exec "$@"`, 'sh', ...SERVE];

it.runIf(process.platform === 'linux')(
  'solves under ulimit -v of 8 GiB, and leaves no process after kill -9',
  async () => {
    const server = await launchServer({}, underLimit(8));
    expect((await new Client(server.url).solve(SMALL)).body.result.status).toBe('converged');
    // Its output closes when the last process that has it ends.
    await Promise.all([once(server.child, 'close'), server.stop('SIGKILL')]);
  },
);

it.runIf(process.platform === 'linux')(
  'names a limit on address space that leaves no room to solve',
  async () => {
    const { body } = await new Client((await launchServer({}, underLimit(4))).url).solve(SMALL);
    expect(body).toMatchObject({ status: 503, detail: expect.stringContaining('ulimit -v') });
  },
);

it.each([
  [{ 'cpu.max': '150000 100000\n' }, '0::/\n', 1.5],
  [{ 'a/cpu.max': '200000 100000\n', 'a/b/cpu.max': 'max 100000\n' }, '0::/a/b\n', 2],
  [{ 'cpu/cpu.cfs_quota_us': '300000\n', 'cpu/cpu.cfs_period_us': '100000\n' }, '1:cpu:/x\n', 3],
  [{ 'cpu/cpu.cfs_quota_us': '-1\n', 'cpu/cpu.cfs_period_us': '100000\n' }, '', Infinity],
])('reads the CPU quota in %j', (files, membership, cores) => {
  const root = temporaryFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(join(root, name, '..'), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  expect(cpuQuota(root, membership)).toBe(cores);
});

it.each(['x86_64-conda-linux-gnu', 'arm64-apple-darwin20.0.0'])(
  "takes conda's HOST=%s for no address",
  (HOST) => {
    expect(readConfig({ HOST }).host).toBe('127.0.0.1');
  },
);

it('starts by a command that any shell can run', () => {
  expect(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).scripts.start).toMatch(
    /^node [\w/.]+$/,
  );
});

it('answers to the names of its services in compose, with the hosts that the file allows', async () => {
  const [, hosts] = /KRYLOVD_ALLOWED_HOSTS: (.*)/.exec(
    readFileSync(join(ROOT, 'docker-compose.yml'), 'utf8'),
  );
  const { url } = await launchServer({ KRYLOVD_CORES: '1', KRYLOVD_ALLOWED_HOSTS: hosts });
  const list = async (host) => JSON.parse(String(await call(`${url}/v1/jobs`, undefined, { host })));
  for (const host of ['krylovd:8080', 'api:8080']) expect(await list(host)).toEqual({ jobs: [] });
  await expect(list('other:8080')).rejects.toThrow(/foreign-host/);
});

it.each([{}, { KRYLOVD_API_KEYS: 'key' }])(
  'lets the pages of KRYLOVD_CORS_ORIGINS call it (%j)',
  async (keys) => {
    const origin = 'https://app.test';
    const { url } = await launchServer({
      ...keys,
      KRYLOVD_CORES: '1',
      KRYLOVD_CORS_ORIGINS: `${origin}/, http://b.test:81`,
    });
    const client = new Client(url, { origin });
    const asked = {
      'access-control-request-method': 'DELETE',
      'access-control-request-headers': 'authorization',
    };
    const preflight = await client.send('OPTIONS', '/v1/jobs/1', undefined, asked);
    expect([preflight.status, Object.fromEntries(preflight.headers)]).toMatchObject([
      204,
      { 'access-control-allow-origin': origin, 'access-control-allow-headers': 'authorization' },
    ]);
    const authorization = 'Bearer key';
    for (const accept of ['application/json', 'text/event-stream']) {
      const { status, headers } = await client.solve(SMALL, { authorization, accept });
      expect([status, headers.get('access-control-allow-origin')]).toEqual([200, origin]);
    }
    const foreign = await client.get('/v1/jobs', { authorization, origin: 'https://other.test' });
    expect([foreign.status, foreign.headers.get('access-control-allow-origin')]).toEqual([
      keys.KRYLOVD_API_KEYS ? 200 : 403,
      null,
    ]);
    expect(() => readConfig({ KRYLOVD_CORS_ORIGINS: '*' })).toThrow(/KRYLOVD_CORS_ORIGINS/);
  },
);
