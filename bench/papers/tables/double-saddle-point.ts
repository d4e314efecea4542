import { gmres } from '../../../src/numerics/krylov/gmres.js';
import { checkedSolver } from '../../../src/numerics/monitor/checked-solve.js';
import { identity, product } from '../../../src/numerics/operators/algebra.js';
import { vectorFor } from '../../../src/numerics/operators/operator.js';
import { pencilEigenvalues } from '../../../src/numerics/spectrum/pencil.js';
import { gallery, solved } from '../requests.js';
import { atMost, type Row, type Table, within } from '../table.js';
import {
  byMinres,
  byPreconditionedNorm,
  chain,
  chebyshev,
  direct,
  partOf,
  solveWith,
  times,
  withOperators,
} from './saddle-point-parts.js';

const TOLERANCE = 1e-7;
/** The paper gives a solve up after this many steps. */
const CAP = 200;

/** The preconditioners of the three blocks. */
type Choice = (matrix: object, n: number) => object[];

const matching =
  (leading: object, forS: object, forD: object): Choice =>
  (matrix) => {
    const [S, D] = ['schur', 'matching'].map((part) => partOf(matrix, part));
    return [
      leading,
      { ...forS, matrix: S },
      chain(1, solveWith(forD, D, true), times(S), solveWith(forD, D)),
    ];
  };

/** The last block is a corner of the inverse of [-S B2'; B2 A3]. */
const basic: Choice = (matrix, n) => {
  const size = (n - 1) ** 2;
  const col = Array.from({ length: size }, (_, i) => i);
  const corner = {
    format: 'coo',
    shape: [2 * size, size],
    row: col.map((i) => size + i),
    col,
    data: col.map(() => 1),
  };
  const last = chain(1, times(corner, true), solveWith(direct, partOf(matrix, 'reduced')), times(corner));
  return [direct, { ...direct, matrix: partOf(matrix, 'schur') }, last];
};

const exactly = matching(direct, direct, direct);
const withChebyshev = matching(chebyshev(15), direct, direct);
const withAmg = matching(
  chebyshev(15),
  { type: 'amg', cycles: 2 },
  { type: 'amg', cycles: 4, smoother: 'jacobi', sweeps: 2, omega: 0.7 },
);

type Count = (matrix: object, blocks: object[]) => number;

const minresSteps: Count = (matrix, blocks) =>
  byMinres(matrix, { form: 'diagonal', blocks }, byPreconditionedNorm, { tolerance: TOLERANCE }).iterations;

/** The paper preconditions from the left and stops on that residual, which no request does. */
const gmresSteps: Count = (matrix, blocks) =>
  withOperators(matrix, { type: 'saddle-point', triangle: 'lower', blocks }, (A, M, rhs) => {
    const [MA, none, b, x] = [product(M, A), identity(A.rows, 'real'), vectorFor(A), vectorFor(A)];
    M.apply(rhs, b);
    const solver = checkedSolver(MA, none, gmres(MA, none, { restart: CAP, flexible: false }));
    const [outcome] = solver({ b, x, columns: 1, tolerance: TOLERANCE, maxIterations: CAP });
    if (outcome.status !== 'converged' && outcome.status !== 'max-iterations')
      throw new Error(`${outcome.status}: ${outcome.diagnosis}`);
    return outcome.iterations;
  });

/** The counts are for lambda = 1, 1e-3 and 1e-7, each on 16, 32 and 64 cells a side. */
function countRows(
  name: string,
  count: Count,
  choice: Choice,
  counts: number[][],
  band?: Row['band'],
): Row[] {
  return [16, 32, 64].map((n, k) => {
    const reference = counts.map((sizes) => sizes[k]);
    return {
      name: `${name}, N = ${n}`,
      reference,
      band: band ?? atMost(...reference.map((steps) => Math.floor(1.5 * steps))),
      large: n > 16,
      measure: () =>
        [1, 1e-3, 1e-7]
          .map((lambda) => gallery('double-saddle-point', { n, lambda }))
          .map((matrix) => count(matrix, choice(matrix, n))),
    };
  });
}

