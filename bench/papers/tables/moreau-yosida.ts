import type { ControlResult } from '../../../src/schema/control.js';
import { controlled } from '../control-requests.js';
import { type Row, type Table, within } from '../table.js';
import { controlNorm, countWithin, each, meanInner, stepsOf, unitBox } from './control-rows.js';

const WAVE = { 2: 'sin(2*pi*x*y)', 3: 'sin(2*pi*x*y*z)' };
const NEUMANN = { boundary: [{ type: 'neumann' }], coefficients: { reaction: 1 } };
const dirichlet = (value: string): object => ({ boundary: [{ type: 'dirichlet', value }] });

const CASES = {
  D2: { target: WAVE[2], stateBounds: { upper: 0.1 }, ...dirichlet(`min(${WAVE[2]}, 0.1)`) },
  B2: {
    target: WAVE[2],
    stateBounds: { lower: -0.2, upper: 0.1 },
    ...dirichlet(`max(min(${WAVE[2]}, 0.1), -0.2)`),
  },
  D3: { target: WAVE[3], stateBounds: { upper: 0.1 } },
  N3: { target: WAVE[3], stateBounds: { lower: 0.2 }, ...NEUMANN },
  S3: { target: 'if(x < 0.5, 1, -2)', stateBounds: { upper: 0 }, ...NEUMANN },
};

type Setting = [name: keyof typeof CASES, level: number, cost: number, penalty: number];

const dimensionOf = ([name]: Setting): number => Number(name[1]);
const titleOf = ([name, level, cost, penalty]: Setting): string =>
  `${name}, level ${level}, beta ${cost.toExponential()}, eps ${penalty.toExponential()}`;

function run(setting: Setting, tolerance: number, options: object = {}): ControlResult {
  const [name, level, controlCost, penalty] = setting;
  const dimension = dimensionOf(setting);
  const levels = Math.max(1, level - (dimension === 2 ? 4 : 2));
  const paper = {
    solver: 'bramble-pasciak-cg',
    innerStart: 'zero',
    stiffnessPreconditioner: { type: 'direct' },
  };
  return controlled({
    problem: {
      type: 'linear-quadratic',
      domain: unitBox(dimension, 2 ** level),
      lumpMass: true,
      controlCost,
      ...CASES[name],
    },
    method: { type: 'moreau-yosida', penalty, levels, ...paper, innerTolerance: tolerance, ...options },
    tolerance,
  });
}

const objectiveOf = ({ details }: ControlResult): number => details!.penalisedObjective as number;
const [STEPS, COUNT, LOOSE, TIGHT] = [
  countWithin(1),
  countWithin(1.3),
  within({ share: 1e-5 }),
  within({ share: 1e-6 }),
];

type Main = [
  Setting,
  paper: string | undefined,
  steps: number,
  inner: number,
  J: number,
  norm: number,
  active: number,
];
const MAIN: Main[] = [
  [['D2', 5, 1e-2, 1e-6], '14 (18)', 12, 16.7, 0.18750929, 2.137342, 5],
  [['D2', 6, 1e-2, 1e-6], '8 (17)', 2, 15.5, 0.18747831, 2.13392, 7],
  [['D2', 7, 1e-2, 1e-6], '7 (15)', 4, 15.8, 0.18753452, 2.134637, 20],
  [['D2', 5, 1e-2, 1e-4], undefined, 9, 14, 0.18748766, 2.140185, 8],
  [['B2', 5, 1e-4, 1e-6], undefined, 9, 21, 0.16375859, 5.741655, 504],
  [['D3', 3, 1e-2, 1e-4], '4 (12)', 3, 11.7, 0.14358381, 1.180683, 8],
  [['D3', 4, 1e-2, 1e-4], '4 (13)', 2, 13, 0.14396455, 1.182549, 16],
  [['N3', 3, 1e-3, 1e-5], '6 (13)', 6, 13.7, 0.04330081, 4.608922, 115],
  [['N3', 4, 1e-3, 1e-5], '4 (15)', 3, 17.3, 0.04227496, 4.481789, 411],
  [['S3', 3, 1e-2, 1e-4], '5 (10)', 3, 11.3, 0.70382229, 6.054238, 81],
  [['S3', 4, 1e-2, 1e-4], '1 (13)', 1, 14, 0.7241571, 5.820448, 289],
];

