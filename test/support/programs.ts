import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT, temporaryFolder } from '../../bench/support/server-process.js';

export const MINUTES = 600_000;

/** A program of the Python environment that the tests use. */
export function tool(name) {
  const path = join(ROOT, '.cache/venv/bin', name);
  if (!existsSync(path)) throw new Error(`${path} is missing. Run scripts/install-python.sh.`);
  return path;
}

export async function run(cwd, [file, ...args], env = {}) {
  try {
    return (
      await promisify(execFile)(file, args, { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 26 })
    ).stdout.trim();
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** A repository of the files as they are now, committed or not. */
export async function snapshot() {
  const folder = temporaryFolder();
  for (const file of (
    await run(ROOT, ['git', 'ls-files', '--cached', '--others', '--exclude-standard'])
  ).split('\n')) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    cpSync(join(ROOT, file), join(folder, file));
  }
  await run(folder, [
    'sh',
    '-c',
    'git init -q && git add . && git -c user.name=test -c user.email=test@example.test commit -qm snapshot',
  ]);
  return folder;
}
