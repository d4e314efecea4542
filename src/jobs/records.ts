// Reads stored JSON. One damaged record spoils only itself.
import type { StoredMatrixInfo } from '../schema/job.js';
import { problem } from '../schema/problem.js';
import type { Ending, JobOrder, JobRecord } from './backend.js';

function parsed<T extends object>(json: string, isSound: (value: T) => boolean): T | undefined {
  try {
    const value = JSON.parse(json) as T;
    return isSound(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

const isTime = (milliseconds: number): boolean => !Number.isNaN(new Date(milliseconds).getTime());

export const readMatrixInfo = (json: string): StoredMatrixInfo | undefined =>
  parsed<StoredMatrixInfo>(json, ({ id }) => typeof id === 'string');

/** @param identity What the store knows of the job apart from its JSON. */
export function readRecord(
  identity: Pick<JobOrder, 'id' | 'owner'>,
  json: { order: string; ending?: string | null },
  status: Omit<JobRecord, 'order' | 'ending'>,
): JobRecord {
  const order = parsed<JobOrder>(
    json.order,
    ({ id, createdAt = 0 }) => id === identity.id && isTime(createdAt),
  );
  const ending = json.ending
    ? parsed<Ending>(json.ending, ({ finishedAt }) => isTime(finishedAt))
    : undefined;
  if (order && (ending || !json.ending)) return { ...status, order, ending };
  const error = problem(
    410,
    'damaged-data',
    'The stored record of this job is damaged. Delete it, and run it again.',
  );
  const unknown = { createdAt: 0, request: '', inputs: [], requestId: '', affinity: '', leastBytes: 0 };
  return {
    ...status,
    order: order ?? { ...identity, ...unknown, kind: 'solve' },
    state: 'failed',
    ending: { state: 'failed', finishedAt: ending?.finishedAt ?? order?.createdAt ?? 0, error },
    damaged: true,
  };
}
