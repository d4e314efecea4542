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

/** Calls parse JSON unless `parseAs` says otherwise, so a reply that may be JSON has that type alone. */
type AsJson<Reply> = Reply extends { content: { 'application/json': infer Json } }
  ? Omit<Reply, 'content'> & { content: { 'application/json': Json } }
  : Reply;
type JsonOperation<Operation> = {
  [Key in keyof Operation]: Key extends 'responses'
    ? { [Status in keyof Operation[Key]]: AsJson<Operation[Key][Status]> }
    : Operation[Key];
};
type JsonPaths = {
  [Path in keyof paths]: { [Method in keyof paths[Path]]: JsonOperation<paths[Path][Method]> };
};

export interface Client extends FetchClient<JsonPaths> {
  /** A job's events up to `done`. A stream that breaks is taken up again where it broke. */
  events(jobId: string, options?: { after?: number; signal?: AbortSignal }): AsyncGenerator<JobEvent, void>;
}

const RETRY_MS = 500;
/** In a row, with no event between them. */
const MOST_RETRIES = 60;
/** Enough for a proxy whose server is restarting. */
const MOST_FOREIGN_RETRIES = 10;

interface Dispatcher {
  dispatch(options: object, handler: unknown): boolean;
}

/** Node's fetch gives up on a reply after 300 s, and the server would then cancel the job. Browsers ignore this. */
const noTimeoutDispatcher: Dispatcher = {
  dispatch(options, handler) {
    const scope = globalThis as unknown as Record<symbol, Dispatcher> & {
      process: { versions: { undici: string } };
    };
    const version = parseInt(scope.process.versions.undici) < 8 ? 1 : 2;
    const usual = scope[Symbol.for(`undici.globalDispatcher.${version}`)];
    return usual.dispatch({ ...options, headersTimeout: 0 }, handler);
  },
};

/** A proxy on the way answers with a page, or with nothing. */
function problemOf({ status, statusText, url }: Response, error: unknown): Schemas['Problem'] {
  if (typeof error === 'object' && error !== null && 'detail' in error)
    return { ...error, status } as Schemas['Problem'];
  const detail = `${url} answered ${status} ${statusText}, and not as krylovd does.`;
  return { type: 'about:blank', title: statusText, status, code: 'foreign-reply', detail };
}

export function createClient({ baseUrl, apiKey }: ClientOptions): Client {
  const client = createFetchClient<JsonPaths>({
    baseUrl,
    headers: apiKey ? { authorization: `Bearer ${apiKey}` } : {},
    fetch: (request) => fetch(request, { dispatcher: noTimeoutDispatcher } as RequestInit),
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
    if (!response.ok) throw new ProblemError(problemOf(response, error));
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
        if (retries >= MOST_RETRIES)
          throw new Error(`The events of the job ${jobId} break off again and again.`);
      } catch (error) {
        const isFinal =
          error instanceof ProblemError && error.problem.status < 500 && error.problem.status !== 429;
        const isForeign = error instanceof ProblemError && error.problem.code === 'foreign-reply';
        if (isFinal || signal?.aborted || retries >= (isForeign ? MOST_FOREIGN_RETRIES : MOST_RETRIES))
          throw error;
      } finally {
        await stream.return(true);
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }

  return { ...client, events };
}
