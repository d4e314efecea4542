import { interpolate } from '../../../src/numerics/fem/mesh.js';
import { discMesh } from '../../../src/numerics/fem/refine.js';
import { times as multiply } from '../../../src/numerics/gallery/saddle-point.js';
import { RandomStream } from '../../../src/numerics/random.js';
import { pencilEigenvalues } from '../../../src/numerics/spectrum/pencil.js';
import { scoped } from '../../../src/runtime/arena.js';
import { controlled } from '../control-requests.js';
import { gallery, normOf, solved } from '../requests.js';
import { atMost, type Row, type Table, within } from '../table.js';
import {
  byMinres,
  byPreconditionedNorm,
  chain,
  chebyshev,
  combination,
  direct,
  partOf,
  solveWith,
  times,
  valuesOf,
  withMatrix,
  withOperators,
} from './saddle-point-parts.js';

interface System {
  matrix: object;
  blocks: object[];
}

const RULES = { B: 'backward-error', R: byPreconditionedNorm };
const numbers = (text: string): number[] => text.split(' ').map(Number);
const steps = ({ matrix, blocks }: System, form: string, rule: string, schur = 'auto'): number =>
  byMinres(matrix, { form, blocks, schur }, rule).iterations;
const solution = ({ matrix, blocks }: System): number[] =>
  byMinres(matrix, { form: 'product', blocks }, RULES.R).x as number[];
const energy = (matrix: object, v: number[]): number =>
  withMatrix(matrix, (A) =>
    multiply(A, Float64Array.from(v)).reduce((sum, value, i) => sum + value * v[i], 0),
  );

function boundary(n: number, alpha: number, inner: object = direct, chebyshevSteps = 5): System {
  const matrix = gallery('boundary-observation', { n, alpha });
  const [M, L] = ['mass', 'operator'].map((part) => partOf(matrix, part));
  const [solveM, solveL] = [solveWith(chebyshev(chebyshevSteps), M), solveWith(inner, L)];
  return {
    matrix,
    blocks: [chain(1 / alpha, solveM), chain(alpha, solveM), chain(1 / alpha, solveL, times(M), solveL)],
  };
}

function disc(level: number, lambda: number, alpha: number, inner: object = direct): System {
  const matrix = gallery('state-constraint-disc', { level, lambda, alpha });
  const [M, K] = ['mass', 'stiffness'].map((part) => partOf(matrix, part));
  const [a, c] = [alpha + lambda, lambda / (1 + 1e-5 * lambda)];
  const rows = valuesOf(partOf(matrix, 'inactive'));
  const H = combination([1, M], [Math.sqrt(a), K]);
  const [Hii, Mii] = [H, M].map((whole) => ({ format: 'submatrix', matrix: whole, rows, columns: rows }));
  const solveM = solveWith(chebyshev(5), M);
  const matching = (outer: object, middle: object): object =>
    chain(Math.SQRT2, solveWith(inner, outer), times(middle), solveWith(inner, outer));
  const centre = { type: 'sum', terms: [chain(1, times(M)), chain(a, times(K), solveM, times(K))] };
  const blocks = [
    chain(1 / a, solveM),
    chain(1, solveWith(inner, combination([c, K], [c + 1 / a, M]))),
    matching(H, M),
    chain(1, solveM, solveWith(centre), solveM),
    matching(Hii, Mii),
  ];
  return { matrix, blocks };
}

/** The counts of the paper, and of the independent computation under rules B and R. */
type Counts = [size: number, form: string, paper: string, B: string, R: string];

function countRows(
  name: string,
  [, form, paper, B, R]: Counts,
  band: Row['band'],
  cycles: number,
  large: boolean,
  systems: (inner: object) => System[],
): Row[] {
  const measure = (inner: object, rule: string) => (): number[] =>
    systems(inner).map((system) => steps(system, form, rule));
  return [
    {
      name: `${name}, ${form}, B`,
      paper,
      reference: numbers(B),
      band,
      large,
      measure: measure(direct, RULES.B),
    },
    { name: `${name}, ${form}, R`, reference: numbers(R), band, large, measure: measure(direct, RULES.R) },
    {
      name: `${name}, ${form}, B, with AMG (against the paper)`,
      paper,
      reference: numbers(paper),
      band: atMost(...numbers(paper).map((count) => Math.floor(1.3 * count + 2))),
      large,
      measure: measure(
        { type: 'amg', coarsening: 'classical', smoother: 'gauss-seidel', sweeps: 2, cycles },
        RULES.B,
      ),
    },
  ];
}

