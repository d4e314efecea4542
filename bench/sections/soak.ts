import { setTimeout as sleep } from 'node:timers/promises';
import { RandomStream } from '../../src/numerics/random.js';
import { chainRequest } from '../support/chain.js';
import { ask, ASYNC, longSolve, type Owner, residentBytes, stall, TWO_OWNERS } from '../support/crowd.js';
import { count, mebibytes, type Section } from '../support/lab.js';
import { launchRedis, launchServer, type ServerProcess, until } from '../support/server-process.js';

const MINUTES = Number(process.env.SOAK_MINUTES ?? 20);
/** On a slow machine the soak goes on until it has had them all. */
const KILLS = Math.ceil(5 * MINUTES);
/** On average, from one restart to the next kill. */
const UP_MS = 10_000;
const PAUSE_MS = 700;
const MEMORY_BYTES = 2 ** 29;
/** The short jobs are not the cause of the kills that they meet. */
const SETTINGS = { ...TWO_OWNERS, KRYLOVD_MEMORY_BYTES: `${MEMORY_BYTES}`, KRYLOVD_MAX_RUNS: '1000' };

interface Job {
  id: string;
  state: string;
  result?: { status: string; x: number[] };
}

/** A job that got its 202 or its answer, and how to tell that it ended as it should. */
interface Promised {
  owner: Owner;
  id: string;
  isRight(job: Job): boolean;
}

class Soak {
  readonly counts = { kills: 0, replies: 0, accepted: 0, lost: 0, wrong: 0, failures: 0, residentBytes: 0 };
  private readonly random = new RandomStream(2025);
  private readonly promised: Promised[] = [];
  private readonly end = Date.now() + 60_000 * MINUTES;
  private large?: Promised;

  constructor(
    private readonly url: string,
    private readonly servers: ServerProcess[],
    private readonly otherVictims: (() => Promise<unknown>)[] = [],
  ) {}

  private get goesOn(): boolean {
    return Date.now() < this.end || this.counts.kills < KILLS;
  }

  async run(): Promise<void> {
    const gauge = setInterval(() => {
      this.counts.residentBytes = Math.max(this.counts.residentBytes, ...this.servers.map(residentBytes));
    }, 200);
    await Promise.all([
      this.keepKilling(),
      this.keepAsking('busy'),
      this.keepAsking('busy'),
      this.keepAsking('quiet'),
    ]);
    await until(async () => (await fetch(`${this.url}/readyz`)).ok);
    for (const promised of this.promised) await this.check(promised);
    clearInterval(gauge);
  }

  private async keepKilling(): Promise<void> {
    const victims = this.servers.map((_, k) => async (): Promise<unknown> => {
      await this.servers[k].stop('SIGKILL');
      return (this.servers[k] = await this.servers[k].restart());
    });
    victims.push(...this.otherVictims);
    while (this.goesOn) {
      await sleep(UP_MS * (0.4 + 1.2 * this.random.uniform()));
      await victims[this.counts.kills++ % victims.length]();
    }
  }

  private async keepAsking(owner: Owner): Promise<void> {
    const actions = [
      this.small,
      this.waited,
      this.stored,
      this.transient,
      this.cancelled,
      this.control,
      this.stalled,
    ];
    for (; this.goesOn; await sleep(PAUSE_MS)) {
      const action = actions[Math.floor(actions.length * this.random.uniform())];
      // A server that is down, or that refuses, has promised nothing.
      await action.call(this, owner).catch(() => undefined);
    }
  }

  /** Rejects unless the reply is a success. */
  private async call(path: string, owner: Owner, body?: object, headers = {}, method?: string): Promise<Job> {
    const reply = await ask(this.url + path, owner, body, headers, method);
    const text = await reply.text();
    this.counts.replies++;
    if (reply.status === 500) console.error(`500 number ${++this.counts.failures}, from ${path}: ${text}`);
    if (!reply.ok) throw new Error(text);
    return JSON.parse(text || '{}');
  }

  private async submit(
    owner: Owner,
    request: object,
    isRight: Promised['isRight'],
    kind = 'solve',
  ): Promise<Promised> {
    const promised = { owner, id: (await this.call(`/v1/${kind}`, owner, request, ASYNC)).id, isRight };
    this.counts.accepted = this.promised.push(promised);
    return promised;
  }

  private chain(n: number): { request: { matrix: object }; isRight: Promised['isRight'] } {
    const { request, isSolvedBy } = chainRequest(n, this.counts.replies);
    return {
      request: request as { matrix: object },
      isRight: ({ result }) => result?.status === 'converged' && isSolvedBy(result.x),
    };
  }

