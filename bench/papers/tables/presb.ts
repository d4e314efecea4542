import { tuningFor } from '../../../src/numerics/preconditioners/presb.js';
import { attemptControl, controlled } from '../control-requests.js';
import { gallery, normOf, solved } from '../requests.js';
import { atMost, type Row, type Table, within } from '../table.js';
import {
  AMG_INSIDE,
  controlSystem,
  COSTS,
  EXACT,
  periodicControl,
  spectrumEnds,
  stepsOf,
} from './two-by-two.js';

const ONE_STEP = within({ distance: 1 });
const VALUES = within({ share: 1e-6 });

function elliptic(level: number, wind: number, reference: number[]): Row[] {
  const name = `Elliptic control, h = 2^-${level}, wind ${wind}, alpha = 1e-2 to 1e-8`;
  const steps = (inner: object): number[] =>
    COSTS.map((controlCost) => stepsOf(controlSystem(level, { controlCost, wind }), { inner }));
  return [
    { name, paper: 'bounded', reference, band: ONE_STEP, measure: () => steps(EXACT), large: level > 5 },
    {
      name: `${name}, with AMG`,
      reference,
      band: atMost(...reference.map((count) => 2 * count)),
      measure: () => steps(AMG_INSIDE),
      large: level > 4,
    },
  ];
}

function chebyshev(wind: number): Row {
  const method = { type: 'chebyshev', bounds: [0.5, 1] };
  return {
    name: `The same at h = 2^-6, wind ${wind}, by Chebyshev iteration on [1/2, 1]`,
    reference: [15, 13, 12, 11],
    band: ONE_STEP,
    large: true,
    measure: () =>
      COSTS.map((controlCost) => stepsOf(controlSystem(6, { controlCost, wind }), {}, { method })),
  };
}

function optimum(wind: number, reference: number[]): Row {
  return {
    name: `Elliptic control, h = 2^-5, alpha = 1e-4, wind ${wind}: J and the norm of the state`,
    reference,
    band: VALUES,
    measure() {
      const {
        type: _type,
        frequency: _frequency,
        ...fields
      } = periodicControl(5, { controlCost: 1e-4, wind });
      const result = controlled({
        problem: { type: 'linear-quadratic', ...fields },
        method: { type: 'presb' },
        tolerance: 1e-10,
      });
      return [result.objective!, normOf(result.state)];
    },
  };
}

const diffusion = (level: number, frequency: number): object =>
  gallery('time-harmonic-diffusion', { n: 2 ** level - 1, frequency });
const phaseField = (level: number): object => gallery('phase-field', { n: 2 ** level - 1 });
const accurately = (matrix: object): number =>
  normOf(
    solved({ matrix, method: { type: 'gmres' }, preconditioner: { type: 'presb' }, tolerance: 1e-11 }).x,
  );

/** A = I and B = diag of 101 even steps over the range. Returns the tuning, and the steps without and with it. */
function tuned(range: [number, number]): number[] {
  const index = Array.from({ length: 101 }, (_, k) => k);
  const diagonal = (value: (k: number) => number): object => ({
    format: 'coo',
    shape: [101, 101],
    row: index,
    col: index,
    data: index.map(value),
  });
  const mu = (k: number): number => range[0] + (k * (range[1] - range[0])) / 100;
  const matrix = {
    format: 'blocks',
    blocks: [
      [diagonal(() => 1), diagonal((k) => -mu(k))],
      [diagonal(mu), diagonal(() => 1)],
    ],
  };
  const [plain, better] = [{}, { range }].map((options) =>
    solved({
      matrix,
      rhs: Array<number>(202).fill(1),
      method: { type: 'gmres', restart: 300 },
      preconditioner: { type: 'presb', ...options },
    }),
  );
  return [(better.details!.preconditioner as { tuning: number }).tuning, plain.iterations, better.iterations];
}

const FLOWS = [
  {
    controlCost: 1e-2,
    wind: 0,
    steps: [
      [6, 7],
      [16, 18],
      [6, 6],
    ],
    objectives: [0.18072459, 0.18089684],
  },
  {
    controlCost: 1e-2,
    wind: 10,
    steps: [
      [22, 23],
      [37, 38],
      [6, 7],
    ],
    objectives: [0.18314946, 0.18333091],
  },
  {
    controlCost: 1e-4,
    wind: 10,
    steps: [
      [18, 19],
      [38, 41],
      [10, 10],
    ],
    objectives: [0.059415526, 0.059507967],
  },
  {
    controlCost: 1e-6,
    wind: 10,
    steps: [
      [11, 12],
      [26, 29],
      [8, 9],
    ],
    objectives: [9.770291e-4, 9.8074206e-4],
  },
];