const BOUNDARY: Counts[] = [
  [4, 'diagonal', '17 21 24 27 20', '14 17 22 27 18', '18 24 34 53 82'],
  [4, 'product', '8 9 11 12 12', '8 8 10 12 12', '10 11 14 22 34'],
  [5, 'diagonal', '17 21 22 26 18', '14 16 21 24 15', '18 23 34 49 80'],
  [5, 'product', '8 9 9 12 9', '6 8 9 12 9', '9 11 14 23 34'],
  [7, 'diagonal', '14 19 21 20 14', '11 13 17 18 13', '15 21 32 46 73'],
  [7, 'product', '7 9 9 10 7', '6 5 8 10 5', '8 10 14 20 32'],
];
const DISC: Counts[] = [
  [4, 'diagonal', '65 46 40 65 40 21', '64 47 40 64 40 23', '110 91 81 110 81 40'],
  [4, 'product', '19 20 18 19 18 14', '19 20 19 19 19 16', '27 31 30 27 30 25'],
  [6, 'diagonal', '72 53 50 72 50 32', '68 53 50 68 50 32', '131 124 122 131 122 101'],
  [6, 'product', '26 17 17 26 17 14', '24 17 17 24 17 14', '41 34 35 41 35 34'],
];
const nearly = within({ share: 0.15, distance: 2 });
const sixDigits = within({ share: 1e-6 });

function boundaryOptimum(alpha: number): number[] {
  const system = boundary(32, alpha);
  const [x, target] = [solution(system), valuesOf(partOf(system.matrix, 'target'))];
  const miss = x.slice(-target.length).map((u, i) => u - target[i]);
  const cost = energy(partOf(system.matrix, 'mass'), x.slice(0, target.length));
  return [(energy(partOf(system.matrix, 'boundary-mass'), miss) + alpha * cost) / 2, Math.sqrt(cost)];
}

function discState(): number[] {
  const system = disc(4, 1e-8, 1e-6);
  const mass = partOf(system.matrix, 'mass');
  const nodes = withMatrix(mass, ({ rows }) => rows);
  return [Math.sqrt(energy(mass, solution(system).slice(2 * nodes, 3 * nodes)))];
}

function discOptimum(controlCost: number): number {
  const level = 4;
  const matrix = gallery('state-constraint-disc', { level });
  const target = scoped(() => [...interpolate(discMesh(level), (x, y) => 1 - x * x - y * y)]);
  const [stiffness, mass] = ['stiffness', 'mass'].map((part) => partOf(matrix, part));
  const problem = {
    type: 'linear-quadratic',
    stiffness,
    mass,
    target,
    controlCost,
    stateBounds: { upper: 0.5 },
  };
  return controlled({ problem, method: { type: 'interior-point' } }).objective!;
}

/** Each Schur approximation is the exact one times `factor`. */
const multiples = (matrix: object, k: number, factor: (j: number) => number): System => ({
  matrix,
  blocks: Array.from({ length: k + 1 }, (_, j) => chain(1 / factor(j), solveWith(direct))),
});
const banded = (k: number, factor: (j: number) => number = () => 1): System =>
  multiples(gallery('saddle-point-chain', { blocks: k + 1 }), k, factor);
const LENGTHS = [1, 2, 3, 5, 10];
const wavy = (j: number): number => 1 + 0.3 * Math.sin(j + 1);

function chainRow(
  name: string,
  form: string,
  reference: string,
  band: Row['band'],
  factor?: typeof wavy,
): Row {
  return {
    name: `chain, k = 1, 2, 3, 5, 10, R, ${name} ${form}`,
    reference: numbers(reference),
    band,
    measure: () => LENGTHS.map((k) => steps(banded(k, factor), form, RULES.R, 'exact')),
  };
}

function randomMeans(form: string): number[] {
  const stream = new RandomStream(2024);
  const stepsOn = (k: number, seed: number): number =>
    steps(
      multiples(gallery('random-saddle-point', { blocks: k + 1, seed }), k, () => 1 + 0.3 * stream.signed()),
      form,
      RULES.B,
      'exact',
    );
  return LENGTHS.map(
    (k) =>
      Array.from({ length: 30 }, (_, trial) => stepsOn(k, trial + 1)).reduce((sum, count) => sum + count) /
      30,
  );
}

function multiplicities(): number[] {
  const { matrix, blocks } = banded(3, (j) => (j === 3 ? 2 : 1));
  const values = withOperators(
    matrix,
    { type: 'saddle-point', form: 'product', schur: 'exact', blocks },
    (A, M) => pencilEigenvalues(A, M)!,
  );
  return [1, -1, -0.5].map((wanted) => values.filter((value) => Math.abs(value - wanted) <= 1e-8).length);
}

