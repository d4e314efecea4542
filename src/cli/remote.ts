import { openAsBlob } from 'node:fs';
import { createClient, ProblemError } from '../client/index.js';
import type { Engine } from './engine.js';

function dataOf<T>({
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

/** Runs jobs on a server. */
export function remoteEngine(baseUrl: string, apiKey?: string): Engine {
  const client = createClient({ baseUrl, apiKey });
  return async ({ kind, parts, onProgress, cancel }) => {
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

    const askToCancel = (): void =>
      void client.POST('/v1/jobs/{id}/cancel', { params: { path: { id } } }).catch(() => undefined);
    if (cancel.aborted) askToCancel();
    cancel.addEventListener('abort', askToCancel);
    for await (const { event, data } of client.events(id)) {
      if (event === 'progress') onProgress(data);
      if (event !== 'done') continue;
      if (data.error) throw new ProblemError(data.error);
      return {
        job: data,
        async array(name, format) {
          const params = { path: { id, name }, query: { format } };
          return new Uint8Array(
            dataOf(await client.GET('/v1/jobs/{id}/arrays/{name}', { params, parseAs: 'arrayBuffer' })),
          );
        },
      };
    }
    throw new Error(`The job ${id} ended without a result.`);
  };
}
