// The diagnosis of the matrix in the form.
import { computed, effect, signal } from '@preact/signals';
import type { Schemas } from '../../client/index.js';
import { access, apiKey, call, isAborted, messageOf } from './connection.js';
import { request } from './draft.js';

const PATTERN_SIZE = 104;
/** So that a number is analysed once it is typed, and not at each digit. */
const PAUSE_MS = 400;

/** Empty while the matrix is being examined, and undefined if there is none. */
export const analysis = signal<{ result?: Schemas['AnalyzeResult']; fault?: string } | undefined>(undefined);

async function analyse(matrix: never, signal: AbortSignal): Promise<void> {
  const body = { matrix, patternSize: PATTERN_SIZE, keep: false };
  try {
    const { result } = await call((client) => client.POST('/v1/analyze', { body, signal }));
    if (!signal.aborted)
      analysis.value = result
        ? { result: result as Schemas['AnalyzeResult'] }
        : { fault: 'The analysis was cancelled.' };
  } catch (error) {
    if (!signal.aborted && !isAborted(error)) analysis.value = { fault: messageOf(error) };
  }
}

export function watchMatrix(): void {
  const subject = computed(() =>
    JSON.stringify([access.value === 'open' && request.value.matrix, apiKey.value]),
  );
  effect(() => {
    const [matrix] = JSON.parse(subject.value);
    analysis.value = matrix ? {} : undefined;
    if (!matrix) return undefined;
    const stop = new AbortController();
    const timer = setTimeout(() => analyse(matrix as never, stop.signal), PAUSE_MS);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  });
}
