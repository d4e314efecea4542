// Runs a job in this process: on a solver thread, so that this one is free to hear Ctrl-C.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { prepareJob } from '../../workers/intake.js';
import { render, type View } from '../../workers/rendering.js';
import { unwrap } from '../jobs/io.js';
import { inputGone } from '../jobs/refusals.js';
import { SolverThread } from '../jobs/solver-thread.js';
import { readConfig } from '../server/config.js';
import type { Engine } from './engine.js';

export const runLocally: Engine = async ({ kind, parts, onProgress, cancel }) => {
  const { limits, cores, memoryBytes, maxRunSeconds } = readConfig({
    ...process.env,
    HOST: undefined,
    KRYLOVD_ROLE: undefined,
  });
  const spool = mkdtempSync(join(tmpdir(), 'krylovd-'));
  process.once('exit', () => rmSync(spool, { recursive: true, force: true }));
  const thread = new SolverThread({ spool, limits, cacheBytes: 0 });
  try {
    thread.start();
    const prepared = prepareJob({ kind, parts }, { spool, limits });
    const inputs = prepared.uploads.map(({ blob }) => blob);
    for (const [id, place] of Object.entries(prepared.stored))
      if (!inputs.some((blob) => blob.id === id)) throw inputGone(id, place);
    thread.lend(Math.min(cores, prepared.threads ?? cores));
    const { request, timeLimitSeconds = maxRunSeconds } = prepared;
    const order = { kind, owner: '', request, inputs, memoryBytes, timeLimitSeconds };
    const { result, blob } = unwrap(
      await thread.run(order, { ...prepared, owner: '' }, (json) => onProgress(JSON.parse(json)), cancel),
    );
    const rendered = (view: View): Buffer => {
      const { content } = render({ blob, view, memoryBytes: Infinity }, { spool });
      return 'path' in content ? readFileSync(content.path) : Buffer.concat(content.pieces);
    };
    const job = `{"state":"${result.status === 'cancelled' ? 'cancelled' : 'finished'}","result":${result.json}}`;
    return {
      job: JSON.parse(result.inline ? rendered({ as: 'job', job }).toString() : job),
      output: async (name, format) => rendered(format === 'zip' ? { as: format, job } : { as: format, name }),
    };
  } finally {
    await thread.close();
  }
};
