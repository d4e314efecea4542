// The jobs that lie on the plot. One is selected, and the page's address names it.
import { computed, signal } from '@preact/signals';
import type { Schemas } from '../../client/index.js';
import type { JsonObject } from '../model/json.js';
import { loadArray } from './arrays.js';
import { call, messageOf, problemOf } from './connection.js';
import { storedNames } from './draft.js';
import { isUnfinished, refreshJobs } from './jobs.js';
import { type Curve, ProgressReader } from './progress.js';
import { remembered } from './remembered.js';

export type RunJob = Schemas['SolveJob'] | Schemas['ControlJob'];

export interface Run {
  id: string;
  /** From 1. It also sets the colour. */
  number: number;
  job?: RunJob;
  /** As the service understood it. */
  request?: JsonObject;
  /** Of stored files, as they were when it was first shown. */
  names?: Record<string, string>;
  curve: Curve;
  progress?: string;
  /** Why it cannot be shown. */
  fault?: string;
}

const POLL_MS = { first: 40, longest: 1000 };

export const runs = signal<Run[]>([]);
const shown = remembered<Pick<Run, 'id' | 'number'>[]>('runs', []);
const selectedId = signal<string | undefined>(undefined);
export const selectedRun = computed(() => runs.value.find(({ id }) => id === selectedId.value));
const followers = new Map<string, AbortController>();

export const addressOf = (id: string): string => `#job=${encodeURIComponent(id)}`;

/** The figure on which the status rests, recomputed by the service. */
export function trueResidual(job?: RunJob): number | undefined {
  if (job?.kind !== 'control') return job?.result?.relativeResidual;
  const figures = Object.values(job.result?.optimality ?? {});
  return figures.length > 0 ? Math.max(...figures) : undefined;
}

/** At each step, the worst column's residual. */
async function loadHistory(id: string): Promise<Curve> {
  const { columns } = await loadArray(id, 'history');
  return {
    steps: columns[0].map((_, step) => step),
    residuals: columns[0].map((_, step) => Math.max(...columns.map((column) => column[step]))),
  };
}

/** Goes on until the job has ended or is gone, however long the server is away. */
async function follow(id: string, stop: AbortSignal): Promise<void> {
  const change = (fields: Partial<Run>): void => {
    if (!stop.aborted) runs.value = runs.value.map((run) => (run.id === id ? { ...run, ...fields } : run));
  };
  const reader = new ProgressReader(id, change, stop);
  const params = { path: { id } };
  const names = storedNames.value;
  let request: JsonObject | undefined;
  for (let pause = POLL_MS.first; !stop.aborted; pause = Math.min(2 * pause, POLL_MS.longest)) {
    try {
      const job = (await call((client) => client.GET('/v1/jobs/{id}', { params }))) as Schemas['Job'];
      if (job.kind === 'analyze')
        return change({ fault: 'This job is an analysis, which has no run to show.' });
      request ??= await call((client) => client.GET('/v1/jobs/{id}/request', { params })).catch(
        (error: unknown) => {
          // Jobs from before requests were kept have none.
          if (!problemOf(error)) throw error;
          return undefined;
        },
      );
      change({ job, request, names });
      if (!isUnfinished(job)) {
        if (job.arrays?.includes('history')) change({ curve: await loadHistory(id) });
        else await reader.read(true);
        return await refreshJobs();
      }
      if (job.state === 'running') {
        await reader.read(false);
        pause = POLL_MS.first;
      }
    } catch (error) {
      const status = problemOf(error)?.status ?? 503;
      if (status < 500 && status !== 429) return change({ job: undefined, fault: messageOf(error) });
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

function addRun(id: string, number: number): void {
  if (followers.has(id)) return;
  const stop = new AbortController();
  followers.set(id, stop);
  runs.value = [...runs.value, { id, number, curve: { steps: [], residuals: [] } }];
  shown.value = runs.value.map(({ id, number }) => ({ id, number }));
  void follow(id, stop.signal);
}

function select(id: string | undefined): void {
  selectedId.value = id;
  history.replaceState(null, '', id ? addressOf(id) : location.pathname + location.search);
}

/** Lays a job over the plot, unless it is there, and selects it. */
export function showJob(id: string): void {
  addRun(id, 1 + Math.max(0, ...runs.value.map(({ number }) => number)));
  select(id);
}

export function removeRun(id: string): void {
  followers.get(id)?.abort();
  followers.delete(id);
  runs.value = runs.value.filter((run) => run.id !== id);
  shown.value = shown.value.filter((run) => run.id !== id);
  if (selectedId.value === id) select(undefined);
}

/** Shows the runs from before a reload, and the one that the address names, now and whenever it changes. */
export function restoreRuns(): void {
  const showAddressed = (): void => {
    const id = new URLSearchParams(location.hash.slice(1)).get('job');
    if (id) showJob(id);
  };
  for (const { id, number } of shown.value) addRun(id, number);
  showAddressed();
  addEventListener('hashchange', showAddressed);
}
