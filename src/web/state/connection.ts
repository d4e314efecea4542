// Calls to the service. A reply to a call made with an earlier key is never delivered.
import { signal } from '@preact/signals';
import { type Client, createClient, ProblemError, type Schemas } from '../../client/index.js';
import { remembered } from './remembered.js';

export const baseUrl = new URL('.', location.href).href.replace(/\/$/, '');
export const apiKey = remembered('key', '');
/** How the last call fared. */
export const access = signal<'unknown' | 'open' | 'locked' | 'away'>('unknown');

interface Reply<T> {
  data?: T;
  error?: unknown;
  response: { ok: boolean; status: number };
}

export const client = (): Client => createClient({ baseUrl, apiKey: apiKey.peek() });

export const isAborted = (error: unknown): boolean => (error as Error).name === 'AbortError';
export const problemOf = (error: unknown): Schemas['Problem'] | undefined =>
  error instanceof ProblemError ? error.problem : undefined;

/** Without the service's advice on curl, which is no help here. */
export const messageOf = (error: unknown): string =>
  (error as Error).message.replace(/ (The text has no line end:|Check the path;) curl needs .*$/, '');

function fail(state: 'locked' | 'away'): never {
  access.value = state;
  throw new Error(
    state === 'away' ? 'The server cannot be reached.' : 'This needs a valid key. Enter it at the top.',
  );
}

export async function call<T>(send: (client: Client) => Promise<Reply<T>>): Promise<T> {
  const key = apiKey.peek();
  // No header can carry such a key.
  if (/[^ -\xff]/.test(key)) fail('locked');
  const reply = await send(client()).catch((error: unknown) => {
    if (!(error instanceof TypeError)) throw error;
  });
  if (key !== apiKey.peek()) throw new DOMException('The key has changed.', 'AbortError');
  // A proxy whose server is away answers with a page of its own.
  if (!reply || !(reply.response.ok || (reply.error as Schemas['Problem'] | undefined)?.detail)) fail('away');
  if (reply.response.status === 401) fail('locked');
  access.value = 'open';
  if (!reply.response.ok) throw new ProblemError(reply.error as Schemas['Problem']);
  return reply.data as T;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** By XMLHttpRequest, since fetch does not tell how far an upload has come. */
export function upload(
  file: Blob,
  options: object = {},
  onProgress?: (share: number) => void,
  signal?: AbortSignal,
): Promise<Schemas['StoredMatrixInfo']> {
  const query = new URLSearchParams(Object.entries(options).map(([name, value]) => [name, String(value)]));
  const send = (resolve: (reply: Reply<never>) => void, reject: (error: Error) => void): void => {
    signal?.throwIfAborted();
    const request = new XMLHttpRequest();
    request.open('POST', `${baseUrl}/v1/matrices?${query}`);
    if (apiKey.peek()) request.setRequestHeader('authorization', `Bearer ${apiKey.peek()}`);
    request.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded / (total || 1));
    request.onerror = () => reject(new TypeError('The upload broke off.'));
    request.onabort = () => reject(signal!.reason);
    request.onload = () => {
      const [body, { status }] = [parsed(request.responseText) as never, request];
      resolve({ data: body, error: body, response: { ok: status < 300, status } });
    };
    signal?.addEventListener('abort', () => request.abort());
    request.send(file);
  };
  return call(() => new Promise(send));
}
