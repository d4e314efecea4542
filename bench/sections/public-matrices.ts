import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_SIZE_LIMITS } from '../../src/data/size-limits.js';
import { readArrayFile } from '../../src/formats/read.js';
import { randomColumns, timesReal } from '../../src/numerics/gallery/problem.js';
import { RandomStream } from '../../src/numerics/random.js';
import { toSparse } from '../../src/numerics/sparse/assemble.js';
import { count, planOf, seconds, type Section } from '../support/lab.js';
import { ROOT } from '../support/server-process.js';

const FOLDER = process.env.BENCH_MATRICES ?? join(ROOT, '..', 'shared', 'matrices');

export default {
  title: 'Public matrices with no options',
  method:
    'Matrices from the Harwell-Boeing, SuiteSparse, SQD, PyAMG and other public collections, with b = A x for a random ' +
    'x. They are not part of the repository: `BENCH_MATRICES` names a folder of Matrix Market files.',
  columns: ['Matrix', 'Unknowns', 'What ran', 'Time', 'True residual'],
  async *rows(lab) {
    for (const file of existsSync(FOLDER)
      ? readdirSync(FOLDER).filter((name) => name.includes('.mtx'))
      : []) {
      const A = toSparse(readArrayFile(readFileSync(join(FOLDER, file)), { limits: DEFAULT_SIZE_LIMITS }));
      const ours = await lab.solve(
        await lab.problem(A, timesReal(A, randomColumns(A.cols, 1, new RandomStream()))),
      );
      yield [
        file.split('.')[0],
        count(A.rows),
        planOf(ours.result),
        seconds(ours.seconds),
        ours.result.relativeResidual.toExponential(0),
      ];
    }
  },
} satisfies Section;
