// Starts the page, keeps it in touch with the server, and clears what belongs to a key when that changes.
import { watchMatrix } from './analysis.js';
import { catalogue, loadCatalogue } from './catalogue.js';
import { access, apiKey } from './connection.js';
import { dropFiles } from './files.js';
import { jobPage, queryJobs, refreshJobs } from './jobs.js';
import { removeRun, restoreRuns, runs } from './runs.js';

const REFRESH_MS = 2500;

async function refresh(): Promise<void> {
  await refreshJobs();
  // A failure shows in `access`, and the next round tries again.
  if (access.value === 'open' && !catalogue.value) await loadCatalogue().catch(() => undefined);
}

export async function changeKey(key: string): Promise<void> {
  if (key === apiKey.value) return;
  // A run that has shown nothing yet, such as the one in the address, may be waiting for this very key.
  for (const { id, job, fault } of runs.value) if (job || fault) removeRun(id);
  jobPage.value = { jobs: [] };
  apiKey.value = key;
  access.value = 'unknown';
  await Promise.all([dropFiles(({ info }) => info !== undefined), queryJobs({}).then(refresh)]);
}

export async function startSession(): Promise<never> {
  await dropFiles(() => false);
  restoreRuns();
  watchMatrix();
  for (;;) {
    if (access.value !== 'locked' && (!document.hidden || !catalogue.value)) await refresh();
    await new Promise((resolve) => setTimeout(resolve, REFRESH_MS));
  }
}
