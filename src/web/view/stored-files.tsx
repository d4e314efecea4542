// The key's stored matrices, vectors and meshes, among them every file that the page has read.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Schemas } from '../../client/index.js';
import { call } from '../state/connection.js';
import { files, nameOf } from '../state/draft.js';
import { addStored, removeFile } from '../state/files.js';
import { PAGE_SIZE } from '../state/jobs.js';
import { Action, Fault, reveal, useLoaded } from './controls.js';
import { describeStored } from './file-list.js';
import { Pager } from './job-table.js';

export function StoredFiles(): VNode {
  const [offset, setOffset] = useState(0);
  const [deletions, setDeletions] = useState(0);
  const { value, fault } = useLoaded(
    () =>
      call((client) => client.GET('/v1/matrices', { params: { query: { offset, limit: PAGE_SIZE + 1 } } })),
    [offset, deletions, files.value.map(({ info }) => info?.id).join()],
  );
  const remove = async (id: string): Promise<void> => {
    await call((client) => client.DELETE('/v1/matrices/{id}', { params: { path: { id } } }));
    files.value.filter(({ info }) => info?.id === id).forEach(removeFile);
    setDeletions((count) => count + 1);
  };
  if (!value) return fault ? <Fault>{fault}</Fault> : <p class="hint">Loading…</p>;
  const shown = value.matrices.slice(0, PAGE_SIZE) as Schemas['StoredMatrixInfo'][];
  return (
    <>
      <table>
        <tbody>
          {shown.map((info) => (
            <tr key={info.id}>
              <td title={info.id}>{nameOf(info.id)}</td>
              <td class="optional">{describeStored(info)}</td>
              <td>
                <Action run={() => addStored(info).then(() => reveal('request'))}>Use</Action>
                <Action run={() => remove(info.id)}>Delete</Action>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {shown.length === 0 && <p class="hint">None.</p>}
      <Pager
        offset={offset}
        count={shown.length}
        hasMore={value.matrices.length > PAGE_SIZE}
        onMove={setOffset}
      />
    </>
  );
}
