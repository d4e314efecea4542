// Server-sent events. Each stream reads the stored events at its own pace, so a slow reader slows nothing else.
import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import type { FastifyReply } from 'fastify';
import type { Service } from '../src/jobs/service.js';
import { refusal } from '../src/schema/problem.js';

const HEARTBEAT_MS = 15_000;

/** Aborts when the connection closes, or when the service stops and has nothing more to say. */
export function whileConnected(response: ServerResponse, service: Service): AbortSignal {
  const controller = new AbortController();
  const abort = (): void => controller.abort('closed');
  if (response.destroyed || service.stopped.aborted) abort();
  else service.stopped.addEventListener('abort', abort);
  response.once('close', () => {
    service.stopped.removeEventListener('abort', abort);
    abort();
  });
  return controller.signal;
}

export class EventStreams {
  /** The job of each open stream. */
  private readonly open = new Map<ServerResponse, string>();

  constructor(
    private readonly service: Service,
    private readonly limit: number,
  ) {}

  get count(): number {
    return this.open.size;
  }

  isFollowed(id: string): boolean {
    return [...this.open.values()].includes(id);
  }

  refuseIfFull(): void {
    if (this.open.size < this.limit) return;
    throw refusal(
      429,
      'too-many-streams',
      `The limit of ${this.limit} open event streams (KRYLOVD_MAX_STREAMS) is reached. Close one, or poll the job.`,
    );
  }

  /** Streams the events after `lastId`. A stream that ends without `done` can be resumed with Last-Event-ID. */
  async send(reply: FastifyReply, id: string, lastId: number): Promise<void> {
    const { jobs } = this.service;
    const { owner, log } = reply.request;
    const response = reply.hijack().raw;
    const connected = whileConnected(response, this.service);
    const headers = {
      'content-type': 'text/event-stream; charset=utf-8',
      'cache-control': 'no-cache',
      'x-accel-buffering': 'no',
    };
    response.writeHead(200, { ...(reply.getHeaders() as Record<string, string>), ...headers }).flushHeaders();
    const heartbeat = setInterval(() => response.write(':\n\n'), HEARTBEAT_MS);
    this.open.set(response, id);
    try {
      for await (const batch of jobs.events(owner, id, lastId, connected)) {
        const frames: Buffer[] = [];
        for (const event of batch) {
          const data =
            event.type === 'done' ? await jobs.render(await jobs.get(owner, id)) : Buffer.from(event.data);
          frames.push(
            Buffer.from(`id: ${event.id}\nevent: ${event.type}\ndata: `),
            data,
            Buffer.from('\n\n'),
          );
        }
        if (!response.write(Buffer.concat(frames))) await once(response, 'drain', { signal: connected });
      }
    } catch (error) {
      if (!connected.aborted) log.warn({ err: error, jobId: id }, 'an event stream broke off');
    } finally {
      this.open.delete(response);
      clearInterval(heartbeat);
      response.end();
    }
  }
}
