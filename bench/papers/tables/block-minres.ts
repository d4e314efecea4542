import { gridMatrix } from '../../../src/numerics/gallery/grid.js';
import { timesReal } from '../../../src/numerics/gallery/problem.js';
import { RandomStream } from '../../../src/numerics/random.js';
import type { SolveResult } from '../../../src/schema/solve.js';
import { attempt, gallery, normOf, solved } from '../requests.js';
import { atMost, type Row, type Table, within } from '../table.js';

type Column = number[];
interface System {
  matrix: object;
  preconditioner: object;
}

const SHIFT = 200;
const LARGEST_TRUE_RESIDUAL = 5e-8;
const block = { type: 'block-minres' };
const none = { type: 'none' };

function S(n: number, preconditioned: boolean): System {
  const matrix = gallery('shifted-laplacian', { n, shift: SHIFT });
  return {
    matrix,
    preconditioner: preconditioned ? { type: 'ic', matrix: { ...matrix, part: 'laplacian' } } : none,
  };
}

const e = (n: number, k: number): Column => Array.from({ length: n * n }, (_, i) => Number(i === k - 1));
const ones = (n: number): Column => Array<number>(n * n).fill(1);

function random(n: number, count: number): Column[] {
  const stream = new RandomStream();
  return Array.from({ length: count }, () => Array.from({ length: n * n }, () => stream.signed()));
}

function timesA(column: Column): Column {
  const A = gridMatrix({ n: Math.sqrt(column.length), dimension: 2, reaction: () => -SHIFT });
  return [...timesReal(A, { rows: A.rows, cols: 1, field: 'real', data: Float64Array.from(column) }).data];
}

function run(system: System, columns: Column[], method: object = block): SolveResult {
  const stoppingRule = { type: 'preconditioned-residual' };
  const result = solved({ ...system, rhs: { columns }, method, stoppingRule, inline: true });
  if (result.relativeResidual <= LARGEST_TRUE_RESIDUAL) return result;
  throw new Error(`The true residual is ${result.relativeResidual}.`);
}

const stepsOf = ({ columns }: SolveResult): number[] => columns!.map(({ iterations }) => iterations);
const dependenceOf = ({ details }: SolveResult): number[] =>
  (details!.method as { dependentSteps: number[] }).dependentSteps;
const normsOf = ({ x }: SolveResult): number[] => (x as { columns: Column[] }).columns.map(normOf);

function counts(system: System, columns: Column[]): number[] {
  const sequential = stepsOf(run(system, columns, { type: 'minres' })).reduce((a, b) => a + b);
  return [run(system, columns).iterations, sequential];
}

const BLOCKS: [name: string, columns: () => Column[], withIc: number[], without: number[]][] = [
  ['(e1, ones)', () => [e(50, 1), ones(50)], [101, 159], [375, 367]],
  ['(e1, e2)', () => [e(50, 1), e(50, 2)], [155, 185], [500, 516]],
  ['2 random', () => random(50, 2), [155, 264], [487, 524]],
  ['4 random', () => random(50, 4), [200, 525], [605, 1046]],
  ['10 random', () => random(50, 10), [309, 1303], [897, 2610]],
];

function countRows(number: number, preconditioned: boolean, share: number): Row[] {
  return BLOCKS.map(([name, columns, withIc, without]) => ({
    name: `${number}. S(50), ${preconditioned ? 'IC(0)' : 'T = I'}, ${name}: block, sequential`,
    reference: preconditioned ? withIc : without,
    band: within({ share }),
    large: name === '10 random',
    measure: () => counts(S(50, preconditioned), columns()),
  }));
}

function dependenceRows(
  number: number,
  power: number,
  step: number,
  shrunk: number,
  replaced: number,
): Row[] {
  const name = `${number}. S(50), T = I, (e1, A^${power} e1)`;
  const solve = (dependence: string): SolveResult => {
    let image = e(50, 1);
    for (let k = 0; k < power; k++) image = timesA(image);
    return run(S(50, false), [e(50, 1), image], { ...block, dependence });
  };
  const early = (result: SolveResult): number[] => [dependenceOf(result)[0], stepsOf(result)[1]];
  return [
    {
      name: `${name}: the step of dependence and of column 2, by each policy`,
      paper: power === 1 ? 'column 2 is solved at once' : undefined,
      reference: Array<number>(4).fill(step),
      band: within({}),
      measure: () => [...early(solve('shrink')), ...early(solve('replace'))],
    },
    {
      name: `${name}: column 1, shrink`,
      reference: [shrunk],
      band: within({ share: 0.1 }),
      measure: () => [solve('shrink').iterations],
    },
    {
      name: `${name}: column 1, replace`,
      reference: [replaced],
      band: atMost(560),
      measure: () => [solve('replace').iterations],
    },
  ];
}

