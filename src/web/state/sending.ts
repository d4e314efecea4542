// The way between the form and the service: a draft is sent or copied, and a request is opened as a draft.
import { computed, signal } from '@preact/signals';
import type { Schemas } from '../../client/index.js';
import type { Call } from '../model/commands.js';
import { type JsonObject, mapObjects, storedId } from '../model/json.js';
import { access, apiKey, baseUrl, call, isAborted, messageOf, problemOf, upload } from './connection.js';
import { adopt, draft, fileIn, filesOf, kindOf, rememberName, request, tab } from './draft.js';
import { openQuestion } from './files.js';
import { refreshJobs } from './jobs.js';
import { showJob } from './runs.js';

interface Note {
  text: string;
  isError?: boolean;
  command?: string;
}

/** Why the text in the JSON editor is not in the draft. */
export const jsonFault = signal<string | undefined>(undefined);
export const isSending = signal(false);

const situation = computed(() =>
  JSON.stringify([request.value, access.value, jsonFault.value, openQuestion(), filesOf(tab.value).length]),
);
const lastNote = signal<(Note & { situation: string }) | undefined>(undefined);
/** What the form has to say. It lapses as soon as anything that it was about changes. */
export const note = computed(() =>
  lastNote.value?.situation === situation.value ? lastNote.value : undefined,
);

function say(said?: Note): void {
  lastNote.value = said && { ...said, situation: situation.value };
}

/** Runs one of the form's actions at a time, and tells the outcome. */
async function attempt(action: () => Promise<Note | undefined>): Promise<void> {
  if (isSending.value) return;
  isSending.value = true;
  say();
  try {
    say(await action());
  } catch (error) {
    if (!isAborted(error)) say({ text: messageOf(error), isError: true });
  } finally {
    isSending.value = false;
  }
}

/** The length of the b of ones that a matrix file without a right-hand side gets. */
export const onesNeeded = computed(() => {
  const { matrix, rhs, operation = 'none' } = draft.value;
  return rhs === undefined && !openQuestion()
    ? fileIn(matrix)?.info?.shape[operation === 'none' ? 0 : 1]
    : undefined;
});

/** The one source of what is sent and what is copied. */
async function preparedCall(): Promise<Call> {
  const obstacle = jsonFault.value ?? openQuestion();
  if (obstacle) throw new Error(obstacle);
  if (tab.value === 'files' && !request.value.matrix) throw new Error('Drop or choose a matrix first.');
  const prepared = { baseUrl, kind: kindOf(tab.value), request: request.value, hasKey: apiKey.value !== '' };
  if (!onesNeeded.value) return prepared;
  const { id } = await upload(new Blob(['1\n'.repeat(onesNeeded.value)]));
  rememberName(id, 'all ones');
  return { ...prepared, request: { ...prepared.request, rhs: { format: 'stored', id } } };
}

export const solve = (onAccepted: () => void): Promise<void> =>
  attempt(async () => {
    const { kind, request } = await preparedCall();
    const job = await call((client) =>
      client.POST(`/v1/${kind}` as '/v1/solve', {
        body: request as never,
        params: { header: { prefer: 'respond-async' } },
      }),
    );
    showJob(job.id);
    onAccepted();
    void refreshJobs();
    return undefined;
  });

export const copy = (write: (call: Call) => string): Promise<void> =>
  attempt(async () => {
    const command = write(await preparedCall());
    try {
      await navigator.clipboard.writeText(command);
      return { text: 'Copied.', command };
    } catch {
      return { text: 'The browser does not allow copying here. Select the text below.', command };
    }
  });

/** Puts a request into the form. It returns the paths of the data that the service no longer has. */
export async function openRequest(given: JsonObject): Promise<string[]> {
  const ids = new Set<string | undefined>();
  mapObjects(given, (object) => ids.add(storedId(object)) && object);
  const infos = new Map<string, Schemas['StoredMatrixInfo']>();
  for (const id of [...ids].filter((id) => id !== undefined)) {
    try {
      const info = await call((client) => client.GET('/v1/matrices/{id}', { params: { path: { id } } }));
      infos.set(id, info as Schemas['StoredMatrixInfo']);
    } catch (error) {
      if (problemOf(error)?.status !== 404) throw error;
    }
  }
  const missing: string[] = [];
  const rest = mapObjects(given, (object, path) => {
    const id = storedId(object);
    const isGone = id
      ? !infos.has(id)
      : typeof object.omitted === 'number' || typeof object.file === 'string';
    if (!isGone || !path) return object;
    missing.push(path);
    return undefined;
  });
  adopt(rest as JsonObject, infos);
  return missing;
}

export const reopen = (given: JsonObject): Promise<void> =>
  attempt(async () => {
    const missing = await openRequest(given);
    if (missing.length === 0) return undefined;
    return {
      text: `The service cannot give back ${missing.join(', ')}. Supply that again before you solve.`,
      isError: true,
    };
  });