function oseen(
  { controlCost, wind, steps, objectives }: (typeof FLOWS)[number],
  cells: number,
  k: number,
): Row[] {
  const name = `Oseen control, N = ${cells}, alpha = ${controlCost}, wind ${wind}`;
  const target = ['sin(pi*x)^2*sin(2*pi*y)', '-sin(2*pi*x)*sin(pi*y)^2'];
  const problem = {
    type: 'flow',
    domain: { type: 'box', cells: [cells, cells] },
    wind: [wind, 0],
    target,
    controlCost,
  };
  const count = (pressure: string): number => {
    const method = {
      type: 'presb',
      pressure,
      inner: EXACT,
      linearTolerance: pressure === 'schur' ? 1e-6 : 1e-8,
    };
    return (attemptControl({ problem, method, maxIterations: 1 }).details!.linearSteps as number[])[0];
  };
  const large = cells > 8;
  return [
    {
      name: `${name}: Schur, triangular, nested`,
      reference: steps.map((pair) => pair[k]),
      band: within({ share: 0.15, distance: 2 }),
      large,
      measure: () => ['schur', 'triangular', 'nested'].map(count),
    },
    {
      name: `${name}: J`,
      reference: [objectives[k]],
      band: VALUES,
      large,
      measure: () => [controlled({ problem, tolerance: 1e-10 }).objective!],
    },
  ];
}

export default {
  authors: 'O. Axelsson',
  title: 'Preconditioners for some matrices of two-by-two block form, with applications, I',
  setting:
    'Bilinear elements on the unit square, exact inner solves unless AMG is named, unrestarted GMRES from zero to 1e-8. The ' +
    'flows use Q2-Q1 elements on N x N cells.',
  rows: [
    ...elliptic(4, 0, [9, 12, 10, 8]),
    ...[5, 6].flatMap((level) => [
      ...elliptic(level, 0, [9, 12, 11, 10]),
      ...elliptic(level, 20, [8, 12, 11, 10]),
    ]),
    ...[0, 20].map(chebyshev),
    {
      name: 'The same at h = 2^-6, wind 0, by block-diagonal MINRES in its own norm',
      paper: 'PRESB needs 0.6 of it',
      reference: [16, 22, 21, 21],
      band: ONE_STEP,
      large: true,
      measure: () =>
        COSTS.map((controlCost) =>
          stepsOf(
            controlSystem(6, { controlCost, form: 'hermitian' }),
            { variant: 'block-diagonal' },
            { method: { type: 'minres' }, stoppingRule: { type: 'preconditioned-residual' } },
          ),
        ),
    },
    optimum(0, [2.6439111e-3, 0.75554832]),
    optimum(20, [2.9382442e-3, 0.4127969]),
    {
      name: 'K + i omega M, omega = 1, 1e2, 1e4 at h = 2^-4, then at 2^-6',
      paper: 'bounded',
      reference: [3, 9, 9, 3, 9, 12],
      band: ONE_STEP,
      measure: () =>
        [4, 6].flatMap((level) => [1, 1e2, 1e4].map((omega) => stepsOf(diffusion(level, omega)))),
    },
    {
      name: 'The same at h = 2^-6, omega = 100: the norm of x',
      reference: [0.54160675],
      band: VALUES,
      measure: () => [accurately(diffusion(6, 100))],
    },
    {
      name: 'Phase field, h = 2^-4: the ends of the preconditioned spectrum',
      paper: 'within [0.464102, 1]',
      reference: [0.470003, 1],
      band: within({ distance: 1e-6 }),
      large: true,
      measure: () => spectrumEnds(phaseField(4), 15),
    },
    {
      name: 'Phase field, h = 2^-4 and 2^-6: steps',
      reference: [12, 12],
      band: ONE_STEP,
      measure: () => [4, 6].map((level) => stepsOf(phaseField(level))),
    },
    {
      name: 'The same: the norm of the solution',
      reference: [1.0567599, 4.5090392],
      band: VALUES,
      measure: () => [4, 6].map((level) => accurately(phaseField(level))),
    },
    {
      name: 'Tuning for [0, 1] and [-0.5, 3]: t',
      paper: '2.414214',
      reference: [2.414214, 2.414214],
      band: VALUES,
      measure: () => [tuned([0, 1])[0], tuned([-0.5, 3])[0]],
    },
    {
      name: 'The same: the ratio kappa for [-0.5, 3]',
      reference: [2.329431],
      band: VALUES,
      measure: () => [tuningFor(0.5, 3).ratio],
    },
    {
      name: 'The same: steps untuned and tuned',
      reference: [11, 7, 20, 13],
      band: ONE_STEP,
      measure: () => [...tuned([0, 1]).slice(1), ...tuned([-0.5, 3]).slice(1)],
    },
    ...FLOWS.flatMap((flow) => [8, 16].flatMap((cells, k) => oseen(flow, cells, k))),
  ],
  notReproduced: [
    'The paper has no experiments, so only its statements on eigenvalues can be compared.',
    'Its ratio of 1.34 for the tuned variant on [0, 1] lacks a factor: the value is 1.1716, and 6.83 once the eigenvalue 1 is counted.',
  ],
} satisfies Table;
