import { type Client, createClient, ProblemError, type Schemas } from '../client/index.js';
import { byId, make } from './dom.js';

/** A job as the form describes it. */
export interface Draft {
  kind: Schemas['Job']['kind'];
  request: Record<string, unknown>;
  files: Record<string, File>;
}

export const baseUrl = new URL('.', location.href).href.replace(/\/$/, '');
export const apiKey = (): string => byId<HTMLInputElement>('key').value.trim();
export const client = (): Client => createClient({ baseUrl, apiKey: apiKey() });

export async function dataOf<T>(call: Promise<{ data?: T; error?: Schemas['Problem'] }>): Promise<T> {
  const { data, error } = await call;
  if (error) throw new ProblemError(error);
  return data as T;
}

/** Waits for the job, unless `prefer` says otherwise. */
export function submit<Job>(
  { kind, request, files }: Draft,
  prefer?: 'respond-async',
  signal?: AbortSignal,
): Promise<Job> {
  const body = new FormData();
  body.append('request', JSON.stringify(request));
  for (const [part, file] of Object.entries(files)) body.append(part, file);
  return dataOf(
    client().POST(`/v1/${kind}` as '/v1/solve', {
      body: body as never,
      params: { header: { prefer } },
      signal,
    }),
  ) as Promise<Job>;
}

export function cancelJob(id: string): Promise<unknown> {
  return dataOf(client().POST('/v1/jobs/{id}/cancel', { params: { path: { id } } }));
}

export function deleteJob(id: string): Promise<unknown> {
  return dataOf(client().DELETE('/v1/jobs/{id}', { params: { path: { id } } }));
}

/** The columns of a result's array; of a complex one, their moduli. */
export async function columnsOf(id: string, name: string): Promise<number[][]> {
  const array = (await dataOf(
    client().GET('/v1/jobs/{id}/arrays/{name}', { params: { path: { id, name } } }),
  )) as Schemas['InlineArray'];
  return ('columns' in array ? array.columns : [array]).map((column) =>
    Array.isArray(column) ? column : column.real.map((re, k) => Math.hypot(re, column.imag[k])),
  );
}

/** Fetched rather than linked, since a link could not carry the key. */
export async function download(id: string, name: string, format: string): Promise<void> {
  const params = { path: { id, name }, query: { format: format as 'npy' } };
  const href = URL.createObjectURL(
    await dataOf(client().GET('/v1/jobs/{id}/arrays/{name}', { params, parseAs: 'blob' })),
  );
  make('a', { href, download: `${name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** The key stays out of it. */
export function asCurl({ kind, request, files }: Draft): string {
  const json = JSON.stringify(request);
  const parts = Object.entries(files).map(
    ([part, { name }]) => `-F ${quoted(`${part}=@"${name.replace(/["\\]/g, '\\$&')}"`)}`,
  );
  const body =
    parts.length > 0 ? [...parts, `--form-string ${quoted(`request=${json}`)}`] : [`--json ${quoted(json)}`];
  const key = apiKey() ? ['-H "Authorization: Bearer $KRYLOVD_API_KEY"'] : [];
  return [`curl ${baseUrl}/v1/${kind}`, ...key, ...body].join(' \\\n  ');
}