  private async small(owner: Owner): Promise<void> {
    const { request, isRight } = this.chain(100);
    await this.submit(owner, { ...request, sequence: 'small' }, isRight);
  }

  private async waited(owner: Owner): Promise<void> {
    const { request, isRight } = this.chain(100);
    const { id } = await this.call('/v1/solve', owner, request);
    this.counts.accepted = this.promised.push({ owner, id, isRight });
  }

  private async stored(owner: Owner): Promise<void> {
    const { request, isRight } = this.chain(8000 + this.counts.replies);
    const { id } = await this.call('/v1/matrices', owner, request.matrix);
    await this.submit(owner, { ...request, matrix: { format: 'stored', id } }, isRight);
    await this.call(`/v1/matrices/${id}`, owner, undefined, {}, 'DELETE');
  }

  private async transient(owner: Owner): Promise<void> {
    const { request, isRight } = this.chain(10_000);
    if (!isRight(await this.call('/v1/solve', owner, { ...request, keep: false }))) this.counts.wrong++;
  }

  private async cancelled(owner: Owner): Promise<void> {
    const request = longSolve(100, { timeLimitSeconds: 0.3, threads: 1, inline: false });
    const { id } = await this.submit(
      owner,
      request,
      (job) => job.state === 'cancelled' || job.result?.status === 'time-limit',
    );
    await sleep(200 * this.random.uniform());
    await this.call(`/v1/jobs/${id}/cancel`, owner, {});
  }

  private async control(owner: Owner): Promise<void> {
    const problem = {
      type: 'linear-quadratic',
      domain: { type: 'box', cells: [8, 8] },
      target: 'x*y',
      controlCost: 0.01,
    };
    await this.submit(owner, { problem }, ({ result }) => result?.status === 'converged', 'control');
  }

  private async stalled(owner: Owner): Promise<void> {
    const request = longSolve(600, { maxIterations: 1, inline: false });
    this.large ??= await this.submit(owner, request, ({ result }) => result?.status === 'max-iterations');
    for (let k = 0; k < 5; k++)
      void stall(`${this.url}/v1/jobs/${this.large.id}/arrays/x`, this.large.owner, 20_000);
  }

  private async check({ owner, id, isRight }: Promised): Promise<void> {
    const job = await this.call(`/v1/jobs/${id}`, owner, undefined, { prefer: 'wait=120' }).catch(
      () => undefined,
    );
    if (job && isRight(job)) return;
    this.counts[!job || ['queued', 'running'].includes(job.state) ? 'lost' : 'wrong']++;
    console.error(`job ${id}: ${JSON.stringify(job)?.slice(0, 500)}`);
  }
}

async function onFolder(): Promise<Soak> {
  const server = await launchServer(SETTINGS);
  return new Soak(server.url, [server]);
}

async function onRedis(): Promise<Soak> {
  const redis = await launchRedis();
  const servers = await Promise.all(
    ['api', 'worker'].map((role) =>
      launchServer({ ...SETTINGS, KRYLOVD_REDIS_URL: redis.url, KRYLOVD_ROLE: role }),
    ),
  );
  return new Soak(servers[0].url, servers, [() => redis.stop('SIGKILL').then(redis.start)]);
}

export default {
  title: 'A soak',
  method:
    `For ${MINUTES} minutes (\`SOAK_MINUTES\`), on both back ends at once, two owners send solves with known solutions, ` +
    'uploads, control problems, jobs that are not kept and cancels, and stall downloads of 7 MB. Meanwhile the server, or in turn ' +
    `the API, a worker and Redis, gets \`kill -9\`. \`KRYLOVD_MEMORY_BYTES\` is ${mebibytes(MEMORY_BYTES)}.`,
  columns: [
    'Back end',
    'Kills',
    'Replies',
    'Jobs accepted',
    'Lost',
    'Wrong',
    'Replies of 500',
    'Most resident memory of a process',
  ],
  async *rows() {
    const soaks = { 'Data folder': await onFolder(), Redis: await onRedis() };
    await Promise.all(Object.values(soaks).map((soak) => soak.run()));
    for (const [name, { counts }] of Object.entries(soaks)) {
      const { kills, replies, accepted, lost, wrong, failures } = counts;
      yield [
        name,
        ...[kills, replies, accepted, lost, wrong, failures].map(count),
        mebibytes(counts.residentBytes),
      ];
    }
  },
} satisfies Section;
