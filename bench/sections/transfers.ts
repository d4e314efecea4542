import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CsrMatrix } from '../../src/data/arrays.js';
import { gridMatrix } from '../../src/numerics/gallery/grid.js';
import { call } from '../support/http.js';
import { leastSeconds, seconds, type Section } from '../support/lab.js';

/** With all 17 digits, as SciPy writes it. */
function matrixMarket({ rows, cols, indptr, indices, data }: CsrMatrix): Buffer {
  const lines = [`%%MatrixMarket matrix coordinate real general\n${rows} ${cols} ${data.length}`];
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++)
      lines.push(`${i + 1} ${indices[k] + 1} ${data[k].toExponential(16)}`);
  }
  return Buffer.from(`${lines.join('\n')}\n`);
}

const megabytes = (bytes: Uint8Array): string => `${Math.round(bytes.length / 1e6)} MB`;

export default {
  title: 'Files in and out',
  method: 'Whole HTTP requests; an upload is parsed, hashed and on disk when it is answered.',
  columns: ['Transfer', 'Size', 'Time'],
  async *rows(lab) {
    const problem = await lab.gallery('poisson-3d', { n: 100, rhs: 'random' });
    const upload = (bytes: Buffer): Promise<number> =>
      leastSeconds(lab.repeats, () => call(`${lab.server.url}/v1/matrices`, bytes));
    for (const [label, file] of [
      ['Uploading A with 10^6 unknowns as .npz', 'A.npz'],
      ['Uploading b as .npy', 'b.npy'],
    ]) {
      const bytes = readFileSync(join(problem.folder, file));
      yield [label, megabytes(bytes), seconds(await upload(bytes))];
    }
    const { id } = await lab.solve(problem, {}, 1);
    const download = (): Promise<Buffer> => call(`${lab.server.url}/v1/jobs/${id}/arrays/x?format=npy`);
    yield [
      'Fetching x as .npy',
      megabytes(await download()),
      seconds(await leastSeconds(lab.repeats, download)),
    ];
    const text = matrixMarket(gridMatrix({ n: 700, dimension: 2, diffusion: ([x, y]) => Math.exp(x * y) }));
    const time = await upload(text);
    yield [
      'Uploading Matrix Market text',
      megabytes(text),
      `${seconds(time)}, ${Math.round(text.length / 1e6 / time)} MB/s`,
    ];
  },
} satisfies Section;
