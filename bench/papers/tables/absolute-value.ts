import { sourcesOf } from '../../../src/compute/in-process.js';
import type { CsrMatrix } from '../../../src/data/arrays.js';
import { scaleColumns } from '../../../src/numerics/absolute/dense.js';
import { denseZeros } from '../../../src/numerics/dense/array.js';
import { hermitianEigen, hermitianEigenvalues } from '../../../src/numerics/dense/eigen.js';
import { adjointView, denseProduct, viewOf } from '../../../src/numerics/dense/product.js';
import { gridMatrix } from '../../../src/numerics/gallery/grid.js';
import { randomColumns, timesReal } from '../../../src/numerics/gallery/problem.js';
import { RandomStream } from '../../../src/numerics/random.js';
import { toDense, TripletList } from '../../../src/numerics/sparse/assemble.js';
import { SparseMatrix } from '../../../src/numerics/sparse/matrix.js';
import { Builder } from '../../../src/plan/build.js';
import { scoped } from '../../../src/runtime/arena.js';
import type { AnySpec } from '../../../src/schema/nested.js';
import type { SolveResult } from '../../../src/schema/solve.js';
import { gallery, normOf, solved } from '../requests.js';
import { atMost, type Band, type Row, type Table, within } from '../table.js';
import { moreBy } from './upper-bands.js';

const SHIFTS = [100, 200, 300, 400];
const threeSteps = within({ distance: 3 });

const absolute = (options: object): AnySpec => ({ type: 'absolute-value', floor: 0, ...options });
const geometric = (options: object = {}): AnySpec =>
  absolute({ form: 'geometric', coarsestSize: 225, ...options });
const algebraic = (coarsening: string, coarsestSize: number, options: object = {}): object =>
  absolute({ coarsening, coarsestSize, smoother: 'jacobi', ...options });

function minres(system: object, preconditioner: object): SolveResult {
  return solved({ method: { type: 'minres' }, preconditioner, maxIterations: 2000, ...system });
}

const helmholtz = (N: number, shift: number, rhs = 'random-solution'): object =>
  gallery('shifted-laplacian', { n: N - 1, shift, rhs });

function steps(N: number, shift: number, preconditioner: object): number {
  const matrix = helmholtz(N, shift);
  const stoppingRule = { type: 'error', solution: { ...matrix, part: 'solution' } };
  return minres({ matrix, stoppingRule }, preconditioner).iterations;
}

function overShifts(name: string, N: number, preconditioner: object, reference: number[], band: Band): Row {
  return {
    name: `N = ${N}, ${name}`,
    reference,
    band,
    large: N > 64,
    measure: () => SHIFTS.map((shift) => steps(N, shift, preconditioner)),
  };
}

function inline({ rows, cols, indptr, indices, data }: CsrMatrix): object {
  return { format: 'csr', shape: [rows, cols], indptr, indices, data };
}

function stepsOn(A: CsrMatrix, preconditioner: object): number {
  const solution = randomColumns(A.rows, 1, new RandomStream());
  const stoppingRule = { type: 'error', solution: solution.data };
  return minres({ matrix: inline(A), rhs: timesReal(A, solution).data, stoppingRule }, preconditioner)
    .iterations;
}

/** T |A| has the eigenvalues of R' T R, where |A| = R R'. */
function conditionNumber(shift: number): number {
  return scoped(() => {
    const matrix = new SparseMatrix(gridMatrix({ n: 31, dimension: 2, reaction: () => -shift }));
    const subject = { matrix, hints: {}, field: 'real', columns: 1, warnings: new Set<string>() } as const;
    const T = new Builder(subject, { sources: sourcesOf({}) }).preconditioner(geometric({ grid: [31, 31] }));
    const { values, vectors: R } = hermitianEigen(toDense(matrix.csr));
    scaleColumns(
      R,
      values.map((value) => Math.sqrt(Math.abs(value))),
    );
    const TR = denseZeros(R.rows, R.cols, 'real');
    T.operator.apply(R.data, TR.data, R.cols);
    const spectrum = hermitianEigenvalues(denseProduct(adjointView(viewOf(R)), TR));
    return spectrum.at(-1)! / spectrum[0];
  });
}

