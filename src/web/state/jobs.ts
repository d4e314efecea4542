// A page of the key's jobs.
import { signal } from '@preact/signals';
import type { paths, Schemas } from '../../client/index.js';
import { call, messageOf, problemOf } from './connection.js';

export type JobFilter = Pick<
  NonNullable<paths['/v1/jobs']['get']['parameters']['query']>,
  'label' | 'state' | 'kind'
>;

export const PAGE_SIZE = 10;

export const jobQuery = signal<JobFilter & { offset: number }>({ offset: 0 });
export const jobPage = signal<{ jobs: Schemas['JobSummary'][]; hasMore?: boolean; fault?: string }>({
  jobs: [],
});

export const isUnfinished = ({ state }: { state: string }): boolean =>
  state === 'queued' || state === 'running';

let lastAsked = 0;

export async function refreshJobs(): Promise<void> {
  const [asked, query] = [++lastAsked, { ...jobQuery.value, limit: PAGE_SIZE + 1 }];
  try {
    const { jobs } = await call((client) => client.GET('/v1/jobs', { params: { query } }));
    if (asked !== lastAsked) return;
    if (jobs.length === 0 && query.offset > 0) return await queryJobs({ offset: query.offset - PAGE_SIZE });
    jobPage.value = { jobs: jobs.slice(0, PAGE_SIZE), hasMore: jobs.length > PAGE_SIZE };
  } catch (error) {
    // Any other failure shows in `access`.
    if (problemOf(error)) jobPage.value = { jobs: [], fault: messageOf(error) };
  }
}

export function queryJobs(change: JobFilter & { offset?: number }): Promise<void> {
  jobQuery.value = { ...jobQuery.value, offset: 0, ...change };
  return refreshJobs();
}

export async function cancelJob(id: string): Promise<void> {
  await call((client) => client.POST('/v1/jobs/{id}/cancel', { params: { path: { id } } }));
  await refreshJobs();
}

export async function deleteJob(id: string): Promise<void> {
  await call((client) => client.DELETE('/v1/jobs/{id}', { params: { path: { id } } }));
  await refreshJobs();
}
