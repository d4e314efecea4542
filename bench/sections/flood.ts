import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { realArray } from '../../src/data/arrays.js';
import { writeArray } from '../../src/formats/write.js';
import { chainRequest } from '../support/chain.js';
import { ask, ASYNC, longSolve, quantile, TWO_OWNERS } from '../support/crowd.js';
import { count, seconds, secondsOf, type Section } from '../support/lab.js';
import { launchRedis, launchServer } from '../support/server-process.js';

const SECONDS = 30;
/** For the threads of a new server to load. */
const WARM_UP_MS = 5000;
const UPLOADERS = 6;
const LONG_JOBS = [300, 300, 300, 300, 100, 100, 10, 10, 10, 10];
const SETTINGS = {
  ...TWO_OWNERS,
  KRYLOVD_RETENTION_BYTES: '100000000',
  KRYLOVD_MAX_QUEUE: `${LONG_JOBS.length}`,
};

async function trial(label: string, url: string): Promise<string[]> {
  const { request, isSolvedBy } = chainRequest(100);
  const quiet = async (path: string, body?: object): Promise<{ id: string; result?: { x: number[] } }> =>
    (await ask(url + path, 'quiet', body)).json();
  const paths = [
    `/v1/matrices/${(await quiet('/v1/matrices', [1, 2, 3])).id}`,
    `/v1/jobs/${(await quiet('/v1/solve', request)).id}`,
  ];

  await sleep(WARM_UP_MS);
  const end = Date.now() + 1000 * SECONDS;
  const text = gzipSync('1\n'.repeat(3e6));
  let uploads = 0;
  for (const n of LONG_JOBS)
    await ask(`${url}/v1/solve`, 'busy', longSolve(n, { timeLimitSeconds: 2 * SECONDS }), ASYNC);
  const flood = Array.from({ length: UPLOADERS }, async (_, k) => {
    while (Date.now() < end) {
      const body = k % 2 ? text : writeArray(realArray(new Float64Array(500_000).fill(uploads + 1)), 'npy');
      await (await ask(`${url}/v1/matrices`, 'busy', body)).text();
      uploads++;
    }
  });

  const times: number[] = [];
  let failed = 0;
  for (; Date.now() < end; await sleep(50)) {
    const solve = async (): Promise<void> => {
      const { id, result } = await quiet('/v1/solve', request);
      if (result && isSolvedBy(result.x)) paths.push(`/v1/jobs/${id}`);
      else failed++;
    };
    times.push(await secondsOf(solve));
  }
  await Promise.all(flood);
  for (const path of paths) if (!(await quiet(path)).id) failed++;
  await ask(`${url}/v1/jobs?kind=solve`, 'busy', undefined, {}, 'DELETE');
  return [
    label,
    count(uploads),
    count(times.length),
    ...[0.5, 0.99].map((share) => seconds(quantile(times, share))),
    count(failed),
  ];
}

export default {
  title: 'One owner floods it',
  method:
    `For ${SECONDS} s one owner fills the queue with long jobs, and ${UPLOADERS} of its clients upload arrays of 4 MB and gzipped ` +
    'text, past the limit of retention. Another owner solves 100 unknowns again and again.',
  columns: ['Back end', 'Uploads', 'Small solves', 'Median', '99th percentile', 'Refused or lost'],
  async *rows() {
    const server = await launchServer(SETTINGS);
    yield await trial('Data folder', server.url);
    await server.stop();
    yield await trial(
      'Redis',
      (await launchServer({ ...SETTINGS, KRYLOVD_REDIS_URL: (await launchRedis()).url })).url,
    );
  },
} satisfies Section;