const parse = (text: string): number[][] => text.split(';').map((sizes) => sizes.split(',').map(Number));
const BASIC = parse('25, 25, 25; 60, 70, 70; 45, 53, 49');
const MATCHING = parse('28, 29, 29; 62, 71, 70; 52, 64, 59');
const TRIANGULAR = parse('12, 12, 11; 47, 60, 60; 40, 43, 44');
const near = within({ share: 0.15 });

const random = (seed: number): object => gallery('random-saddle-point', { n: 8, blocks: 3, seed });
const seeds = (count: number): number[] => Array.from({ length: count }, (_, k) => k + 1);

/** How far any eigenvalue under the exact diagonal form lies outside [-1.618, -0.618] and [0.445, 1.802]. */
function largestViolation(count: number): number[] {
  const distance = (value: number): number =>
    value < 0 ? Math.max(-1.618 - value, value + 0.618) : Math.max(0.445 - value, value - 1.802);
  const preconditioner = { type: 'saddle-point', form: 'diagonal', schur: 'exact' };
  const worst = seeds(count).map((seed) =>
    withOperators(random(seed), preconditioner, (A, M) =>
      Math.max(...pencilEigenvalues(A, M)!.map(distance)),
    ),
  );
  return [Math.max(0, ...worst)];
}

const rows: Row[] = [
  ...countRows('basic', minresSteps, basic, BASIC, near),
  ...countRows('matching', minresSteps, exactly, MATCHING, near),
  ...countRows('matching with Chebyshev', minresSteps, withChebyshev, MATCHING, near),
  ...countRows('triangular', gmresSteps, withChebyshev, TRIANGULAR, near),
  ...countRows('matching with AMG', minresSteps, withAmg, MATCHING),
  ...countRows('triangular with AMG', gmresSteps, withAmg, TRIANGULAR),
  {
    name: 'half the controls active, lambda = 1e-7, N = 32: basic, matching and triangular, up to the cap',
    reference: [CAP, CAP, CAP],
    band: within({}),
    large: true,
    measure() {
      const matrix = gallery('double-saddle-point', { n: 32, lambda: 1e-7, active: true });
      const byDiagonal = [basic, exactly].map((choice) =>
        Math.min(CAP, minresSteps(matrix, choice(matrix, 32))),
      );
      return [...byDiagonal, gmresSteps(matrix, withChebyshev(matrix, 32))];
    },
  },
  ...[20, 400].map((count) => ({
    name: `${count} random systems, exact diagonal form: distance of the spectrum outside its intervals`,
    reference: [0],
    band: atMost(1e-3),
    large: count > 20,
    measure: () => largestViolation(count),
  })),
  {
    name: 'random systems, exact lower and upper triangle: most GMRES steps',
    paper: '3',
    reference: [3, 3],
    band: atMost(3),
    measure: () =>
      ['lower', 'upper'].map((triangle) => {
        const request = {
          method: { type: 'gmres' },
          preconditioner: { type: 'saddle-point', triangle, schur: 'exact' },
        };
        return Math.max(...seeds(10).map((seed) => solved({ ...request, matrix: random(seed) }).iterations));
      }),
  },
];

export default {
  authors: 'Pearson and Potschka',
  title:
    'Double saddle-point preconditioning for Krylov methods in the inexact sequential homotopy method: single solves',
  setting:
    'Steps to 1e-7 on the gallery’s double-saddle-point for lambda = 1, 1e-3 and 1e-7: MINRES with the diagonal ' +
    'form, and GMRES with the lower triangle. Block solves are exact unless Chebyshev or AMG is named.',
  rows,
  notReproduced: [
    'The paper prints no single solves, so the references are those of an independent computation.',
  ],
} satisfies Table;
