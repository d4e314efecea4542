import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { realArray } from '../../src/data/arrays.js';
import { writeArray, writeSparseNpz } from '../../src/formats/write.js';
import { gridMatrix } from '../../src/numerics/gallery/grid.js';
import type { SolveResult } from '../../src/schema/solve.js';
import { quantile } from '../support/crowd.js';
import { call } from '../support/http.js';
import { count, ratio, seconds, type Section } from '../support/lab.js';
import { launchServer, temporaryFolder } from '../support/server-process.js';

const STEPS = 30;
const WARM_UP = 5;

const bytesIn = (folder: string): number =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).reduce(
    (total, name) => total + statSync(join(folder, name)).size,
    0,
  );

/** Diffusion on 500 x 500 nodes, with a reaction term and a source that drift from step to step. */
async function stepBody(step: number, request: object): Promise<{ body: Buffer; type: string }> {
  const A = gridMatrix({ n: 500, dimension: 2 });
  const b = new Float64Array(A.rows);
  for (let i = 0; i < A.rows; i++) {
    b[i] = Math.sin(i / 977 + step / 10);
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++)
      if (A.indices[k] === i) A.data[k] *= 1 + 1e-3 * (1 + Math.cos(i / 5003 + step / 20));
  }
  const form = new FormData();
  form.append('request', JSON.stringify(request));
  form.append('matrix', new Blob([writeSparseNpz(A) as BlobPart]));
  form.append('rhs', new Blob([writeArray(realArray(b), 'npy') as BlobPart]));
  const encoded = new Response(form);
  return { body: Buffer.from(await encoded.arrayBuffer()), type: encoded.headers.get('content-type')! };
}

export default {
  title: 'The round trip of a step',
  method:
    `A sequence of ${STEPS} solves with 250,000 unknowns over loopback. Each uploads 18 MB as .npz and .npy, and gets the archive ` +
    'back. Times are medians.',
  columns: ['`keep`', 'Wall time', "The solver's own", 'Ratio', 'Growth of the data folder in bytes'],
  async *rows() {
    for (const keep of [false, true]) {
      const folder = temporaryFolder();
      const server = await launchServer({ KRYLOVD_DATA_DIR: folder });
      const before = bytesIn(folder);
      const [walls, owns]: number[][] = [[], []];
      for (let step = 0; step < STEPS; step++) {
        const { body, type } = await stepBody(step, { keep, sequence: 'steps' });
        const started = performance.now();
        const reply = await call(`${server.url}/v1/solve`, body, {
          'content-type': type,
          accept: 'application/zip',
        });
        walls.push((performance.now() - started) / 1000);
        const { status, timings } = JSON.parse(String(Buffer.from(unzipSync(reply)['job.json'])))
          .result as SolveResult;
        if (status !== 'converged') throw new Error(`Step ${step} ended ${status}.`);
        owns.push(timings.setupSeconds + timings.solveSeconds);
      }
      const [wall, own] = [walls, owns].map((times) => quantile(times.slice(WARM_UP), 0.5));
      yield [`${keep}`, seconds(wall), seconds(own), ratio(wall, own), count(bytesIn(folder) - before)];
      await server.stop();
    }
  },
} satisfies Section;
