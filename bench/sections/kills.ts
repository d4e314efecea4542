import { setTimeout as sleep } from 'node:timers/promises';
import { RandomStream } from '../../src/numerics/random.js';
import { chainRequest } from '../support/chain.js';
import type { Section } from '../support/lab.js';
import { launchRedis, launchServer, type ServerProcess, until } from '../support/server-process.js';

const KILLS = 20;
const CLIENTS = 3;
const MOST_JOBS = 5000;
const PAUSE_MS = 60;
/** Slow enough on the longer chains that a kill finds jobs running. */
const OPTIONS = {
  method: { type: 'chebyshev', bounds: [1e-3, 2] },
  preconditioner: { type: 'jacobi' },
  maxIterations: 10_000,
};

const stream = new RandomStream(2024);

interface Accepted {
  id: string;
  isSolvedBy(x: number[]): boolean;
}

async function keepSubmitting(url: string, accepted: Accepted[], stop: AbortSignal): Promise<void> {
  for (let tries = 0; !stop.aborted && tries < MOST_JOBS; tries++) {
    const { request, isSolvedBy } = chainRequest(stream.uniform() < 0.2 ? 20_000 : 100, tries);
    const body = JSON.stringify({ ...request, ...OPTIONS });
    try {
      const reply = await fetch(`${url}/v1/solve`, {
        method: 'POST',
        body,
        headers: { prefer: 'respond-async' },
      });
      const { id } = await reply.json();
      if (reply.status === 202) accepted.push({ id, isSolvedBy });
    } catch {
      // The server is down, and has promised nothing.
    }
    await sleep(PAUSE_MS);
  }
}

/** Each victim kills one process and starts it again. */
async function trial(label: string, url: string, victims: (() => Promise<unknown>)[]): Promise<string[]> {
  const accepted: Accepted[] = [];
  const stop = new AbortController();
  const load = Promise.all(Array.from({ length: CLIENTS }, () => keepSubmitting(url, accepted, stop.signal)));
  try {
    for (let kill = 0; kill < KILLS; kill++) {
      await sleep(300 + 1500 * stream.uniform());
      await victims[kill % victims.length]();
    }
  } finally {
    stop.abort();
    await load;
  }
  await until(async () => (await fetch(`${url}/readyz`)).ok);
  const counts = { lost: 0, wrong: 0, rerun: 0 };
  for (const { id, isSolvedBy } of accepted) {
    const events = await (
      await fetch(`${url}/v1/jobs/${id}/events`, { signal: AbortSignal.timeout(120_000) })
    ).text();
    const { result } = await (await fetch(`${url}/v1/jobs/${id}`)).json();
    if (!result) counts.lost++;
    else if (result.status !== 'converged' || !isSolvedBy(result.x)) counts.wrong++;
    if (events.split('"state":"running"').length > 2) counts.rerun++;
  }
  return [label, ...[KILLS, accepted.length, counts.rerun, counts.lost, counts.wrong].map(String)];
}

function victim(first: ServerProcess): () => Promise<unknown> {
  let server = first;
  return async () => {
    await server.stop('SIGKILL');
    server = await server.restart();
  };
}

export default {
  title: 'Kills under load',
  method:
    'Three clients submit jobs with known solutions while a process gets `kill -9` at random moments and is started again: the ' +
    'one server, or in turn a worker, the API and Redis. A job that got its 202 and has no result counts as lost.',
  columns: ['Back end', 'Kills', 'Jobs accepted', 'Run again', 'Lost', 'Wrong'],
  async *rows({ server }) {
    yield await trial('Data folder', server.url, [victim(server)]);
    const redis = await launchRedis();
    const [api, worker] = await Promise.all(
      ['api', 'worker'].map((role) => launchServer({ KRYLOVD_REDIS_URL: redis.url, KRYLOVD_ROLE: role })),
    );
    yield await trial('Redis', api.url, [
      victim(worker),
      victim(api),
      () => redis.stop('SIGKILL').then(redis.start),
    ]);
  },
} satisfies Section;
