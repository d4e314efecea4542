import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { call } from '../support/http.js';
import { leastSeconds, ratio, seconds, type Section } from '../support/lab.js';
import { runPython } from '../support/peers.js';
import { temporaryFolder } from '../support/server-process.js';

const FORMATS = { npz: 'SciPy .npz', mat: 'MATLAB v7.3', petsc: 'PETSc binary' };

export default {
  title: 'Binary formats',
  method:
    'The time to store one matrix of 10 million entries, as a whole HTTP request. Its pattern is that of a 2D grid, and ' +
    'its values are random. All files must get the same id. Each is compared with the .npz ' +
    '(CSR) that is compressed alike. The files are written with SciPy and h5py.',
  columns: ['Format', 'Compression', 'Size', 'Time', 'Over .npz'],
  async *rows(lab) {
    const folder = temporaryFolder();
    await runPython('binary_formats.py', [folder]);
    const ids = new Set<string>();
    for (const [name, compression] of Object.entries({ plain: 'none', compressed: 'deflate' })) {
      let reference: number | undefined;
      for (const [extension, label] of Object.entries(FORMATS)) {
        const bytes = readFileSync(join(folder, `${name}.${extension}`));
        const time = await leastSeconds(lab.repeats, async () =>
          ids.add(JSON.parse(String(await call(`${lab.server.url}/v1/matrices`, bytes))).id),
        );
        if (ids.size > 1) throw new Error(`${label} gave another matrix.`);
        reference ??= time;
        yield [
          label,
          compression,
          `${Math.round(bytes.length / 1e6)} MB`,
          seconds(time),
          ratio(time, reference),
        ];
      }
    }
  },
} satisfies Section;