/** 100 blocks of order m, whose couplings add up to about delta times their least singular values. */
function blockDominant(m: 1 | 4, delta: number): CsrMatrix {
  const entries = new TripletList(100 * m, 100 * m);
  const couple = (i: number, j: number, value: number): void => {
    entries.add(i, j, value);
    entries.add(j, i, value);
  };
  const least = m === 1 ? 1 : 2 * Math.cos((2 * Math.PI) / 5);
  for (let row = 0; row < 100 * m; row++) {
    const i = Math.floor(row / m);
    const d = (-1) ** Math.floor(i / 10) * (i + 1);
    if (m === 1) entries.add(row, row, d);
    else if (row % m > 0) couple(row, row - 1, d);
    if (i < 99) couple(row, row + m, (delta / 2) * least * (i + 1));
  }
  return entries.toCsr();
}

function blockRow(name: string, m: 1 | 4, preconditioner: object, reference: number[]): Row {
  return {
    name: `Blocks of order ${m}, delta = 0.1, 0.5, 0.9: ${name}`,
    reference,
    band: within({ share: 0.15 }),
    measure: () => [0.1, 0.5, 0.9].map((delta) => stepsOn(blockDominant(m, delta), preconditioner)),
  };
}

const varying = (N: number): CsrMatrix =>
  gridMatrix({ n: N - 1, dimension: 2, diffusion: ([x]) => 1 + 9 * x, reaction: ([, y]) => -2000 * y });

const TABLE_4_1: [N: number, paper: string | undefined, reference: number[]][] = [
  [32, '14, 21, 31, 40', [15, 22, 33, 41]],
  [64, '14, 21, 32, 40', [15, 22, 33, 41]],
  [128, '15, 21, 31, 40', [15, 22, 32, 41]],
  [256, '14, 21, 32, 39', [15, 22, 33, 40]],
  [512, '14, 21, 32, 40', [15, 22, 34, 41]],
];

/** The coarsest sizes allow for the first level with 300 unknowns or more. */
const CYCLES = [
  {
    coarsening: 'classical',
    band: atMost(26, 28, 35, 45),
    sizes: { 32: 600, 64: 600, 128: 600, 256: 600 },
    counts: { 32: [16, 22, 24, 29], 64: [19, 20, 25, 34], 128: [18, 20, 26, 35], 256: [21, 20, 26, 35] },
    deeper: [19, 33, 47, 80],
    companion: [31, 58, 88, 147],
    alone: { counts: [36, 31, 32], most: 45 },
  },
  {
    coarsening: 'aggregation',
    band: atMost(32, 48, 70, 92),
    sizes: { 32: 600, 64: 2000, 128: 2000, 256: 2000 },
    counts: { 32: [23, 35, 47, 68], 64: [21, 36, 40, 55], 128: [25, 38, 57, 73], 256: [26, 38, 48, 59] },
    deeper: [36, 64, 91, 162],
    companion: [36, 67, 98, 166],
    alone: { counts: [49, 43, 50], most: 62 },
  },
];

function algebraicRows({
  coarsening,
  band,
  sizes,
  counts,
  deeper,
  companion,
  alone,
}: (typeof CYCLES)[number]): Row[] {
  const cycle = (N: keyof typeof sizes, options?: object): object => algebraic(coarsening, sizes[N], options);
  const slower: Band = {
    text: 'more than the usual cycle',
    holds: (ours, _, k) => ours > steps(128, SHIFTS[k], cycle(128, { shift: SHIFTS[k] })),
  };
  const withCompanion = (N: number, name: string, options: object, reference: number[], rule: Band): Row => ({
    ...overShifts(`${coarsening}${name}`, N, options, reference, rule),
    measure: () => SHIFTS.map((shift) => steps(N, shift, { ...options, shift })),
  });
  return [
    ...([32, 64, 128, 256] as const).map((N) => withCompanion(N, '', cycle(N), counts[N], band)),
    withCompanion(128, ', one level deeper', algebraic(coarsening, 200), deeper, moreBy(10)),
    withCompanion(128, ', coarsest L^-1', cycle(128, { coarsest: 'companion' }), companion, slower),
    {
      name: `Varying coefficients, N = 32, 64, 128: ${coarsening} from A alone`,
      reference: alone.counts,
      band: atMost(alone.most),
      measure: () => ([32, 64, 128] as const).map((N) => stepsOn(varying(N), cycle(N))),
    },
  ];
}

