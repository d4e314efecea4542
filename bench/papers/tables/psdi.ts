import { controlSaddlePoint } from '../../../src/numerics/gallery/indefinite.js';
import { timesReal } from '../../../src/numerics/gallery/problem.js';
import { RandomStream } from '../../../src/numerics/random.js';
import { toSparse } from '../../../src/numerics/sparse/assemble.js';
import { scoped } from '../../../src/runtime/arena.js';
import type { SolveResult } from '../../../src/schema/solve.js';
import { attempt, gallery, normOf, solved } from '../requests.js';
import { atMost, type Row, type Table, within } from '../table.js';

interface System {
  matrix: object;
  preconditioner: object;
  [option: string]: unknown;
}

const psdi = { type: 'psdi' };
const oneDimensional = { type: 'psdi-1d' };
const stationary = { ...oneDimensional, stationary: true };
const minres = { type: 'minres' };
const uniform = (seed: number): object => ({ ...oneDimensional, beta: 'uniform', seed });
const SEEDS = [11, 222, 3333, 44444, 555555];

const byTNorm = { stoppingRule: { type: 'preconditioned-residual', inHistory: true }, history: true };
const direct = { type: 'direct' };

function H(N: number, shift: number): System {
  const matrix = gallery('shifted-laplacian', { n: N - 1, shift, rhs: 'random' });
  return { matrix, preconditioner: { ...direct, matrix: { ...matrix, part: 'laplacian' } }, ...byTNorm };
}

function C(N: number, tau: number, rhs = 'random', stiffnessSolver: object = direct): System {
  const matrix = gallery('control-saddle-point', { n: N - 1, tau, rhs });
  const [K, M] = ['stiffness', 'mass'].map((part) => ({ ...matrix, part }));
  const solveK = { type: 'solve', preconditioner: { ...stiffnessSolver, matrix: K } };
  const schur = { type: 'product', factors: [solveK, { type: 'multiply', matrix: M }, solveK] };
  return { matrix, preconditioner: { type: 'block-diagonal', blocks: [direct, direct, schur] }, ...byTNorm };
}

const incomplete = C(32, 1e-2, 'random', { type: 'ic', dropTolerance: 1e-3 });

const steps = (system: System, method: object): number => solved({ ...system, method }).iterations;
const historyOf = (system: System, method: object, maxIterations: number): number[] =>
  attempt({ ...system, method, maxIterations }).history as number[];
const worstFactor = (history: number[]): number =>
  Math.max(...history.slice(1).map((norm, k) => norm / history[k]));
const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

function theory(system: System): { intervals: number[]; convergenceBound: number } {
  const { details } = attempt({ ...system, method: { ...psdi, estimateBound: true }, maxIterations: 0 });
  return details!.method as { intervals: number[]; convergenceBound: number };
}

function oneStep(diagonal: number[], rhs: number[], method: object): number[] {
  const data = diagonal.map((value, i) => diagonal.map((_, j) => (i === j ? value : 0)));
  return attempt({
    matrix: { format: 'dense', data },
    rhs,
    method,
    preconditioner: { type: 'none' },
    maxIterations: 1,
  }).x as number[];
}

/** The T-norms from a guess that is off by 1e-4 at most, relative to the first. */
function fromGoodGuess(method: object, after: number[]): number[] {
  const system = H(64, 100);
  const solution = solved({ ...system, method: minres, tolerance: 1e-12 }).x as number[];
  const stream = new RandomStream();
  stream.fillSigned(new Float64Array(solution.length));
  const history = historyOf(
    { ...system, x0: solution.map((value) => value + 1e-4 * stream.uniform()) },
    method,
    4,
  );
  return after.map((step) => history[step] / history[0]);
}

/** J = (u - t)' M (u - t) / 2 + tau g' M g */
function objective(n: number, tau: number, { x }: SolveResult): number {
  return scoped(() => {
    const { mass, target } = controlSaddlePoint({ n, tau, rhs: 'target', columns: 1, seed: 1 }).parts!;
    const [M, t, unknowns] = [toSparse(mass()), target().data, Float64Array.from(x as number[])];
    const energy = (data: Float64Array): number =>
      timesReal(M, { rows: M.rows, cols: 1, field: 'real', data }).data.reduce(
        (sum, value, i) => sum + value * data[i],
        0,
      );
    return (
      energy(t.map((value, i) => unknowns[M.rows + i] - value)) / 2 +
      tau * energy(unknowns.subarray(0, M.rows))
    );
  });
}

