// The arrays of a result.
import type { Schemas } from '../../client/index.js';
import { call } from './connection.js';

export interface Columns {
  /** Of a complex array, the moduli. */
  columns: number[][];
  isComplex: boolean;
}

export async function loadArray(id: string, name: string): Promise<Columns> {
  const array = (await call((client) =>
    client.GET('/v1/jobs/{id}/arrays/{name}', { params: { path: { id, name } } }),
  )) as Schemas['InlineArray'];
  const given = 'columns' in array ? array.columns : [array];
  return {
    columns: given.map((column) =>
      Array.isArray(column) ? column : column.real.map((re, k) => Math.hypot(re, column.imag[k])),
    ),
    isComplex: !Array.isArray(given[0]),
  };
}

/** Fetched rather than linked, since a link could not carry the key. */
export async function download(id: string, name: string, format: string, subject: string): Promise<void> {
  const params = { path: { id, name }, query: { format: format as 'npy' } };
  const href = URL.createObjectURL(
    await call((client) => client.GET('/v1/jobs/{id}/arrays/{name}', { params, parseAs: 'blob' })),
  );
  const stem = subject.replace(/[^\p{L}\p{N}_]+/gu, '-').slice(0, 60);
  Object.assign(document.createElement('a'), {
    href,
    download: `${stem}-${id.slice(0, 8)}-${name}.${format}`,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
