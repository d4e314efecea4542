// The key's jobs, a page at a time.
import type { VNode } from 'preact';
import type { Schemas } from '../../client/index.js';
import { planOf } from '../model/naming.js';
import {
  cancelJob,
  deleteJob,
  isUnfinished,
  jobPage,
  jobQuery,
  PAGE_SIZE,
  queryJobs,
} from '../state/jobs.js';
import { removeRun, showJob } from '../state/runs.js';
import { Action, Card, Fault, reveal, Status } from './controls.js';

const FILTERS = {
  kind: ['solve', 'control', 'analyze'],
  state: ['queued', 'running', 'finished', 'failed', 'cancelled'],
};

export function Pager(props: {
  offset: number;
  count: number;
  hasMore?: boolean;
  onMove(offset: number): void;
}): VNode | null {
  const { offset, count, hasMore, onMove } = props;
  if (offset === 0 && !hasMore) return null;
  return (
    <div class="tools">
      <button type="button" disabled={offset === 0} onClick={() => onMove(Math.max(0, offset - PAGE_SIZE))}>
        Newer
      </button>
      <span class="hint">
        {offset + 1} to {offset + count}
      </span>
      <button type="button" disabled={!hasMore} onClick={() => onMove(offset + PAGE_SIZE)}>
        Older
      </button>
    </div>
  );
}

function Filters(): VNode {
  const query = jobQuery.value;
  return (
    <div class="tools">
      <input
        type="search"
        aria-label="Filter by label"
        placeholder="exact label"
        maxLength={200}
        value={query.label ?? ''}
        onInput={({ currentTarget }) => queryJobs({ label: currentTarget.value || undefined })}
      />
      {(['kind', 'state'] as const).map((name) => (
        <select
          aria-label={`Filter by ${name}`}
          value={query[name] ?? ''}
          onChange={({ currentTarget }) => queryJobs({ [name]: currentTarget.value || undefined })}
        >
          <option value="">any {name}</option>
          {FILTERS[name].map((value) => (
            <option value={value}>{value}</option>
          ))}
        </select>
      ))}
    </div>
  );
}

function JobRow({ job }: { job: Schemas['JobSummary'] }): VNode {
  const { id, kind, label, createdAt, state, status, method, preconditioner, unknowns } = job;
  const show = (): void => {
    showJob(id);
    reveal('convergence');
  };
  return (
    <tr>
      <td title={id}>{label || <code>{id.slice(0, 8)}</code>}</td>
      <td class="optional">
        {kind}
        {method && `: ${planOf({ type: method }, { type: preconditioner })}`}
      </td>
      <td class="optional">{unknowns?.toLocaleString('en')}</td>
      <td class="optional">{new Date(createdAt).toLocaleString()}</td>
      <td>
        <Status>{status ?? state}</Status>
      </td>
      <td>
        {kind !== 'analyze' && <Action run={show}>Show</Action>}
        {isUnfinished(job) ? (
          <Action key="cancel" run={() => cancelJob(id)}>
            Cancel
          </Action>
        ) : (
          <Action key="delete" run={() => deleteJob(id).then(() => removeRun(id))}>
            Delete
          </Action>
        )}
      </td>
    </tr>
  );
}

export function JobTable(): VNode {
  const { jobs, hasMore, fault } = jobPage.value;
  return (
    <Card id="jobs" title="Jobs" tools={<Filters />}>
      {jobs.length > 0 && (
        <table>
          <thead>
            <tr>
              <th>Job</th>
              <th class="optional">Kind</th>
              <th class="optional">Unknowns</th>
              <th class="optional">Created</th>
              <th>State</th>
              <th>
                <span class="unseen">Actions</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {jobs.map((job) => (
              <JobRow key={job.id} job={job} />
            ))}
          </tbody>
        </table>
      )}
      {fault ? <Fault>{fault}</Fault> : jobs.length === 0 && <p class="hint">None.</p>}
      <Pager
        offset={jobQuery.value.offset}
        count={jobs.length}
        hasMore={hasMore}
        onMove={(offset) => queryJobs({ offset })}
      />
    </Card>
  );
}
