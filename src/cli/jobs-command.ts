// krylovd jobs: lists or deletes the jobs on a server.
import type { Schemas } from '../client/index.js';
import type { JobFilter } from '../schema/job.js';
import { clientFor, dataOf } from './remote.js';

export interface JobsFlags extends JobFilter {
  url: string;
  key?: string;
  limit?: number;
  delete?: boolean;
  json?: boolean;
}

function lineOf({
  id,
  kind,
  state,
  status,
  unknowns,
  method,
  processorSeconds,
  label,
}: Schemas['JobSummary']): string {
  const time = processorSeconds === undefined ? undefined : `${processorSeconds.toFixed(3)} s`;
  // In quotes, so that a label cannot steer the terminal.
  return [id, kind, status ?? state, unknowns, method, time, JSON.stringify(label)]
    .map((cell) => cell ?? '-')
    .join('\t');
}

/** Returns what to print. */
export async function runJobsCommand(id: string | undefined, flags: JobsFlags): Promise<string> {
  const { url, key, label, state, kind, limit, json } = flags;
  const client = clientFor(url, key);
  const query = { label, state, kind };
  if (id !== undefined) {
    const params = { path: { id } };
    if (!flags.delete)
      return JSON.stringify(dataOf(await client.GET('/v1/jobs/{id}/request', { params })), null, 2);
    const reply = await client.DELETE('/v1/jobs/{id}', { params });
    return reply.response.ok ? `deleted ${id}` : dataOf<never>(reply as never);
  }
  if (flags.delete) {
    const reply = dataOf(await client.DELETE('/v1/jobs', { params: { query } }));
    return json ? JSON.stringify(reply) : `deleted ${reply.deleted}`;
  }
  const { jobs } = dataOf(await client.GET('/v1/jobs', { params: { query: { ...query, limit } } }));
  return json ? JSON.stringify({ jobs }) : jobs.map(lineOf).join('\n');
}
