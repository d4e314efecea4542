import { openAsBlob } from 'node:fs';
import { type Client, createClient, ProblemError } from '../client/index.js';
import type { Engine } from './engine.js';

export function dataOf<T>({
  data,
  error,
  response,
}: {
  data?: T;
  error?: { detail?: string };
  response: Response;
}): T {
  if (data !== undefined) return data;
  throw new Error(error?.detail ?? `${response.url} answered ${response.status}. Is it a krylovd server?`);
}

export const clientFor = (url: string, apiKey?: string): Client =>
  createClient({ baseUrl: url.includes('://') ? url : `http://${url}`, apiKey });

/** Runs jobs on a server. */
export function remoteEngine(baseUrl: string, apiKey?: string): Engine {
  const client = clientFor(baseUrl, apiKey);
  return async ({ kind, parts, keep, onProgress, cancel }) => {
    const form = new FormData();
    for (const [name, content] of Object.entries(parts)) {
      form.append(
        name,
        'path' in content ? await openAsBlob(content.path) : new Blob([content.bytes as BlobPart]),
        name,
      );
    }
    const submitted = client.POST(`/v1/${kind}` as '/v1/solve', {
      body: form as never,
      params: { header: { prefer: 'respond-async' } },
    });
    const { id } = dataOf(
      await submitted.catch((cause: Error) => {
        throw new Error(
          `Cannot reach ${baseUrl}: ${(cause.cause as Error | undefined)?.message ?? cause.message}`,
          { cause },
        );
      }),
    ) as { id: string };

    const forget = async (): Promise<unknown> =>
      keep || client.DELETE('/v1/jobs/{id}', { params: { path: { id } } });
    const askToCancel = (): void =>
      void client.POST('/v1/jobs/{id}/cancel', { params: { path: { id } } }).catch(() => undefined);
    if (cancel.aborted) askToCancel();
    cancel.addEventListener('abort', askToCancel);
    for await (const { event, data } of client.events(id)) {
      if (event === 'progress') onProgress(data);
      if (event !== 'done') continue;
      if (data.error) {
        await forget();
        throw new ProblemError(data.error);
      }
      return {
        job: data,
        async output(name, format) {
          const reply =
            format === 'zip'
              ? client.GET('/v1/jobs/{id}', {
                  params: { path: { id } },
                  headers: { accept: 'application/zip' },
                  parseAs: 'arrayBuffer',
                })
              : client.GET('/v1/jobs/{id}/arrays/{name}', {
                  params: { path: { id, name }, query: { format } },
                  parseAs: 'arrayBuffer',
                });
          return new Uint8Array(dataOf(await reply));
        },
        forget,
      };
    }
    throw new Error(`The job ${id} ended without a result.`);
  };
}
