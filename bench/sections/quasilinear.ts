import type { ControlResult } from '../../src/schema/control.js';
import { meanKrylov, quasilinearBenchmark } from '../papers/tables/quasilinear.js';
import { mebibytes, seconds, type Section } from '../support/lab.js';

const MESHES = [
  [2, 32],
  [2, 64],
  [2, 128],
  [2, 256],
  [3, 10],
  [3, 20],
];

export default {
  title: 'Quasilinear control',
  method:
    'The stand-in problem of the sequential homotopy table, from zero to 1e-8, by the inner solver decomposition-free. ' +
    'The Krylov count is the mean over the trials, and should level off.',
  columns: ['Mesh', 'Trials', 'Krylov count', 'Objective', 'Memory', 'krylovd'],
  async *rows(lab) {
    const method = { type: 'sequential-homotopy', innerSolver: 'decomposition-free' };
    for (const [dimension, cells] of MESHES) {
      const problem = quasilinearBenchmark(dimension, cells);
      const { result, seconds: time } = await lab.time<ControlResult>('/v1/control', { problem, method }, 1);
      yield [
        `${cells}^${dimension}`,
        `${result.iterations}`,
        meanKrylov(result).toFixed(1),
        result.objective!.toExponential(6),
        mebibytes(result.memoryBytes),
        seconds(time),
      ];
    }
  },
} satisfies Section;
