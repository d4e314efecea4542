import type { Trial } from '../../src/numerics/control/methods/homotopy/loop.js';
import type { ControlResult } from '../../src/schema/control.js';
import { meanKrylov, quasilinearBenchmark } from '../papers/tables/quasilinear.js';
import { mebibytes, seconds, type Section } from '../support/lab.js';

const MESHES = [
  { dimension: 2, cells: 32, levels: 1 },
  { dimension: 2, cells: 64, levels: 2 },
  { dimension: 2, cells: 128, levels: 3 },
  { dimension: 2, cells: 256, levels: 4 },
  { dimension: 3, cells: 10, levels: 1 },
  { dimension: 3, cells: 20, levels: 1 },
];

export default {
  title: 'Quasilinear control',
  method:
    'The stand-in problem of the sequential homotopy table, from zero to 1e-8, by the inner solver decomposition-free. ' +
    'Trials and Krylov counts are those of the finest level. The mean is lower on one ' +
    'level, where it includes the short first steps. The time is that of all levels.',
  columns: ['Mesh', 'Levels', 'Trials', 'Mean Krylov count', 'Largest', 'Objective', 'Memory', 'krylovd'],
  async *rows(lab) {
    for (const { dimension, cells, levels } of MESHES) {
      const method = { type: 'sequential-homotopy', innerSolver: 'decomposition-free', levels };
      const problem = quasilinearBenchmark(dimension, cells);
      const { result, seconds: time } = await lab.time<ControlResult>('/v1/control', { problem, method }, 1);
      const trials = result.details!.trials as Trial[];
      yield [
        `${cells}^${dimension}`,
        `${levels}`,
        `${result.iterations}`,
        meanKrylov(result).toFixed(1),
        `${Math.max(...trials.map((trial) => trial.krylovIterations))}`,
        result.objective!.toExponential(6),
        mebibytes(result.memoryBytes),
        seconds(time),
      ];
    }
  },
} satisfies Section;
