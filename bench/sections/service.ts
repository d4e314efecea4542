import { writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeSparseNpz } from '../../src/formats/write.js';
import { gridMatrix } from '../../src/numerics/gallery/grid.js';
import { gallery } from '../../src/schema/catalogue.js';
import { chainRequest } from '../support/chain.js';
import { quantile, residentBytes } from '../support/crowd.js';
import { call } from '../support/http.js';
import { count, type Lab, mebibytes, seconds, secondsOf, type Section } from '../support/lab.js';
import { startProcess, temporaryFolder } from '../support/server-process.js';

const JOBS = 20_000;
const CLIENTS = 8;

async function* smallSolves(lab: Lab): AsyncGenerator<string[]> {
  const bodies = Array.from({ length: 7 }, (_, salt) => JSON.stringify(chainRequest(100, salt).request));
  let sent = 0;
  const solve = async (): Promise<void> => {
    const reply = String(await call(`${lab.server.url}/v1/solve`, bodies[sent++ % bodies.length]));
    if (!reply.includes('"converged"')) throw new Error(reply);
  };
  const runUpTo = (total: number): Promise<unknown> =>
    Promise.all(
      Array.from({ length: CLIENTS }, async () => {
        while (sent < total) await solve();
      }),
    );
  const memory: string[] = [];
  let time = 0;
  for (const quarter of [1, 2, 3, 4]) {
    time += await secondsOf(() => runUpTo((quarter * JOBS) / 4));
    memory.push(mebibytes(residentBytes(lab.server)));
  }
  yield [`Solves of 100 unknowns a second, from ${CLIENTS} clients`, `${Math.round(JOBS / time)}`];
  yield [`Resident memory after each quarter of those ${count(JOBS)} jobs`, memory.join(', ')];
  const alone: number[] = [];
  while (alone.length < 1000) alone.push(await secondsOf(solve));
  yield ['Median time of one, for a lone client', seconds(quantile(alone, 0.5))];
}

async function* largeJob(lab: Lab): AsyncGenerator<string[]> {
  const { url } = lab.server;
  const file = join(temporaryFolder(), 'A.npz');
  writeFileSync(file, writeSparseNpz(gridMatrix({ n: 133, dimension: 3 })));
  const before = residentBytes(lab.server);
  let busy = true;
  const work = Promise.all([
    once(startProcess(['curl', '-sS', '--fail', '--data-binary', `@${file}`, `${url}/v1/matrices`]), 'exit'),
    lab.time('/v1/solve', { matrix: gallery('poisson-3d', { n: 130 }) }, 1),
  ]).finally(() => (busy = false));
  const probes: number[] = [];
  for (; busy; await sleep(5)) probes.push(await secondsOf(() => call(`${url}/healthz`)));
  if ((await work)[0][0] !== 0) throw new Error('The upload failed.');
  yield [
    '99th percentile of /healthz during a 200 MB upload and a large solve',
    seconds(quantile(probes, 0.99)),
  ];

  const after = residentBytes(lab.server);
  let waited = 0;
  for (; waited < 90 && residentBytes(lab.server) > 1.2 * before; waited++) await sleep(1000);
  yield [
    `Resident memory before them, after them, and ${waited} s later`,
    [before, after, residentBytes(lab.server)].map(mebibytes).join(', '),
  ];
}

/** At moments spread over loading, set-up and iteration. */
async function* cancels(lab: Lab): AsyncGenerator<string[]> {
  const matrix = gallery('poisson-3d', { n: 100 });
  const times: number[] = [];
  for (const options of [
    { method: { type: 'cg' }, preconditioner: { type: 'ic' } },
    { method: { type: 'direct' }, matrix: gallery('poisson-3d', { n: 64 }) },
  ]) {
    for (const delay of [100, 300, 600, 1200]) {
      const { id } = await lab.post<{ id: string }>(
        '/v1/solve',
        { matrix, ...options, cache: false },
        { prefer: 'respond-async' },
      );
      await sleep(delay);
      times.push(await secondsOf(() => lab.post(`/v1/jobs/${id}/cancel`, {})));
      await sleep(1000);
    }
  }
  yield [`The slowest of ${times.length} cancels of large solves`, seconds(Math.max(...times))];
}

export default {
  title: 'The service',
  method:
    'One process with its data folder, and clients on the same cores. Every job is synced to disk before its reply.',
  columns: ['Figure', 'Measured'],
  async *rows(lab) {
    for (const part of [smallSolves, largeJob, cancels]) yield* part(lab);
  },
} satisfies Section;