function mainRow([setting, paper, steps, inner, J, norm, active]: Main): Row {
  const values = (result: ControlResult): number[] => [
    objectiveOf(result),
    controlNorm(result, dimensionOf(setting), true),
  ];
  return {
    name: `${titleOf(setting)}: Newton steps, BPCG steps in each, J, |u|; by MINRES at 1e-10 J, |u| and the active nodes`,
    paper,
    reference: [steps, inner, J, norm, J, norm, active],
    band: each(STEPS, COUNT, LOOSE, LOOSE, TIGHT, TIGHT, within({ distance: 2 })),
    large: dimensionOf(setting) * setting[1] > 10,
    measure() {
      const [loose, tight] = [run(setting, 1e-6), run(setting, 1e-10, { solver: 'minres' })];
      const { upper, lower } = stepsOf(tight).at(-1)!;
      return [loose.iterations, meanInner(stepsOf(loose)), ...values(loose), ...values(tight), upper + lower];
    },
  };
}

const COSTS = [1e-2, 1e-4, 1e-6];
const TABLE_V: [penalty: number, paper: string, inner: number[], J: number][] = [
  [1e-4, '19, 27, 26', [14, 24, 26.2], 0.18750756],
  [1e-6, '26, 34, 28', [15.8, 33.5, 29.2], 0.14610157],
  [1e-8, '32, 36, 28', [17.7, 37.5, 30.2], 0.13962174],
];

const tableV = TABLE_V.map(([penalty, paper, inner, J], diagonal): Row => ({
  name: `Table V, eps ${penalty.toExponential()}: BPCG steps for beta 1e-2, 1e-4, 1e-6; J for ${COSTS[diagonal].toExponential()}`,
  paper,
  reference: [...inner, J],
  band: each(COUNT, COUNT, COUNT, LOOSE),
  large: true,
  measure() {
    const results = COSTS.map((cost) => run(['D2', 7, cost, penalty], 1e-6));
    return [...results.map((result) => meanInner(stepsOf(result))), objectiveOf(results[diagonal])];
  },
}));

const CYCLES = { type: 'amg', coarsening: 'aggregation', cycles: 4, smoother: 'chebyshev', sweeps: 10 };
const SOLVERS = {
  'the first preconditioner': { options: { schur: 'stiffness' }, band: countWithin(1.7) },
  'robust MINRES': { options: { solver: 'minres' }, band: COUNT },
  'four V-cycles': { options: { stiffnessPreconditioner: CYCLES }, band: COUNT },
};

const OTHERS: [
  keyof typeof SOLVERS,
  level: number,
  penalty: number,
  steps: number,
  inner: number,
  paper?: string,
][] = [
  ['the first preconditioner', 5, 1e-4, 9, 15.1, '9 (16)'],
  ['the first preconditioner', 5, 1e-6, 12, 33.8, '14 (55)'],
  ['robust MINRES', 5, 1e-4, 9, 19.4],
  ['robust MINRES', 5, 1e-6, 12, 20],
  ['four V-cycles', 5, 1e-6, 12, 16.8],
  ['four V-cycles', 6, 1e-6, 2, 15.5],
];

const others = OTHERS.map(([solver, level, penalty, steps, inner, paper]): Row => {
  const setting: Setting = ['D2', level, 1e-2, penalty];
  return {
    name: `${titleOf(setting)}, ${solver}: Newton steps, and inner steps in each`,
    paper,
    reference: [steps, inner],
    band: each(STEPS, SOLVERS[solver].band),
    large: solver === 'four V-cycles',
    measure() {
      const result = run(setting, 1e-6, SOLVERS[solver].options);
      return [result.iterations, meanInner(stepsOf(result))];
    },
  };
});

const values: Row = {
  name: 'D2, beta 1e-2: the largest violation on level 5 at eps 1e-6, and J on level 4 at eps 1e-4',
  reference: [1.71952e-5, 0.18716583],
  band: each(LOOSE, TIGHT),
  measure: () => [
    run(['D2', 5, 1e-2, 1e-6], 1e-10).boundViolation!,
    objectiveOf(run(['D2', 4, 1e-2, 1e-4], 1e-10)),
  ],
};

export default {
  authors: 'Stoll, Pearson and Wathen',
  title: 'Preconditioners for state constrained optimal control problems with Moreau-Yosida penalty function',
  setting:
    'State bounds on the unit square (2) or cube (3), with Dirichlet (D, B) or Neumann (N, S) boundaries: Q1 elements, a ' +
    'lumped mass matrix and h = 2^-level. Counts are those of the robust preconditioner with exact factors, from zero to ' +
    '1e-6, nested from level 5 in 2D and 3 in 3D. J includes the penalty.',
  rows: [...MAIN.map(mainRow), ...tableV, ...others, values],
  notReproduced: [
    "Most of the paper's Newton counts: it states neither its start nor which runs were nested.",
    "The non-robust column of Table V. Table IV and the failure in Table II depend on the paper's multigrid.",
  ],
} satisfies Table;