const normRow = (name: string, n: number, reference: number[]): Row => ({
  name: `${name}, IC(0): solution norms for e1, e2, ones`,
  reference,
  band: within({ share: 1e-5 }),
  large: n > 50,
  measure: () => normsOf(run(S(n, true), [e(n, 1), e(n, 2), ones(n)])),
});

const rows: Row[] = [
  {
    name: '1. S(200), IC(0), (e1, ones): block, sequential, against the paper',
    paper: '362, 551',
    reference: [362, 551],
    band: within({ share: 0.05 }),
    large: true,
    measure: () => counts(S(200, true), [e(200, 1), ones(200)]),
  },
  {
    name: '2. S(200), IC(0), (e1, e2): block, sequential, against the paper',
    paper: '555, 572',
    reference: [555, 572],
    band: within({ share: 0.05 }),
    large: true,
    measure: () => counts(S(200, true), [e(200, 1), e(200, 2)]),
  },
  normRow('3. S(200)', 200, [1.393654e-5, 2.413067e-5, 1.655192]),
  normRow('3. S(50)', 50, [5.138019e-4, 9.843334e-4, 0.4195167]),
  {
    name: '4. S(200), IC(0), 10 random: block, sequential',
    paper: 'the block method wins',
    reference: [1071, 3919],
    band: within({ share: 0.05 }),
    large: true,
    measure: () => counts(S(200, true), random(200, 10)),
  },
  ...countRows(5, true, 0.05),
  ...countRows(6, false, 0.1),
  {
    name: '7. S(50), T = I, 3 random: residuals after 20 steps',
    reference: [0.1006974, 0.1331593, 0.1425758],
    band: within({ distance: 1e-6 }),
    measure: () =>
      attempt({
        ...S(50, false),
        rhs: { columns: random(50, 3) },
        method: block,
        maxIterations: 20,
      }).columns!.map(({ relativeResidual }) => relativeResidual),
  },
  ...dependenceRows(8, 1, 1, 255, 460),
  ...dependenceRows(9, 3, 5, 249, 463),
  {
    name: '10. S(50), T = I: steps for (a, b, a + b) and for (a, 0), and the norm of the last solution',
    reference: [487, 261, 0],
    band: within({ share: 0.1 }),
    measure() {
      const [a, b] = random(50, 2);
      const withZero = run(S(50, false), [a, a.map(() => 0)]);
      return [
        run(S(50, false), [a, b, a.map((value, i) => value + b[i])]).iterations,
        withZero.iterations,
        normsOf(withZero)[1],
      ];
    },
  },
  {
    name: '11. S(50), IC(0), (a, 1e-12 b): steps, dependent vectors',
    reference: [156, 0],
    band: within({ share: 0.05 }),
    measure() {
      const [a, b] = random(50, 2);
      const result = run(S(50, true), [a, b.map((value) => 1e-12 * value)]);
      return [result.iterations, dependenceOf(result).length];
    },
  },
  {
    name: '12. diag(-3, -2, -1, 1, 2, 3), (ones, squares): steps, residual',
    reference: [6, 0],
    band: within({ distance: 1e-12 }),
    measure() {
      const places = [0, 1, 2, 3, 4, 5];
      const matrix = { format: 'coo', shape: [6, 6], row: places, col: places, data: [-3, -2, -1, 1, 2, 3] };
      const result = run({ matrix, preconditioner: none }, [
        places.map(() => 1),
        places.map((k) => (k + 1) ** 2),
      ]);
      return [result.iterations, result.relativeResidual];
    },
  },
];

export default {
  authors: 'Soodhalter',
  title: 'Mathematics and implementation details of a block MINRES algorithm',
  setting:
    'S(m) is the 5-point Laplacian on an m x m grid, less 200 I; IC(0) is that of the Laplacian. Each column is solved ' +
    "to 1e-8 in the preconditioner's norm, and its true residual must be at most 5e-8. Counts are products with one " +
    'vector: the steps of block MINRES, and the total of MINRES on one column after another.',
  rows,
  notReproduced: [
    'The timings, and Figures 6.1 and 6.2, which carry no numbers.',
    'The eigenvector experiment of Figures 6.4 and 6.5 was not run.',
  ],
} satisfies Table;
