import type { DenseArray } from '../../../src/data/arrays.js';
import { columnSizes } from '../../../src/numerics/block/small.js';
import { advectionSquare } from '../../../src/numerics/gallery/many-columns.js';
import type { SolveResult } from '../../../src/schema/solve.js';
import { attempt, gallery, normOf } from '../requests.js';
import { atMost, type Band, type Row, type Table, within } from '../table.js';

interface Case {
  name: string;
  request: object;
  /** The Frobenius norm of X. */
  norm: number;
}

const FAIL = 0;
const LIMIT = 500;
const ERRATIC =
  'Plain block BiCGStab, whose count moves with rounding, takes fewer steps than the band allows.';
const UNSTABLE = 'Plain block BiCG fails here, as in the paper, while the independent computation converges.';
const VARIANTS = {
  bicg: ['loop-interchanged', 'global', 'economic', 'block', 'block-qr'],
  qmr: ['loop-interchanged', 'global', 'economic', 'block'],
  bicgstab: ['loop-interchanged', 'global', 'block', 'block-qr'],
};
type Method = { type: string; variant: string };

const caseOf = (name: string, matrix: object, ilu: boolean, norm: number): Case => ({
  name: ilu ? `${name}, ILU(0)` : name,
  request: {
    matrix,
    preconditioner: { type: ilu ? 'ilu' : 'none' },
    tolerance: 1e-10,
    maxIterations: LIMIT,
    inline: true,
  },
  norm,
});
const Ex1 = (n: number, ilu: boolean, norm: number): Case =>
  caseOf(`Ex1(${n})`, gallery('advection-square', { n }), ilu, norm);
const Ex2 = (n: number, wind: number, ilu: boolean, norm: number): Case =>
  caseOf(`Ex2(${n}, ${wind})`, gallery('advection-cube', { n, wind }), ilu, norm);

const run = ({ request }: Case, method: object): SolveResult =>
  attempt({ ...request, method: { orthonormalize: true, stopping: 'frobenius', ...method } });

/** The steps to a solution, or FAIL for a solve that says that it has none. */
function steps(problem: Case, method: object): number {
  const result = run(problem, method);
  if (result.relativeResidual > 5e-10) return FAIL;
  const norm = normOf(result.x);
  if (Math.abs(norm / problem.norm - 1) > 1e-7)
    throw new Error(`The norm of X is ${norm}, not ${problem.norm}.`);
  return result.iterations;
}

function stepsBand(methods: Method[]): Band {
  return {
    text: '15% or ±3; 35% for BiCGStab above 150',
    holds(ours, reference, index) {
      const { type } = methods[index];
      if (reference === FAIL) return true;
      if (ours === FAIL) return false;
      const share = type === 'bicgstab' && reference > 150 ? 0.35 : 0.15;
      return within({ share, distance: 3 }).holds(ours, reference, index);
    },
  };
}

const TABLE_2 = ['bicg', 'bicgstab'].flatMap((type) =>
  ['block', 'block-qr'].map((variant) => ({ type, variant })),
);

function paperRow(problem: Case, paper: string, reference: number[], methods = TABLE_2): Row {
  return {
    name: `Table 2, ${problem.name}: ${methods.map(({ type, variant }) => `${type} ${variant}`).join(', ')}`,
    paper,
    reference,
    band: stepsBand(methods),
    large: true,
    measure: () => methods.map((method) => steps(problem, method)),
  };
}

function familyRows(problem: Case, large: boolean, ...references: number[][]): Row[] {
  return Object.entries(VARIANTS).map(([type, variants], k) => {
    const methods = variants.map((variant) => ({ type, variant }));
    return {
      name: `${problem.name}, ${type}`,
      reference: references[k],
      band: stepsBand(methods),
      large,
      measure: () => methods.map((method) => steps(problem, method)),
    };
  });
}

const withMiss =
  (type: string, miss: string) =>
  (row: Row): Row =>
    row.name.endsWith(type) ? { ...row, miss } : row;

function dependentSteps(type: string): number {
  const B: DenseArray = advectionSquare({ n: 50 }).rhs();
  const columns = [0, 1, 2, 3].map((j) => columnSizes(B, j));
  const rhs = { columns: [...columns, columns[0].map((value, i) => value + columns[1][i])] };
  const result = attempt({
    ...Ex1(50, true, 0).request,
    rhs,
    method: { type, variant: 'block-qr', stopping: 'frobenius' },
  });
  return result.relativeResidual <= 5e-10 ? result.iterations : Infinity;
}

const [largeSquare, largeSquareIlu] = [false, true].map((ilu) => Ex1(200, ilu, 177.045988));
const honeycomb = caseOf('Honeycomb(24, 8)', gallery('honeycomb', { n: 24, columns: 8 }), false, 29.9121815);
const gauge = caseOf('Gauge(24, 12)', gallery('gauge-lattice', { n: 24, columns: 12 }), false, 9.59210861);