const CONTROL_CASES = [
  [16, 1e-2],
  [32, 1e-2],
  [64, 1e-2],
  [32, 1e-4],
];
const control = (N: number, tau: number): SolveResult => solved({ ...C(N, tau, 'target'), method: psdi });

const TWO_STEPS = within({ distance: 2 });

const stepRow = (
  name: string,
  system: System,
  methods: object[],
  reference: number[],
  large = false,
): Row => ({
  name,
  reference,
  band: TWO_STEPS,
  large,
  measure: () => methods.map((method) => steps(system, method)),
});

const historyRow = (after: number[], reference: number[], share: number): Row => ({
  name: `H(64, 100): T-norm after ${after.join(' and ')} steps of PSDI, then of PSDI-1D`,
  reference,
  band: within({ share }),
  large: after[1] > 100,
  measure: () =>
    [psdi, oneDimensional].flatMap((method) => {
      const history = historyOf(H(64, 100), method, after[1]);
      return after.map((step) => history[step]);
    }),
});

const ALL_FOUR = [psdi, oneDimensional, stationary, minres];
const THREE = [psdi, oneDimensional, minres];

const table: Table = {
  authors: 'Vecharynski and Knyazev',
  title: 'Preconditioned steepest descent-like methods for symmetric indefinite systems',
  setting:
    'H(N, shift) is shifted-laplacian with n = N - 1, preconditioned by the exact Laplacian. C(N, tau) is ' +
    'control-saddle-point with T = diag(M^-1 / (2 tau), M^-1, K^-1 M K^-1). The right-hand side is random, and steps ' +
    'are counted until the T-norm of the residual has fallen by 1e-8. The spectral intervals are estimated by Lanczos.',
  rows: [
    {
      name: 'diag(-2, 1, 3): x after one step of PSDI, then of PSDI-1D with beta = -1',
      reference: [-0.407407, 0.074074, 0.395062, -2 / 19, 4 / 19, 8 / 19],
      band: within({ distance: 1e-6 }),
      measure: () =>
        [psdi, { ...oneDimensional, beta: -1 }].flatMap((method) => oneStep([-2, 1, 3], [1, 1, 1], method)),
    },
    {
      name: 'diag(2, -1), f = (1, 0): x after one step',
      paper: 'exact',
      reference: [0.5, 0],
      band: within({ distance: 1e-14 }),
      measure: () => oneStep([2, -1], [1, 0], psdi),
    },
    {
      name: 'H(64, 100): a, b, c, stretched d, and the 2-norm of x',
      paper: '-4.0671, -0.0149, 0.2194, 4.2716',
      reference: [-4.067077, -0.014882, 0.219438, 4.271632, 0.3478152],
      band: within({ distance: 1e-5 }),
      measure: () => [...theory(H(64, 100)).intervals, normOf(solved({ ...H(64, 100), method: minres }).x)],
    },
    historyRow([1, 10], [0.376526, 0.172433, 0.914437, 0.454944], 1e-5),
    historyRow([100, 1000], [0.108224, 0.032, 0.14377, 0.0916], 0.1),
    {
      name: 'H(64, 100): worst factor in 1000 steps of PSDI and PSDI-1D',
      reference: [0.999625, 0.999625],
      band: atMost(0.999625),
      large: true,
      measure: () => [psdi, oneDimensional].map((method) => worstFactor(historyOf(H(64, 100), method, 1000))),
    },
    {
      name: 'H(64, 100), uniform beta, five seeds: median T-norm after 1000 steps (5e-10 to 1e-5), and the worst factor',
      paper: 'much faster',
      reference: [1e-5, 1],
      band: atMost(1e-4, 1),
      large: true,
      measure() {
        const histories = SEEDS.map((seed) => historyOf(H(64, 100), uniform(seed), 1000));
        return [median(histories.map((history) => history.at(-1)!)), Math.max(...histories.map(worstFactor))];
      },
    },
    stepRow('H(16, 30): PSDI, PSDI-1D, stationary, MINRES', H(16, 30), ALL_FOUR, [40, 46, 47, 11]),
    stepRow('H(32, 30): the same', H(32, 30), ALL_FOUR, [15, 46, 48, 11]),
    stepRow('H(64, 30): the same', H(64, 30), ALL_FOUR, [42, 44, 49, 11]),
    stepRow('H(128, 30): the same', H(128, 30), ALL_FOUR, [18, 47, 50, 11], true),
    {
      name: 'H(N, 30), N = 16, 32, 64, 128: worst factor of the three methods, over the bound',
      reference: [1, 1, 1, 1],
      band: atMost(1),
      large: true,
      measure: () =>
        [16, 32, 64, 128].map((N) => {
          const factors = [psdi, oneDimensional, stationary].map((method) =>
            worstFactor(historyOf(H(N, 30), method, 100)),
          );
          return Math.max(...factors) / theory(H(N, 30)).convergenceBound;
        }),
    },
    {
      name: 'H(64, 100), good guess: 1 and 2 steps of PSDI; 2 and 4 of MINRES; 4 of MINRES restarted every 2',
      paper: '2 steps of PSDI match 4 of MINRES',
      reference: [0.0211331, 0.00592799, 0.0211331, 0.00590163, 0.00592799],
      band: within({ share: 1e-4 }),
      measure: () => [
        ...fromGoodGuess(psdi, [1, 2]),
        ...fromGoodGuess(minres, [2, 4]),
        ...fromGoodGuess({ ...minres, restart: 2 }, [4]),
      ],
    },
    {
      name: 'C(32, 1e-2), incomplete Cholesky of K: b, c, d and the bound',
      paper: '-0.3096, 1, 1.7012',
      reference: [-0.309647, 1, 1.701167, 0.694811],
      band: within({ distance: 1e-4 }),
      measure() {
        const { intervals, convergenceBound } = theory(incomplete);
        return [...intervals.slice(1), convergenceBound];
      },
    },
    stepRow('The same: PSDI, PSDI-1D, stationary, MINRES', incomplete, ALL_FOUR, [25, 41, 51, 19]),
    {
      name: 'The same, uniform beta: median steps of five seeds (the middle of 19 to 39)',
      reference: [29],
      band: atMost(34),
      measure: () => [median(SEEDS.map((seed) => steps(incomplete, uniform(seed))))],
    },
    stepRow('C(16, 1e-2): PSDI, PSDI-1D, MINRES', C(16, 1e-2), THREE, [13, 16, 9]),
    stepRow('C(32, 1e-2): the same', C(32, 1e-2), THREE, [12, 16, 9]),
    stepRow('C(64, 1e-2): the same', C(64, 1e-2), THREE, [14, 17, 9], true),
    {
      ...stepRow('C(32, 1e-4): the same', C(32, 1e-4), THREE, [142, 197, 19]),
      band: within({ share: 0.05 }),
    },
    {
      name: 'Control right-hand side, C(16, 1e-2), C(32, 1e-2), C(64, 1e-2), C(32, 1e-4): the objective',
      reference: [8.393003e-4, 8.368743e-4, 8.362529e-4, 2.222367e-4],
      band: within({ share: 1e-6 }),
      large: true,
      measure: () => CONTROL_CASES.map(([N, tau]) => objective(N - 1, tau, control(N, tau))),
    },
    {
      name: 'The same: steps of PSDI',
      reference: [27, 27, 27, 153],
      band: within({ share: 0.1 }),
      large: true,
      measure: () => CONTROL_CASES.map(([N, tau]) => control(N, tau).iterations),
    },
  ],
  notReproduced: [
    'The plots carry no numbers, so the references are independent computations.',
    'In Example 1 the paper sees PSDI-1D slightly ahead of PSDI; here it is behind.',
    'Example 3 needs a Hamiltonian that is not published; the row with the good guess stands in for it.',
  ],
};

export default table;
