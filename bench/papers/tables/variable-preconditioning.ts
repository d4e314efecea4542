import { RandomStream } from '../../../src/numerics/random.js';
import type { SolveResult } from '../../../src/schema/solve.js';
import { attempt, gallery, solved } from '../requests.js';
import { between, type Row, type Table, within } from '../table.js';

const descent = { type: 'steepest-descent' };
const flexible = { type: 'flexible-cg' };
const standard = { ...flexible, beta: 'standard' };
const truncated = { ...flexible, depth: 3 };
const full = { ...flexible, depth: 'full' };

interface Case {
  matrix: object;
  preconditioner: object;
}

const problem = (name: string, n: number): object => gallery(name, { n, rhs: 'random-solution' });

const byError = (system: Case, method: object): object => ({
  ...system,
  method,
  history: true,
  stoppingRule: {
    type: 'error',
    norm: 'energy',
    solution: { ...system.matrix, part: 'solution' },
    inHistory: true,
  },
});

const steps = (system: Case, method: object): number => solved(byError(system, method)).iterations;
const residualSteps = (system: Case, method: object): number => solved({ ...system, method }).iterations;
const upTo500 = (system: Case, method: object): SolveResult =>
  attempt({ ...byError(system, method), maxIterations: 500 });

const worstCase = (conditionNumber: number): Case => ({
  matrix: problem('tridiagonal', 200),
  preconditioner: { type: 'worst-case', conditionNumber },
});

const innerCg = (tolerance: number): Case => ({
  matrix: problem('diagonal', 2000),
  preconditioner: {
    type: 'krylov',
    method: { type: 'cg' },
    preconditioner: { type: 'none' },
    tolerance,
    maxIterations: 2000,
  },
});

/** The coarse points go on with the stream from which the solution was drawn. */
function twoGrid(n: number, redraw: boolean): Case {
  const last = new RandomStream().fillSigned(new Float64Array(n))[n - 1];
  const seed = Math.round(((last + 1) / 2) * (2 ** 31 - 1));
  return { matrix: problem('tridiagonal', n), preconditioner: { type: 'random-two-grid', redraw, seed } };
}

function worstCaseRows(kappa: number, count: number): Row[] {
  const factor = (kappa - 1) / (kappa + 1);
  const results = (): SolveResult[] =>
    [descent, flexible, full].map((method) => solved(byError(worstCase(kappa), method)));
  return [
    {
      name: `Worst case, kappa = ${kappa}: least and greatest factor of a step, over PSD, flexible and full`,
      paper: `${kappa - 1}/${kappa + 1}`,
      reference: [factor, factor],
      band: within({ distance: 1e-6 }),
      measure() {
        const factors = results().flatMap(({ history }) =>
          (history as number[]).map((error, k, all) => error / all[k - 1]).slice(1),
        );
        return [Math.min(...factors), Math.max(...factors)];
      },
    },
    {
      name: `Worst case, kappa = ${kappa}: steps`,
      reference: [count, count, count],
      band: within({}),
      measure: () => results().map(({ iterations }) => iterations),
    },
  ];
}

const innerRow = (eta: number, reference: number[]): Row => ({
  name: `Inner CG to ${eta}: PSD, flexible, depth 3, full; then PSD and flexible by the residual`,
  paper: 'PSD and CG alike',
  reference,
  band: eta < 0.8 ? within({ share: 0.15, distance: 2 }) : within({ share: 0.1 }),
  measure: () => [
    ...[descent, flexible, truncated, full].map((method) => steps(innerCg(eta), method)),
    ...[descent, flexible].map((method) => residualSteps(innerCg(eta), method)),
  ],
});

const SIZES = [750, 3000, 12000];

const table: Table = {
  authors: 'Knyazev and Lashuk',
  title: 'Steepest descent and conjugate gradient methods with variable preconditioning',
  setting:
    'Outer steps until the A-norm of the error has fallen by 1e-8, from zero, with a random solution. The worst case ' +
    'is on tridiag(-1, 2, -1) of order 200, inner CG on diag(1, ..., 2000), and two-grid on tridiag of order 3000 with ' +
    'a fifth of the points coarse. PSD is steepest descent. Depth 1 and the flexible beta are one and the same here.',
  rows: [
    ...worstCaseRows(2, 17),
    {
      name: 'Worst case, kappa = 2, standard beta: error after 2, 5, 10, 17 steps',
      paper: 'much slower',
      reference: [0.149071, 0.0278747, 0.00478048, 0.00096155],
      band: within({ share: 1e-5 }),
      measure() {
        const history = attempt({ ...byError(worstCase(2), standard), maxIterations: 17 })
          .history as number[];
        return [2, 5, 10, 17].map((step) => history[step]);
      },
    },
    ...worstCaseRows(10, 92),
    innerRow(0.2, [12, 12, 13, 12, 11, 12]),
    innerRow(0.4, [19, 20, 22, 22, 17, 19]),
    innerRow(0.6, [32, 43, 40, 40, 28, 37]),
    innerRow(0.8, [56, 218, 218, 218, 48, 209]),
    {
      name: 'Inner CG to 0.2, 0.4, 0.6: steps of the standard beta (at most 500) over those of the flexible',
      reference: [11.5, 25, 9],
      band: between(3, Infinity),
      measure: () =>
        [0.2, 0.4, 0.6].map(
          (eta) => upTo500(innerCg(eta), standard).iterations / steps(innerCg(eta), flexible),
        ),
    },
    {
      name: 'Fixed coarse points: PSD, standard, flexible, full; then PSD and flexible by the residual',
      paper: 'PSD slowest',
      reference: [311, 56, 56, 56, 265, 52],
      band: within({ share: 0.05 }),
      measure: () => [
        ...[descent, standard, flexible, full].map((method) => steps(twoGrid(3000, false), method)),
        ...[descent, flexible].map((method) => residualSteps(twoGrid(3000, false), method)),
      ],
    },
    {
      name: 'Fresh coarse points: PSD, flexible, full',
      paper: 'alike, twice as fast as fixed',
      reference: [29, 29, 29],
      band: between(26, 34),
      measure: () => [descent, flexible, full].map((method) => steps(twoGrid(3000, true), method)),
    },
    {
      name: 'Fresh coarse points, standard beta (at most 500 steps)',
      reference: [500],
      band: between(101, Infinity),
      large: true,
      measure: () => [upTo500(twoGrid(3000, true), standard).iterations],
    },
    {
      name: 'Fresh coarse points, flexible, n = 750, 3000, 12000',
      reference: [28, 29, 30],
      band: between(25, 34),
      large: true,
      measure: () => SIZES.map((n) => steps(twoGrid(n, true), flexible)),
    },
    {
      name: 'Fixed coarse points, flexible, n = 750, 3000, 12000',
      reference: [44, 56, 65],
      band: within({ share: 0.05 }),
      measure: () => SIZES.map((n) => steps(twoGrid(n, false), flexible)),
    },
  ],
  notReproduced: [
    'The paper has only plots, so every reference is an independent computation.',
    'Its "similar rate" of PSD and CG fails, in outer steps, at an inner tolerance of 0.8.',
    'Full orthogonalisation gains nothing over CG on fixed coarse points, where the paper sees a slight gain.',
  ],
};

export default table;