const rows: Row[] = [
  paperRow(largeSquare, 'fail, fail, 355', [FAIL, FAIL, 357], TABLE_2.toSpliced(1, 1)),
  {
    name: 'Table 2, Ex1(200): the residual of bicg block-qr within 500 steps',
    paper: '1e-8',
    reference: [2e-9],
    band: atMost(1e-6),
    large: true,
    measure: () => [run(largeSquare, TABLE_2[1]).relativeResidual],
  },
  { ...paperRow(largeSquareIlu, 'fail, 163, 113, 115', [165, 162, 118, 111]), miss: UNSTABLE },
  paperRow(Ex2(50, 1000, true, 479.800128), '28, 28, 16, 16', [28, 27, 14, 14]),
  paperRow(Ex2(50, 10, false, 353.957314), 'fail, 156, 111, 101', [FAIL, 155, FAIL, 101]),
  paperRow(Ex2(50, 10, true, 353.957314), '50, 50, 33, 33', [FAIL, 49, 32, 31]),
  ...familyRows(Ex1(25, true, 22.2835355), false, [31, 31, 31, 24, 24], [31, 30, 31, 24], [18, 19, 14, 14]),
  ...familyRows(Ex1(50, true, 44.378049), false, [62, 59, 58, 41, 41], [61, 59, 58, 41], [36, 37, 27, 27]),
  ...familyRows(
    largeSquareIlu,
    true,
    [220, 220, 225, 165, 162],
    [225, 220, 225, 162],
    [146, 149, 118, 111],
  ).map(withMiss('bicg', UNSTABLE)),
  ...familyRows(
    Ex1(50, false, 44.378049),
    true,
    [196, 190, 190, FAIL, 147],
    [193, 190, 190, 147],
    [124, 129, 175, 93],
  ).map(withMiss('bicgstab', ERRATIC)),
  ...familyRows(
    Ex2(16, 10, true, 62.5939535),
    true,
    [30, 29, 29, 18, 18],
    [28, 29, 29, 17],
    [16, 16, 11, 11],
  ),
  ...familyRows(
    Ex2(16, 1000, true, 89.1811151),
    true,
    [24, 22, 24, 19, 19],
    [23, 22, 24, 18],
    [12, 12, 10, 10],
  ),
  ...familyRows(
    Ex2(10, 1000, false, 43.3095126),
    true,
    [162, 164, 174, FAIL, 104],
    [156, 164, 166, 100],
    [FAIL, FAIL, FAIL, FAIL],
  ),
  ...familyRows(honeycomb, true, [302, 306, 306, 84, 83], [300, 302, 305, 82], [FAIL, FAIL, 228, 180]),
  ...familyRows(gauge, true, [128, 124, 131, FAIL, 45], [124, 124, 129, 44], [78, 76, FAIL, 35]),
  {
    name: 'Ex1(50), ILU(0), a fifth column that is the sum of two, not orthonormalised: bicg and bicgstab block-qr',
    reference: [37, 25],
    band: atMost(50, 35),
    measure: () => ['bicg', 'bicgstab'].map(dependentSteps),
  },
];

export default {
  authors: 'Rashedi, Birk, Frommer and Ebadi',
  title: 'On short recurrence Krylov type methods for linear systems with many right-hand sides',
  setting:
    'Ex1(n) is the gallery problem advection-square, and Ex2(n, wind) is advection-cube. The figures are steps to 1e-10 ' +
    'in the Frobenius norm, from orthonormalised columns, for the variants loop-interchanged, global, economic, block ' +
    'and block-qr, where the method has them. Every true residual must be at most 5e-10, and the norm of X right to ' +
    '1e-7. 0 is a failure within 500 steps; where the reference fails, either outcome holds.',
  rows,
  notReproduced: [
    'On Ex2(50, 10) plain block BiCG with ILU(0) takes far more than the paper’s 50 steps, and plain block BiCGStab more than its 111, or fails, with the order in which sums are taken. ' +
      'The cause is rounding. In exact arithmetic each has the iterates of its block-qr form, which takes the paper’s steps, and here ' +
      'it follows those to three digits for the first 15 steps. Then the two part, and the outcome is chance: leaving out the ' +
      'orthonormalisation of B, which changes nothing but rounding, moves the residual of block BiCG at step 60 by a factor of more than 1e5. ' +
      'The independent computation fails on both too. Use block-qr.',
    'Examples 4 and 5, whose data are not available. Honeycomb and Gauge stand in for them.',
    'Ex2(50, 1000) without a preconditioner, on which all four methods of Table 2 diverge, was not run.',
    'Figures 2 and 3, which carry no numbers.',
  ],
} satisfies Table;