const rows: Row[] = [
  ...BOUNDARY.flatMap((counts) =>
    countRows(`boundary, h = 2^-${counts[0]}`, counts, nearly, 2, counts[0] > 4, (inner) =>
      [1, 1e-1, 1e-2, 1e-3, 1e-4].map((alpha) => boundary(2 ** counts[0], alpha, inner)),
    ),
  ),
  ...DISC.flatMap((counts) =>
    countRows(`disc, l = ${counts[0]}`, counts, within({ share: 0.15 }), 4, true, (inner) =>
      [1e-8, 1e-10].flatMap((lambda) =>
        [1e-6, 1e-8, 1e-10].map((alpha) => disc(counts[0], lambda, alpha, inner)),
      ),
    ),
  ),
  {
    name: 'boundary, h = 2^-5, alpha = 1e-2, product, B, with 1, 2, 3, 5, 20 Chebyshev steps',
    paper: '36 17 13 9 8',
    reference: [25, 17, 12, 9, 7],
    band: nearly,
    measure: () =>
      [1, 2, 3, 5, 20].map((count) => steps(boundary(32, 1e-2, direct, count), 'product', RULES.B)),
  },
  {
    name: 'boundary, h = 2^-5, R: J and the norm of f, for alpha = 1e-2 and 1e-4',
    reference: [7.1457897e-3, 1.1838904, 7.4825445e-5, 1.2223431],
    band: sixDigits,
    measure: () => [1e-2, 1e-4].flatMap(boundaryOptimum),
  },
  {
    name: 'disc, l = 4, lambda = 1e-8, alpha = 1e-6: the norm of u',
    reference: [0.76119846],
    band: sixDigits,
    measure: discState,
  },
  {
    name: 'disc, l = 4, u <= 1/2: the optimal J, for alpha = 1e-3 and 1e-6',
    reference: [0.09093061, 0.06518664],
    band: sixDigits,
    measure: () => [1e-3, 1e-6].map(discOptimum),
  },
  { ...chainRow('exact', 'product', '2 2 2 2 2', atMost(3)), paper: '2' },
  chainRow('exact', 'diagonal', '22 47 75 118 177', within({ share: 0.1 })),
  chainRow('scaled', 'product', '10 18 28 50 85', within({ share: 0.1, distance: 2 }), wavy),
  chainRow('scaled', 'diagonal', '22 46 72 130 196', within({ share: 0.1 }), wavy),
  {
    name: 'chain, k = 1, 2, 3, 5, GMRES with the exact lower triangle',
    paper: 'k + 1',
    reference: [2, 3, 4, 6],
    band: within({}),
    measure: () =>
      [1, 2, 3, 5].map((k) => {
        const preconditioner = { type: 'saddle-point', triangle: 'lower', schur: 'exact' };
        return solved({
          matrix: banded(k).matrix,
          method: { type: 'gmres' },
          preconditioner,
          tolerance: 1e-10,
        }).iterations;
      }),
  },
  {
    name: 'chain, k = 3: the norm of x',
    reference: [8.1894742],
    band: within({ share: 1e-7 }),
    measure: () => [normOf(solution(banded(3)))],
  },
  {
    name: 'chain, k = 3, the last Schur complement doubled: eigenvalues within 1e-8 of 1, -1 and -1/2',
    paper: 'Theorem 3',
    reference: [116, 58, 54],
    band: within({}),
    measure: multiplicities,
  },
  ...[
    {
      form: 'diagonal',
      paper: '29.0 44.6 51.2 62.6 75.6',
      reference: [29.8, 44.3, 52.2, 61.6, 75.7],
      share: 0.1,
    },
    {
      form: 'product',
      paper: '8.7 15.2 21.2 27.7 35.4',
      reference: [9.6, 15.8, 21.2, 26.6, 36.0],
      share: 0.15,
    },
  ].map(({ form, paper, reference, share }) => ({
    name: `random blocks, k = 1, 2, 3, 5, 10, ${form}, B, mean of 30`,
    paper,
    reference,
    band: within({ share }),
    large: true,
    measure: () => randomMeans(form),
  })),
];

export default {
  authors: 'Pearson and Potschka',
  title: 'On symmetric positive definite preconditioners for multiple saddle-point systems',
  setting:
    'MINRES steps from zero to 1e-10, under the backward-error rule that the paper uses (B) or on the preconditioned ' +
    'residual (R). Boundary observation runs over alpha = 1 to 1e-4; the disc over alpha = 1e-6, 1e-8, 1e-10 for ' +
    'lambda = 1e-8 and then 1e-10. Mass matrices get 5 Chebyshev steps, and the other solves are exact unless AMG is named: that is 2 classical V-cycles on the square and 4 on the disc, with 2 Gauss-Seidel sweeps.',
  rows,
  notReproduced: [
    'The count for one Chebyshev step is 25, against 36 in the paper, and the diagonal form on the square runs up to 6 steps below the paper.',
    'Table 4.4 counts the outer steps of a homotopy with state constraints, which sequential-homotopy does not take. The finest meshes and the timings were not run.',
  ],
} satisfies Table;
