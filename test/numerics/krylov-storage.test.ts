// Each Krylov method takes the storage that its comment states, besides x and r, and a second solve adds none.
import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, it } from 'vitest';
import { withPacking } from '../../src/numerics/dense/product.js';
import { gridMatrix } from '../../src/numerics/gallery/grid.js';
import { bicg, columnwiseBicg } from '../../src/numerics/krylov/bicg.js';
import { bicgstab, columnwiseBicgstab } from '../../src/numerics/krylov/bicgstab.js';
import { blockBicg } from '../../src/numerics/krylov/block-bicg.js';
import { blockBicgstab } from '../../src/numerics/krylov/block-bicgstab.js';
import { blockCg, columnwiseCg } from '../../src/numerics/krylov/block-cg.js';
import { blockMinres } from '../../src/numerics/krylov/block-minres.js';
import { bramblePasciakCg } from '../../src/numerics/krylov/bramble-pasciak.js';
import { cg } from '../../src/numerics/krylov/cg.js';
import { chebyshevIteration } from '../../src/numerics/krylov/chebyshev.js';
import { flexibleCg } from '../../src/numerics/krylov/flexible-cg.js';
import { gcgMrOnDirections, gcgMrOnProducts } from '../../src/numerics/krylov/gcg-mr.js';
import { gmres, leftGmres } from '../../src/numerics/krylov/gmres.js';
import { lsmr } from '../../src/numerics/krylov/lsmr.js';
import { minres } from '../../src/numerics/krylov/minres.js';
import { psdi, psdi1d } from '../../src/numerics/krylov/psdi.js';
import { GLOBAL, SEPARATE } from '../../src/numerics/krylov/shadow.js';
import { diagonalOperator, identity, scaled } from '../../src/numerics/operators/algebra.js';
import { RandomStream } from '../../src/numerics/random.js';
import { SparseMatrix } from '../../src/numerics/sparse/matrix.js';
import { arenaUsage, budgetArena, float64, scoped } from '../../src/runtime/arena.js';
import { supervise } from '../../src/runtime/supervision.js';

// A vector is long enough that coefficients and guard bytes are a small part of one.
const SIDE = 300;
const ROWS = SIDE ** 2;
const STEPS = 12;
const [depth, restart, p] = [3, 5, 3];

/** On diag(D, -C) with A0 = I / 2 and S0 = I. It takes over the storage of M, which is not used. */
function saddlePointCg(_A, M) {
  const d = M.realDiagonal;
  for (let i = 0; i < ROWS; i++) d[i] = (i < ROWS / 2 ? 1 : -1) * (1 + i / 100);
  const I = identity(ROWS / 2, 'real');
  return bramblePasciakCg(diagonalOperator('K', 'real', d), scaled(2, I), I);
}

const damped = (damping, M) => ({ damping, inverseColumnNorms: M.realDiagonal });
const bandOptions = {
  dependenceTolerance: 1e-12,
  spares: 0,
  seed: 1,
  elimination: 'givens',
  onDependence() {},
};

/** Name, file, what its comment says, the vectors that this makes, and how to bind the method. */
const ONE_COLUMN = [
  ['cg', 'cg', 'Stores two vectors', 2, cg],
  ['minres', 'minres', 'Stores six vectors', 6, minres],
  ['minres, watched', 'minres', 'one more to watch for singularity', 7, (A, M) => minres(A, M, () => 1)],
  ['chebyshev', 'chebyshev', 'Stores two vectors', 2, (A, M) => chebyshevIteration(A, M, [1e-3, 2])],
  ['bicg', 'bicg', 'Stores five blocks', 5, bicg],
  ['bicgstab', 'bicgstab', 'Stores six blocks', 6, bicgstab],
  ['bramble-pasciak', 'bramble-pasciak', 'Stores five vectors', 5, saddlePointCg],
  [
    'flexible-cg',
    'flexible-cg',
    'Stores 2 (depth + 1) vectors',
    2 * (depth + 1),
    (A, M) => flexibleCg(A, M, { depth }),
  ],
  [
    'gcg-mr 1',
    'gcg-mr',
    'Stores 2 (depth + 1) vectors',
    2 * (depth + 1),
    (A, M) => gcgMrOnProducts(A, M, { depth }),
  ],
  [
    'gcg-mr 2',
    'gcg-mr',
    'Stores 2 (depth + 1) vectors',
    2 * (depth + 1),
    (A, M) => gcgMrOnDirections(A, M, { depth }),
  ],
  [
    'gcg-mr 2, delayed',
    'gcg-mr',
    '4 depth with the delayed update',
    4 * depth,
    (A, M) => gcgMrOnDirections(A, M, { depth, delayedUpdate: true }),
  ],
  ['gmres', 'gmres', 'Stores restart + 3 vectors', restart + 3, (A, M) => gmres(A, M, { restart })],
  [
    'gmres, flexible',
    'gmres',
    '2 restart + 3 if flexible',
    2 * restart + 3,
    (A, M) => gmres(A, M, { restart, flexible: true }),
  ],
  [
    'gmres, left',
    'gmres',
    'Stores 2 restart + 2 vectors',
    2 * restart + 2,
    (A, M) => leftGmres(A, M, restart),
  ],
  ['lsmr', 'lsmr', 'Stores five vectors', 5, (A, M) => lsmr(A, identity(ROWS, 'real'), damped(0, M))],
  [
    'lsmr, damped',
    'lsmr',
    'one more with M, and one more with damping',
    7,
    (A, M) => lsmr(A, M, damped(1, M)),
  ],
  ['psdi', 'psdi', 'PSDI, five vectors', 5, psdi],
  ['psdi-1d', 'psdi', 'PSDI-1D, four', 4, (A, M) => psdi1d(A, M, { beta: () => 0, seed: 1 })],
];

