import { ProblemError } from '../client/index.js';
import { asCurl, type Draft, submit } from './api.js';
import { byId, handler, say } from './dom.js';
import { draft, loadCatalogue, matrixDraft, watchForm } from './form.js';
import { refreshJobs } from './job-list.js';
import { showMatrix } from './matrix-view.js';
import { watchJob } from './runs.js';

const keyField = byId<HTMLInputElement>('key');

async function start(job: Draft): Promise<void> {
  const request = { ...job.request, inline: false, ...(job.kind === 'solve' && { history: true }) };
  const { id } = await submit<{ id: string }>({ ...job, request }, 'respond-async');
  watchJob(id, (job.request.method as { type?: string } | undefined)?.type ?? 'auto', refreshJobs);
  await refreshJobs();
}

async function solve(): Promise<void> {
  say('');
  const job = draft();
  try {
    await start(job);
  } catch (error) {
    // Only the service can tell whether a matrix file brings its own right-hand side.
    const rows =
      error instanceof ProblemError &&
      error.message.startsWith('rhs is missing') &&
      (await showMatrix(matrixDraft()));
    if (!rows) throw error;
    say('No right-hand side was given, so b is all ones.', 'notice');
    await start({ ...job, files: { ...job.files, rhs: new File(['1\n'.repeat(rows)], 'ones.txt') } });
  }
}

async function copyAsCurl(): Promise<void> {
  const command = asCurl(draft());
  Object.assign(byId('curl'), { textContent: command, hidden: false });
  try {
    await navigator.clipboard.writeText(command);
    say('Copied.', 'notice');
  } catch {
    say('The browser does not allow copying here. Select the command below.', 'notice');
  }
}

async function connect(): Promise<void> {
  say('');
  sessionStorage.setItem('key', keyField.value);
  await Promise.all([loadCatalogue(), refreshJobs()]).catch((error: unknown) => {
    if (!(error instanceof ProblemError && error.problem.status === 401)) throw error;
    throw new Error(
      keyField.value ? 'The server does not know this key.' : 'This server needs a key. Enter it at the top.',
    );
  });
  await showMatrix(matrixDraft(), true);
}

keyField.value = sessionStorage.getItem('key') ?? '';
keyField.addEventListener('change', handler(connect));
byId('copy').addEventListener('click', handler(copyAsCurl));
byId('refresh').addEventListener('click', handler(refreshJobs));
byId('request').addEventListener('submit', (event) => {
  event.preventDefault();
  handler(solve)();
});
watchForm(handler(() => showMatrix(matrixDraft())));
handler(connect)();
