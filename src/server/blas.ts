import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';

/** Refuses to start with a KRYLOVD_BLAS that is missing, crashes or computes wrongly. */
export function checkBlas(path = process.env.KRYLOVD_BLAS): void {
  if (!path) return;
  const entry = createRequire(import.meta.url).resolve('#workers/blas-check');
  const { status, signal, stdout } = spawnSync(process.execPath, [entry], {
    encoding: 'utf8',
    timeout: 60_000,
  });
  if (status === 0) return;
  throw new Error(
    stdout.trim() ||
      `KRYLOVD_BLAS=${path} crashed in its check (${signal ?? status}). Use another build, or leave the setting out.`,
  );
}
