// What solve, control and analyze share: from files and flags to a request, and from its job to an exit code.
import { accessSync, constants, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { looksLikeJson, parseJson } from '../../workers/bodies.js';
import type { Content } from '../../workers/protocol.js';
import { locating } from '../data/errors.js';
import { DEFAULT_SIZE_LIMITS } from '../data/size-limits.js';
import { ArrayFormat } from '../schema/job.js';
import type { KindName } from '../schema/kinds.js';
import { relaunchIfCramped } from '../server/address-space.js';
import type { Engine, OutputFormat } from './engine.js';
import { analysisLines, clearProgress, controlLines, showProgress, solveLines } from './report.js';

export const EXIT = { ok: 0, notConverged: 1, error: 2, cancelled: 130 } as const;

type Json = Record<string, unknown>;

export interface JobFlags extends Json {
  request?: string;
  files?: string;
  output?: string;
  array?: string;
  url?: string;
  key?: string;
  json?: boolean;
}

/** The flags that are fields of the request, by the name of the field. */
const FIELDS = {
  method: 'method',
  preconditioner: 'preconditioner',
  tolerance: 'tolerance',
  maxIterations: 'maxIterations',
  timeLimitSeconds: 'timeLimit',
  threads: 'threads',
  label: 'label',
  sequence: 'sequence',
  operation: 'operation',
};
const LINES = { solve: solveLines, control: controlLines, analyze: analysisLines };

function contentOf(path: string): Content {
  const found = path === '-' ? undefined : statSync(path, { throwIfNoEntry: false });
  if (path !== '-' && (!found || found.isDirectory())) throw new Error(`There is no file ${path}.`);
  // A pipe can be read only once.
  return found?.isFile() ? { path } : { bytes: readFileSync(path === '-' ? 0 : path) };
}

/** JSON itself, or the name of a file that holds it. */
export function readJson(textOrPath: string): Json {
  const content = looksLikeJson(Buffer.from(textOrPath))
    ? { bytes: Buffer.from(textOrPath) }
    : contentOf(textOrPath);
  const bytes = 'bytes' in content ? content.bytes : readFileSync(content.path);
  return locating(textOrPath.slice(0, 60), () => parseJson(bytes, DEFAULT_SIZE_LIMITS) as Json);
}

/** Checked before the job runs, so that no result is computed only to be lost. */
function formatFor(output: string): OutputFormat {
  const extension = extname(output).slice(1).toLowerCase();
  const format = ['zip', 'npz'].includes(extension)
    ? 'zip'
    : ArrayFormat.safeParse(extension === 'txt' ? 'csv' : extension).data;
  if (!format)
    throw new Error(
      `Cannot tell the format of ${output}. End its name in .txt, .npz, .zip or .${ArrayFormat.options.join(', .')}.`,
    );
  try {
    accessSync(dirname(output), constants.W_OK);
  } catch (cause) {
    throw new Error(`Cannot write ${output}: its folder is missing or read-only.`, { cause });
  }
  return format;
}

async function engineFor({ url, key }: JobFlags): Promise<Engine> {
  if (!url) return (await import('./local.js')).runLocally;
  return (await import('./remote.js')).remoteEngine(url, key);
}

/** `job:ID` or `job:ID/ARRAY`, in place of a file. */
function jobVector(path: unknown): Json | undefined {
  const [, job, array] = /^job:([\w-]+)(?:\/(.+))?$/.exec(String(path)) ?? [];
  return job ? { job, array } : undefined;
}

function requestOf(request: Json, flags: JobFlags): Json {
  const given = Object.entries(FIELDS).flatMap(([field, flag]) =>
    flags[flag] === undefined ? [] : [[field, flags[flag]]],
  );
  return { ...request, ...(flags.request && readJson(flags.request)), ...Object.fromEntries(given) };
}

function partsOf(request: Json, paths: Record<string, unknown>, flags: JobFlags): Record<string, Content> {
  const json = (value: Json): Content => ({ bytes: Buffer.from(JSON.stringify(value)) });
  const files = Object.entries(paths).flatMap(([part, path]) =>
    typeof path === 'string' ? [[part, jobVector(path) ? json(jobVector(path)!) : contentOf(path)]] : [],
  );
  const inline = flags.output ? false : flags.json || undefined;
  return {
    request: json({ inline, ...request }),
    ...(flags.files && { files: json(readJson(flags.files)) }),
    ...Object.fromEntries(files),
  };
}

/** @param paths The file of each part, where one was named. */
export async function runJob(
  kind: KindName,
  request: Json,
  paths: Record<string, unknown>,
  flags: JobFlags,
): Promise<number> {
  const { output, array = 'x' } = flags;
  if (!flags.url) await relaunchIfCramped(1);
  const format = output && formatFor(output);
  const { keep = flags.keep, ...fields } = requestOf(request, flags);
  const parts = partsOf(fields, paths, flags);
  const cancel = new AbortController();
  process.on('SIGINT', () => (cancel.signal.aborted ? process.exit(EXIT.cancelled) : cancel.abort()));
  const engine = await engineFor(flags);
  const done = await engine({
    kind,
    parts,
    keep: keep !== false,
    onProgress: showProgress,
    cancel: cancel.signal,
  })
    .finally(clearProgress)
    .catch((error: unknown) => {
      if (!cancel.signal.aborted) throw error;
    });
  const result = done?.job.result;
  if (flags.json) console.log(JSON.stringify(done?.job ?? { state: 'cancelled' }));
  else console.log(result ? LINES[kind](result as never).join('\n') : 'cancelled');
  if (result && output && format) writeFileSync(output, await done.output(array, format));
  await done?.forget?.();
  if (!done || !result) return EXIT.cancelled;
  if (done.job.state === 'cancelled') return EXIT.cancelled;
  return 'status' in result && result.status !== 'converged' ? EXIT.notConverged : EXIT.ok;
}
