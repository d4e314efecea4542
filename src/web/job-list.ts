import type { Schemas } from '../client/index.js';
import { cancelJob, client, dataOf, deleteJob } from './api.js';
import { button, byId, make, statusLabel } from './dom.js';
import { watchJob } from './runs.js';

const JOBS_SHOWN = 50;

function rowOf({ id, kind, createdAt, state, status }: Schemas['JobSummary']): HTMLElement {
  const [verb, act] =
    state === 'queued' || state === 'running' ? ['Cancel', cancelJob] : ['Delete', deleteJob];
  const actions = [button(verb, () => act(id).then(refreshJobs))];
  if (kind !== 'analyze') actions.unshift(button('Show', () => watchJob(id, kind, refreshJobs)));
  const cells = [
    [make('code', { title: id }, id.slice(0, 8))],
    [kind],
    [new Date(createdAt).toLocaleString()],
    [statusLabel(status ?? state)],
    actions,
  ];
  return make('tr', {}, ...cells.map((content) => make('td', {}, ...content)));
}

export async function refreshJobs(): Promise<void> {
  const { jobs } = await dataOf(client().GET('/v1/jobs', { params: { query: { limit: JOBS_SHOWN } } }));
  const none = make('tr', {}, make('td', { colSpan: 4, className: 'hint' }, 'None yet.'), make('td'));
  byId('jobs').replaceChildren(...(jobs.length > 0 ? jobs.map(rowOf) : [none]));
}
