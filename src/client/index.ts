// krylovd/client: a typed client for Node and for browsers.
import { EventSourceParserStream } from 'eventsource-parser/stream';
import createFetchClient, { type Client as FetchClient } from 'openapi-fetch';
import type { components, paths } from '../../openapi/types.js';

export type { components, paths };
export type Schemas = components['schemas'];

export type JobEvent = { id: number } & (
  | { event: 'state'; data: Schemas['StateChange'] }
  | { event: 'progress'; data: Schemas['Progress'] }
  | { event: 'done'; data: Schemas['Job'] }
);

/** The service's refusal, thrown by `events`. The other calls return theirs as `error`. */
export class ProblemError extends Error {
  constructor(readonly problem: Schemas['Problem']) {
    super(problem.detail);
  }
}

export interface ClientOptions {
  baseUrl: string;
  apiKey?: string;
}

export interface Client extends FetchClient<paths> {
  /** A job's events up to `done`. A stream that breaks is taken up again where it broke. */
  events(jobId: string, options?: { after?: number; signal?: AbortSignal }): AsyncGenerator<JobEvent, void>;
}

const RETRY_MS = 500;
/** In a row, with no event between them. */
const MOST_RETRIES = 60;

export function createClient({ baseUrl, apiKey }: ClientOptions): Client {
  const client = createFetchClient<paths>({
    baseUrl,
    headers: apiKey ? { authorization: `Bearer ${apiKey}` } : {},
  });

  /** Returns whether there is nothing more to come. */
  async function* readOnce(
    id: string,
    after: number,
    signal?: AbortSignal,
  ): AsyncGenerator<JobEvent, boolean> {
    const params = { path: { id }, header: { 'last-event-id': after } };
    const { data, error, response } = await client.GET('/v1/jobs/{id}/events', {
      params,
      parseAs: 'stream',
      signal,
    });
    if (error) throw new ProblemError(error);
    if (!data) return response.status === 204;
    const reader = data
      .pipeThrough(new TextDecoderStream())
      .pipeThrough(new EventSourceParserStream())
      .getReader();
    try {
      for (let next; !(next = await reader.read()).done;) {
        const { value } = next;
        yield { id: Number(value.id), event: value.event, data: JSON.parse(value.data) } as JobEvent;
        if (value.event === 'done') return true;
      }
      return false;
    } finally {
      reader.cancel().catch(() => undefined);
    }
  }

  async function* events(
    jobId: string,
    { after = 0, signal }: { after?: number; signal?: AbortSignal } = {},
  ): AsyncGenerator<JobEvent, void> {
    for (let retries = 0; ; retries++) {
      const stream = readOnce(jobId, after, signal);
      try {
        let next;
        while (!(next = await stream.next()).done) {
          [after, retries] = [next.value.id, 0];
          yield next.value;
        }
        if (next.value) return;
      } catch (error) {
        const isFinal =
          error instanceof ProblemError && error.problem.status < 500 && error.problem.status !== 429;
        if (isFinal || signal?.aborted || retries >= MOST_RETRIES) throw error;
      } finally {
        await stream.return(true);
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }

  return { ...client, events };
}
