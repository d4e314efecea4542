import { InputError } from '../../../src/data/errors.js';
import type { LeastSquaresEvidence } from '../../../src/numerics/monitor/least-squares-evidence.js';
import type { SolveResult } from '../../../src/schema/solve.js';
import { attempt, gallery, normOf, solved } from '../requests.js';
import { atMost, between, type Row, type Table, within } from '../table.js';

type Problem = (noise: number) => object;

const NOISE = 0.01;
const neumann =
  (n: number, decades = 0): Problem =>
  (noise) =>
    gallery('neumann-laplacian', { n, decades, noise });
const curlCurl =
  (n: number): Problem =>
  (noise) =>
    gallery('curl-curl', { n, noise });
const saddle =
  (n: number): Problem =>
  (noise) =>
    gallery('gradient-saddle', { n, noise });

const none = { type: 'none' };
const scaling = { type: 'scaling' };
const ssor = (omega: number, eisenstat = true): object => ({ type: 'ssor', omega, eisenstat });
const cholesky = { type: 'ssor', diagonal: 'incomplete-cholesky' };
const method = { type: 'minres' };

const consistent = (problem: Problem, preconditioner: object, tolerance = 1e-7): SolveResult =>
  solved({ matrix: problem(0), method, preconditioner, tolerance });

const weighted = (problem: Problem, preconditioner: object, tolerance = 1e-6): object => ({
  matrix: problem(NOISE),
  method,
  preconditioner,
  tolerance,
  stoppingRule: { type: 'weighted' },
});

const evidenceOf = (result: SolveResult): LeastSquaresEvidence & { restartSteps: number[] } =>
  result.details!.method as LeastSquaresEvidence & { restartSteps: number[] };

const STEP_BAND = within({ share: 0.1, distance: 2 });
const PRECONDITIONERS = [none, scaling, ssor(1), ssor(1.4), ssor(1, false), cholesky];

/** The counts are for none, scaling, E-SSOR 1, E-SSOR 1.4 and, if it has pivots, E-IC(0). SSOR 1 must match E-SSOR 1. */
function stepRows(name: string, problem: Problem, counts: number[][], large = false): Row[] {
  return ['consistent', 'inconsistent'].map((kind, k) => {
    const reference = counts[k].toSpliced(4, 0, counts[k][2]);
    return {
      name: `${name}, ${kind}`,
      reference,
      band: STEP_BAND,
      large,
      measure: () =>
        PRECONDITIONERS.slice(0, reference.length).map(
          (M) => (k === 0 ? consistent(problem, M) : solved(weighted(problem, M))).iterations,
        ),
    };
  });
}

function answerRows(name: string, problem: Problem, M: object, norms: number[], normal?: number): Row[] {
  const evidence = (): LeastSquaresEvidence => evidenceOf(solved(weighted(problem, M)));
  return [
    {
      name: `${name}: W-norm and 2-norm of r; 2-norm of the consistent x`,
      reference: norms,
      band: within({ share: 1e-5 }),
      measure() {
        const { residualNorm, weightedResidualNorm = residualNorm } = evidence();
        return [weightedResidualNorm, residualNorm, normOf(consistent(problem, M, 1e-12).x)];
      },
    },
    {
      name: `${name}: ||A r|| / ||A b||`,
      reference: [normal ?? 1e-6],
      band: normal ? within({ share: 0.05 }) : atMost(1e-6),
      measure: () => [evidence().normalResidual],
    },
  ];
}

function threeByThree(name: string, preconditioner: object, r: number[]): Row {
  const data = [
    [1, -1, 0],
    [-1, 3, -2],
    [0, -2, 2],
  ];
  const rhs = [1, 0, 0];
  return {
    name: `3 x 3, ${name}: steps and r`,
    reference: [2, ...r],
    band: within({ distance: 1e-12 }),
    measure() {
      const result = solved({ matrix: { format: 'dense', data }, rhs, method, preconditioner });
      const x = result.x as number[];
      return [
        result.iterations,
        ...data.map((row, i) => row.reduce((left, a, j) => left - a * x[j], rhs[i])),
      ];
    },
  };
}

function failsOnPivot(problem: Problem): number {
  try {
    consistent(problem, cholesky);
    return 0;
  } catch (error) {
    return Number(error instanceof InputError && error.code === 'not-positive-definite');
  }
}

const caseR = (): SolveResult =>
  solved({ ...weighted(neumann(32, 8), ssor(1), 1e-8), method: { ...method, autoRestart: {} } });
const unreachable = (): SolveResult => attempt(weighted(neumann(32), ssor(1), 1e-14));

