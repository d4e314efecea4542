// Running under `ulimit -v`. V8 surrounds each arena of 4 GiB with 6 GiB of guard pages, unless a flag at the start of
// the process has it check every access instead.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { addressSpace } from './machine.js';

const NO_GUARD_PAGES = '--disable-wasm-trap-handler';
const GIB = 2 ** 30;
/** An arena, and the heaps and stacks of its threads. */
const THREAD_BYTES = { guarded: 10.5 * GIB, checked: 4.5 * GIB };
/** The event loop and the input threads. */
const OTHER_BYTES = 4 * GIB;

const hasGuardPages = (): boolean =>
  ![...process.execArgv, process.env.NODE_OPTIONS].join(' ').includes(NO_GUARD_PAGES);

export function solverThreadsThatFit(): number {
  return Math.max(
    1,
    Math.floor((addressSpace() - OTHER_BYTES) / THREAD_BYTES[hasGuardPages() ? 'guarded' : 'checked']),
  );
}

/** If guard pages would cost some of the threads wanted, runs this program again without them, and exits as that does. */
export async function relaunchIfCramped(threads: number): Promise<void> {
  if (process.env.KRYLOVD_RELAUNCHED && process.channel) {
    // So that `kill -9` of the process that the user knows ends this one too.
    process.once('disconnect', () => process.kill(process.pid, 'SIGKILL')).channel?.unref();
  }
  if (!hasGuardPages() || addressSpace() >= OTHER_BYTES + threads * THREAD_BYTES.guarded) return;
  const child = fork(process.argv[1], process.argv.slice(2), {
    execArgv: [...process.execArgv, NO_GUARD_PAGES],
    // glibc would reserve 64 MiB or more for each thread.
    env: { MALLOC_ARENA_MAX: '2', ...process.env, KRYLOVD_RELAUNCHED: 'true' },
    // A terminal's Ctrl-C then reaches it once, from here.
    detached: true,
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  const [code] = await once(child, 'exit');
  process.exit(code ?? 1);
}
