import { gridMatrix } from '../../src/numerics/gallery/grid.js';
import { combine } from '../../src/numerics/kernels/vector.js';
import { SparseMatrix } from '../../src/numerics/sparse/matrix.js';
import { arenaUsage, float64, scoped } from '../../src/runtime/arena.js';
import { setTeamSize } from '../../src/runtime/team.js';
import type { Section } from '../support/lab.js';
import { runPython } from '../support/peers.js';
import * as kernels from '../../src/numerics/kernels/wrappers.generated.js';

const SIDE = 200;
const LENGTH = SIDE ** 3;

function bytesPerSecond(bytes: number, pass: () => unknown): number {
  const times = Array.from({ length: 20 }, () => {
    const started = performance.now();
    pass();
    return (performance.now() - started) / 1000;
  });
  return bytes / Math.min(...times);
}

function measurePasses(): Record<string, number> {
  const [p, q, r, x, d] = Array.from({ length: 5 }, () => float64(LENGTH).fill(0.5));
  const product = (diffusion?: (point: readonly number[]) => number): number =>
    scoped(() => {
      const A = new SparseMatrix(gridMatrix({ n: SIDE, dimension: 3, diffusion }));
      const before = arenaUsage().used;
      A.apply(p, q);
      return bytesPerSecond(arenaUsage().used - before + 16 * LENGTH, () => A.apply(p, q));
    });
  return {
    'Product, 7 points, constant coefficient': product(),
    'Product, 7 points, varying coefficient': product(([at]) => 1 + at),
    'a x + b y, with its norm': bytesPerSecond(24 * LENGTH, () => combine(0.5, p, 0.5, x, r)),
    "CG's residual pass": bytesPerSecond(32 * LENGTH, () => kernels.reduceResidual(1e-9, q, d, r)),
    "CG's direction pass": bytesPerSecond(48 * LENGTH, () => kernels.advanceDirection(0.5, 0.5, d, r, p, x)),
  };
}

export default {
  title: 'Memory bandwidth',
  method:
    "The bytes that a pass reads and writes each second, on two cores and 8 million unknowns, beside a streaming triad (PETSc's " +
    '`VecWAXPY` on two ranks). A product counts the layout that it really reads.',
  columns: ['Pass', 'GB/s', 'Of the triad'],
  async *rows() {
    const triad = await runPython<number>('triad.py', [`${LENGTH}`], 2);
    setTeamSize(2);
    for (const [pass, rate] of Object.entries({ Triad: triad, ...scoped(measurePasses) })) {
      yield [pass, (rate / 1e9).toFixed(1), `${Math.round((100 * rate) / triad)}%`];
    }
  },
} satisfies Section;