const table: Table = {
  authors: 'Sugihara',
  title: 'Right Preconditioned MINRES for Positive Semidefinite Systems',
  setting:
    'Neumann(n, decades), CurlCurl(n) and Saddle(n) are the gallery’s neumann-laplacian, curl-curl and ' +
    'gradient-saddle. Consistent systems stop at a residual of 1e-7; inconsistent ones (noise 0.01) at a weighted ' +
    'measure of 1e-6. Steps are for no preconditioner, scaling, E-SSOR 1, E-SSOR 1.4, plain SSOR 1 and E-IC(0).',
  rows: [
    ...stepRows('Neumann(32, 0)', neumann(32), [
      [106, 103, 37, 28, 32],
      [96, 94, 35, 27, 30],
    ]),
    ...stepRows('Neumann(64, 0)', neumann(64), [
      [196, 195, 70, 47, 59],
      [158, 155, 68, 48, 59],
    ]),
    ...stepRows(
      'Neumann(128, 0)',
      neumann(128),
      [
        [268, 259, 93, 67, 77],
        [352, 350, 131, 92, 113],
      ],
      true,
    ),
    ...stepRows('Neumann(32, 4)', neumann(32, 4), [
      [519, 314, 153, 193, 84],
      [536, 348, 176, 190, 109],
    ]),
    ...stepRows('CurlCurl(12)', curlCurl(12), [
      [49, 48, 15, 14],
      [43, 42, 13, 12],
    ]),
    ...stepRows('Saddle(16)', saddle(16), [
      [116, 116, 62, 96],
      [104, 104, 55, 80],
    ]),
    {
      name: 'E-IC(0) names a failed pivot on CurlCurl(12) and Saddle(16) (1 for yes)',
      reference: [1, 1],
      band: within({}),
      measure: () => [curlCurl(12), saddle(16)].map(failsOnPivot),
    },
    {
      name: 'CurlCurl(12), inconsistent, omega = 0.2, 0.4, ..., 1.8',
      paper: 'this shape, best at 1.4',
      reference: [32, 24, 19, 16, 13, 12, 12, 13, 18],
      band: STEP_BAND,
      measure: () =>
        Array.from({ length: 9 }, (_, k) => solved(weighted(curlCurl(12), ssor((k + 1) / 5))).iterations),
    },
    ...answerRows('Neumann(32, 0), none', neumann(32), none, [6.176749, 6.176749, 8.988542]),
    ...answerRows('Neumann(32, 0), scaling', neumann(32), scaling, [3.137792, 6.200805, 8.988546], 3.68e-3),
    ...answerRows(
      'Neumann(32, 0), E-SSOR 1.4',
      neumann(32),
      ssor(1.4),
      [9.309222, 6.448686, 8.988706],
      2.37e-2,
    ),
    ...answerRows('CurlCurl(6), none', curlCurl(6), none, [3.842844, 3.842844, 5.23818]),
    ...answerRows('CurlCurl(6), E-SSOR 1', curlCurl(6), ssor(1), [3.983673, 4.104739, 6.379425], 4.06e-2),
    threeByThree('none', none, [1 / 3, 1 / 3, 1 / 3]),
    threeByThree('scaling', scaling, [1 / 6, 3 / 6, 2 / 6]),
    threeByThree('E-SSOR 1', ssor(1), [0, 3 / 7, 4 / 7]),
    {
      name: 'Neumann(32, 8), weighted 1e-8, automatic restart: first restart and steps (the middles of 1521 to 1581 and 1576 to 1603)',
      reference: [1551, 1590],
      band: between(1, 2200),
      measure() {
        const result = caseR();
        return [evidenceOf(result).restartSteps[0] ?? 0, result.iterations];
      },
    },
    {
      name: 'Neumann(32, 8), the same: W-norm of r',
      reference: [20854.217],
      band: within({ share: 1e-5 }),
      measure: () => [evidenceOf(caseR()).weightedResidualNorm!],
    },
    {
      name: 'Neumann(32, 0), E-SSOR 1, weighted 1e-14: claims success (0 for no), measure, 2-norm of x',
      reference: [0, 1e-7, 1e5],
      band: atMost(0, 1e-7, 1e5),
      measure() {
        const { status, stoppingRule, x } = unreachable();
        return [Number(status === 'converged' || status === 'least-squares'), stoppingRule!.value, normOf(x)];
      },
    },
    {
      name: 'Neumann(32, 0), the same: W-norm of r',
      reference: [6.241076],
      band: within({ share: 1e-5 }),
      measure: () => [
        evidenceOf(solved({ ...weighted(neumann(32), ssor(1)), x0: unreachable().x, maxIterations: 0 }))
          .weightedResidualNorm!,
      ],
    },
  ],
  notReproduced: [
    'The tables of the thesis: its electromagnetic matrices are private, bcsstk25 and bcsstk36 are not at hand, and its noise has no seed.',
  ],
};

export default table;
