// Server-sent events. Each stream reads the stored events at its own pace, so a slow reader slows nothing else.
import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import type { FastifyReply } from 'fastify';
import type { JobEvent } from '../src/jobs/backend.js';
import type { Download } from '../src/jobs/downloads.js';
import type { Service } from '../src/jobs/service.js';
import { mayHaveMore } from '../src/jobs/shares.js';
import { foreseenProblem, refusal } from '../src/schema/problem.js';
import { STALLED_MS, STREAM_TYPE, whileConnected } from './replies.js';

const HEARTBEAT_MS = 15_000;

const opening = ({ id, type }: JobEvent): string => `id: ${id}\nevent: ${type}\ndata: `;

export class EventStreams {
  /** The owner of each open stream. */
  private readonly open = new Map<ServerResponse, string>();

  constructor(
    private readonly service: Service,
    private readonly limit: number,
  ) {}

  get count(): number {
    return this.open.size;
  }

  async refuseIfFull(owner: string): Promise<void> {
    const count = (whose: 'all' | 'own'): number =>
      whose === 'all' ? this.count : [...this.open.values()].filter((holder) => holder === owner).length;
    if (await mayHaveMore(this.limit, this.service.settings.owners, count)) return;
    throw refusal(
      429,
      'too-many-streams',
      `The limit of ${this.limit} open event streams (KRYLOVD_MAX_STREAMS) is reached. Close one, or poll the job.`,
    );
  }

  /**
   * Streams the events after `lastId`, and returns whether it came to `done`. If not, the stream can be resumed
   * with Last-Event-ID.
   * @param rendered Runs when the stream no longer needs the stored job.
   */
  async send(
    reply: FastifyReply,
    id: string,
    lastId: number,
    rendered?: () => Promise<void>,
  ): Promise<boolean> {
    const { owner, log } = reply.request;
    const response = reply.hijack().raw;
    const connected = whileConnected(response, this.service);
    const headers = {
      'content-type': `${STREAM_TYPE}; charset=utf-8`,
      'cache-control': 'no-cache',
      'x-accel-buffering': 'no',
    };
    response.writeHead(200, { ...(reply.getHeaders() as Record<string, string>), ...headers }).flushHeaders();
    const write = async (chunk: string | Buffer): Promise<void> => {
      if (response.write(chunk)) return;
      const stalled = setTimeout(() => response.destroy(), STALLED_MS);
      await once(response, 'drain', { signal: connected }).finally(() => clearTimeout(stalled));
    };
    const heartbeat = setInterval(() => response.write(':\n\n'), HEARTBEAT_MS);
    this.open.set(response, owner);
    try {
      for await (const batch of this.service.jobs.events(owner, id, lastId, connected)) {
        const done = batch.find(({ type }) => type === 'done');
        await write(
          batch.map((event) => (event === done ? '' : `${opening(event)}${event.data}\n\n`)).join(''),
        );
        if (!done) continue;
        const { body } = await this.lastData(owner, id);
        await rendered?.();
        // A heartbeat would fall into the middle of the data.
        clearInterval(heartbeat);
        response.write(opening(done));
        for await (const chunk of Buffer.isBuffer(body) ? [body] : body) await write(chunk);
        response.write('\n\n');
        return true;
      }
    } catch (error) {
      if (!connected.aborted) log.warn({ err: error, jobId: id }, 'an event stream broke off');
    } finally {
      this.open.delete(response);
      clearInterval(heartbeat);
      response.end();
    }
    return false;
  }

  /** The job. If its arrays can never be read, it comes with that error in place of its result. */
  private async lastData(owner: string, id: string): Promise<Download> {
    const { jobs } = this.service;
    const job = await jobs.get(owner, id);
    return jobs.render(job).catch((cause: unknown) => {
      const error = foreseenProblem(cause);
      if (!error || error.status === 503) throw cause;
      return jobs.render({ ...job, state: 'failed', ending: { ...job.ending!, result: undefined, error } });
    });
  }
}