/** The same for p columns, and last the vectors that each run takes and frees. */
const BLOCKS = [
  ['block-cg', 'block-cg', 'Stores three blocks', 3 * p, blockCg],
  ['columnwise cg', 'block-cg', 'A run takes two blocks', 0, columnwiseCg, 2 * p],
  [
    'block-minres',
    'block-minres',
    'a run takes 7p + 6 vectors',
    0,
    (A, M) => blockMinres(A, M, { ...bandOptions, padding: 0 }),
    7 * p + 6,
  ],
  [
    'block-minres, padded',
    'block-minres',
    'A column of padding takes five',
    0,
    (A, M) => blockMinres(A, M, { ...bandOptions, padding: 1 }),
    7 * p + 6 + 5,
  ],
  [
    'block-minres, with a spare',
    'block-minres',
    'and its spares',
    0,
    (A, M) => blockMinres(A, M, { ...bandOptions, padding: 0, spares: 1 }),
    7 * p + 6 + 1,
  ],
  ['global bicg', 'bicg', 'Stores five blocks', 5 * p, (A, M) => columnwiseBicg(A, M, GLOBAL)],
  [
    'economic bicg',
    'bicg',
    'single vectors for two of them, and takes one more',
    3 * p + 2,
    (A, M) => columnwiseBicg(A, M, GLOBAL, { economic: true }),
    1,
  ],
  [
    'columnwise qmr',
    'bicg',
    'QMR seven',
    7 * p,
    (A, M) => columnwiseBicg(A, M, SEPARATE, { smoothed: true }),
  ],
  ['global bicgstab', 'bicgstab', 'Stores six blocks', 6 * p, (A, M) => columnwiseBicgstab(A, M, GLOBAL)],
  ['block-bicg', 'block-bicg', 'Stores six blocks', 6 * p, (A, M) => blockBicg(A, M, { qr: true })],
  ['block-qmr', 'block-bicg', 'QMR ten', 10 * p, (A, M) => blockBicg(A, M, { qr: true, smoothed: true })],
  [
    'block-bicgstab',
    'block-bicgstab',
    'Stores six blocks',
    6 * p,
    (A, M) => blockBicgstab(A, M, { qr: true }),
  ],
];

/** These take and free scratch in every step: a dense product's packing buffer, and p x p coefficients. */
const WITH_SCRATCH = ['block-cg', 'block-bicg', 'block-qmr', 'block-bicgstab', 'economic bicg'];

const commentsOf = (file) =>
  readFileSync(new URL(`../../src/numerics/krylov/${file}.ts`, import.meta.url), 'utf8').replace(
    /\n *(\/\/|\*) /g,
    ' ',
  );

/** The vectors that `action` keeps and the most that it holds at once, and its count of allocations. */
function measure(action, scratchBytes) {
  budgetArena(Infinity);
  const before = arenaUsage();
  action();
  const { used, peak, allocations } = arenaUsage();
  const [kept, most] = [used, peak - scratchBytes].map((bytes) =>
    Math.floor((bytes - before.used) / (8 * ROWS) + 0.1),
  );
  return { kept, most, keptBytes: used - before.used, allocations: allocations - before.allocations };
}

afterEach(() => budgetArena(Infinity));

describe.each([
  [1, ONE_COLUMN],
  [p, BLOCKS],
])('on %d column(s)', (count, methods) => {
  for (const [name, file, statement, stored, bind, ofRun = 0] of methods)
    it(`${name}: ${statement}`, () =>
      scoped(() =>
        supervise({}, () => {
          expect(commentsOf(file)).toContain(statement);
          const A = new SparseMatrix(gridMatrix({ n: SIDE, dimension: 2 }));
          const M = diagonalOperator('jacobi', 'real', float64(ROWS).fill(1 / A.diagonal()[0]));
          const [x, r, rhs] = [0, 0, 0].map(() => float64(ROWS * count));
          new RandomStream(1).fillSigned(rhs);
          // A matrix may make further layouts at its first products, and those are not the method's.
          for (const columns of [1, count]) {
            const [u, v] = [rhs, r].map((block) => block.subarray(0, ROWS * columns));
            for (let k = 0; k < 4 * STEPS; k++) A.apply(u, v, columns);
            A.applyAdjoint(u, v, columns);
          }
          const columns = [...Array(count).keys()];
          let method;
          const solve = (steps) => {
            x.fill(0);
            r.set(rhs);
            let taken = 0;
            const goals = { target: 0, targets: columns.map(() => 0), tolerance: 1e-14 };
            const monitor = { ...goals, rhs, columns, restarts: 0, step: () => ++taken === steps };
            const run = () => method.run(x, r, monitor);
            expect([count > 1 ? scoped(run) : run(), taken]).toEqual([undefined, steps]);
          };

          let scratch = 0;
          if (WITH_SCRATCH.includes(name)) withPacking(ROWS, (packing) => (scratch = packing.byteLength));
          const first = measure(() => {
            method = bind(A, M);
            solve(STEPS);
          }, scratch);
          expect(first).toMatchObject({ kept: stored, most: stored + ofRun });
          const [second, longer] = [STEPS, 2 * STEPS].map((steps) => measure(() => solve(steps), scratch));
          for (const again of [second, longer]) expect(again).toMatchObject({ keptBytes: 0, most: ofRun });
          if (scratch === 0) expect(longer.allocations).toBe(second.allocations);
        }),
      ));
});