const nearly = within({ share: 0.1, distance: 2 });
const tenPercent = within({ share: 0.1 });

export default {
  authors: 'Vecharynski and Knyazev',
  title: 'Absolute value preconditioning for symmetric indefinite linear systems',
  setting:
    '`shifted-laplacian` with h = 1/N, and groups of four are the shifts 100, 200, 300 and 400. Counts are MINRES ' +
    'steps from zero until the error of a random solution falls by 1e-8, with no floor on the eigenvalues. The ' +
    'geometric cycle has one Jacobi sweep, and ends at N = 16.',
  rows: [
    ...TABLE_4_1.map(([N, paper, reference]) => ({
      ...overShifts('Table 4.1', N, geometric(), reference, threeSteps),
      paper,
    })),
    overShifts(
      'Table 4.1, against our reference for N = 512',
      1024,
      geometric(),
      [15, 22, 34, 41],
      threeSteps,
    ),
    ...Object.entries({ 64: [15, 21, 31, 40], 256: [14, 21, 30, 39] }).map(([N, reference]) => ({
      ...overShifts('stopping on the T-norm of the residual', Number(N), geometric(), reference, threeSteps),
      measure: () =>
        SHIFTS.map((shift) => {
          const stoppingRule = { type: 'preconditioned-residual' };
          return minres({ matrix: helmholtz(Number(N), shift), stoppingRule }, geometric()).iterations;
        }),
    })),
    {
      name: 'N = 32, condition number of T |A|',
      paper: '2.31, 3.46, 284.53, 148.78',
      reference: [2.3138, 3.4566, 284.52, 148.87],
      band: within({ share: 0.002 }),
      large: true,
      measure: () => SHIFTS.map(conditionNumber),
    },
    overShifts('two sweeps', 128, geometric({ sweeps: 2 }), [13, 19, 30, 37], nearly),
    overShifts('coarsest N = 32', 128, geometric({ coarsestSize: 961 }), [15, 19, 23, 27], nearly),
    overShifts('coarsest N = 8', 128, geometric({ coarsestSize: 49 }), [17, 29, 50, 71], nearly),
    overShifts('coarsest L^-1', 128, geometric({ coarsest: 'companion' }), [24, 39, 61, 86], tenPercent),
    overShifts(
      'exact L^-1',
      128,
      geometric({ coarsest: 'companion', maxLevels: 1 }),
      [21, 35, 53, 76],
      tenPercent,
    ),
    overShifts('coarsest |D| of L D L’', 128, geometric({ coarsest: 'ldl' }), [30, 61, 98, 224], {
      text: 'more than Table 4.1 allows',
      holds: (ours, _, k) => ours > TABLE_4_1[2][2][k] + 3,
    }),
    {
      name: 'N = 64, b = ones, norm of x',
      reference: [16.65687, 0.5266165, 0.4266081, 0.2380351],
      band: within({ share: 1e-6 }),
      measure: () =>
        SHIFTS.map((shift) => normOf(minres({ matrix: helmholtz(64, shift, 'ones') }, geometric()).x)),
    },
    {
      name: 'N = 16, shift 200: exact |A|^-1, and |D| of all of A',
      paper: 'at most 2',
      reference: [2, 2],
      band: atMost(2),
      measure: () => ['exact', 'ldl'].map((form) => steps(16, 200, absolute({ form }))),
    },
    blockRow('diagonal', 1, absolute({ form: 'diagonal' }), [16, 47, 111]),
    blockRow('block diagonal', 4, absolute({ blockSize: 4 }), [16, 50, 178]),
    blockRow('no preconditioner', 4, { type: 'none' }, [883, 996, 1378]),
    ...CYCLES.flatMap(algebraicRows),
    {
      name: 'Varying coefficients, N = 64, b = ones, norm of x',
      reference: [0.9433423],
      band: within({ share: 1e-6 }),
      measure: () => [
        normOf(
          minres({ matrix: inline(varying(64)), rhs: Array(63 ** 2).fill(1) }, { type: 'absolute-value' }).x,
        ),
      ],
    },
  ],
  notReproduced: [
    'Its figures carry no numbers. The rows with other sweeps, coarsest grids and coarsest solves confirm their ordering.',
    'Table 4.2 beyond N = 32 needs dense eigenvalues of too high an order, and is not run.',
  ],
} satisfies Table;
