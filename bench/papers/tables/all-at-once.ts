import type { ControlResult } from '../../../src/schema/control.js';
import { controlled } from '../control-requests.js';
import { type Row, type Table, within } from '../table.js';
import { controlNorm, countWithin, each, meanInner, stepsOf, unitBox } from './control-rows.js';

const BPCG = 'bramble-pasciak-cg';
const CYCLES = { type: 'amg', coarsening: 'aggregation', cycles: 2, smoother: 'chebyshev', sweeps: 10 };
const BOUNDS = (dimension: number): object => ({
  lower: 'if(x < 0.5, -0.35, -0.4)',
  upper: `-0.1*exp(-(x^2 + y^2${dimension === 3 ? ' + z^2' : ''}))`,
});

const target = (dimension: number): string =>
  `-x*exp(-((x-0.5)^2 + (y-0.5)^2${dimension === 3 ? ' + (z-0.5)^2' : ''}))`;

function problemOf(dimension: number, level: number, controlCost: number, changes: object = {}): object {
  const boundary = [{ type: 'dirichlet', value: target(dimension) }];
  const domain = unitBox(dimension, 2 ** level);
  return { type: 'linear-quadratic', domain, boundary, target: target(dimension), controlCost, ...changes };
}

function run(problem: object, method: object, tolerance: number): ControlResult {
  const paper = { schur: 'stiffness', innerStart: 'zero', stiffnessPreconditioner: { type: 'direct' } };
  return controlled({
    problem,
    method: { type: 'all-at-once', ...paper, innerTolerance: tolerance, ...method },
    tolerance,
  });
}

const counts = (problem: object, method: object = {}): ControlResult[] =>
  [BPCG, 'minres'].map((solver) => run(problem, { solver, ...method }, 1e-6));
const firstSolve = (result: ControlResult): number => stepsOf(result)[0].innerIterations;
const isLarge = (dimension: number, level: number): boolean => dimension * level > 10;
const [LOOSE, TIGHT, COUNT] = [within({ share: 1e-4 }), within({ share: 1e-6 }), countWithin(1.3)];

type Unbounded = [
  dimension: number,
  level: number,
  paper: string,
  bpcg: number,
  minres: number,
  J: number,
  norm: number,
];
const UNBOUNDED: Unbounded[] = [
  [2, 4, '8, 12', 7, 10, 2.1851256e-3, 0.2780124],
  [2, 5, '8, 10', 8, 10, 2.2006625e-3, 0.2793247],
  [2, 6, '8, 12', 7, 10, 2.2045569e-3, 0.2796535],
  [2, 7, '9, 13', 7, 10, 2.2055311e-3, 0.2797357],
  [3, 2, '7, 9', 8, 11, 1.5303793e-3, 0.1607449],
  [3, 3, '7, 10', 8, 12, 1.7674114e-3, 0.1765672],
  [3, 4, '7, 10', 9, 12, 1.829748e-3, 0.1806798],
];

function unboundedRow([dimension, level, paper, bpcg, minres, J, norm]: Unbounded): Row {
  return {
    name: `${dimension}D, level ${level}: BPCG, MINRES; J and |u| at 1e-6, and at 1e-10`,
    paper,
    reference: [bpcg, minres, J, norm, J, norm],
    band: each(COUNT, COUNT, LOOSE, LOOSE, TIGHT, TIGHT),
    large: isLarge(dimension, level),
    measure() {
      const problem = problemOf(dimension, level, 1e-2);
      const results = counts(problem);
      const values = [results[0], run(problem, {}, 1e-10)].flatMap((result) => [
        result.objective!,
        controlNorm(result, dimension, false),
      ]);
      return [...results.map(firstSolve), ...values];
    },
  };
}

function multigridRow([dimension, level, paper, bpcg, minres]: Unbounded): Row {
  return {
    name: `${dimension}D, level ${level}, two V-cycles: BPCG, MINRES`,
    paper,
    reference: [bpcg, minres],
    band: COUNT,
    large: isLarge(dimension, level),
    measure: () =>
      counts(problemOf(dimension, level, 1e-2), { stiffnessPreconditioner: CYCLES }).map(firstSolve),
  };
}

type Bounded = [
  dimension: number,
  level: number,
  paper: string,
  solves: number,
  total: number,
  upper: number,
  lower: number,
  J: number,
  norm: number,
];
const BOUNDED: Bounded[] = [
  [2, 4, '3 (21)', 4, 28, 28, 69, 2.1969742e-3, 0.2502509],
  [2, 5, '3 (23)', 3, 22, 151, 259, 2.2139822e-3, 0.2508727],
  [2, 6, '4 (37)', 4, 28, 678, 1016, 2.2186999e-3, 0.251018],
  [2, 7, '4 (44)', 5, 35, 2949, 3989, 2.2201198e-3, 0.2510537],
  [3, 3, '2 (14)', 3, 26, 30, 40, 1.7680519e-3, 0.1727479],
  [3, 4, '2 (15)', 3, 27, 649, 267, 1.8310911e-3, 0.176551],
];

const ACTIVE_SET = { type: 'active-set', solver: BPCG, multiplierWeight: 1 };
const [SOLVES, SET] = [within({ distance: 1 }), within({ distance: 2 })];

function boundedRow([dimension, level, paper, solves, total, upper, lower, J, norm]: Bounded): Row {
  return {
    name: `${dimension}D, level ${level}, bounds: solves, BPCG steps in each, J; at 1e-10 the upper and lower set, J, |u|`,
    paper,
    reference: [solves, total / solves, J, upper, lower, J, norm],
    band: each(SOLVES, COUNT, LOOSE, SET, SET, TIGHT, TIGHT),
    large: isLarge(dimension, level),
    measure() {
      const problem = problemOf(dimension, level, 1e-2, { controlBounds: BOUNDS(dimension) });
      const [loose, tight] = [1e-6, 1e-10].map((tolerance) => run(problem, ACTIVE_SET, tolerance));
      const sets = stepsOf(tight).at(-1)!;
      return [
        loose.iterations,
        meanInner(stepsOf(loose)),
        loose.objective!,
        sets.upper,
        sets.lower,
        tight.objective!,
        controlNorm(tight, dimension, false),
      ];
    },
  };
}

const BOUNDARIES = {
  Dirichlet: {},
  mixed: { boundary: [{ type: 'dirichlet', on: ['left'], value: target(2) }] },
  pinned: { boundary: [{ type: 'neumann' }], fixed: { nodes: [0], values: target(2) } },
};

type Further = [
  dimension: number,
  level: number,
  cost: number,
  boundary: keyof typeof BOUNDARIES,
  bpcg: number,
  minres: number,
  J: number,
];
const FURTHER: Further[] = [
  [2, 5, 1e-4, 'Dirichlet', 13, 22, 1.6700668e-4],
  [2, 6, 1e-4, 'Dirichlet', 13, 22, 1.6725062e-4],
  [2, 5, 1e-6, 'Dirichlet', 44, 86, 2.2252664e-6],
  [2, 6, 1e-6, 'Dirichlet', 44, 86, 2.2321616e-6],
  [3, 3, 1e-4, 'Dirichlet', 13, 20, 2.2451001e-4],
  [3, 3, 1e-6, 'Dirichlet', 37, 70, 3.1358121e-6],
  [2, 5, 1e-2, 'mixed', 11, 15, 7.6750894e-3],
  [2, 5, 1e-2, 'pinned', 14, 23, 1.2720668e-2],
];

function furtherRow([dimension, level, cost, boundary, bpcg, minres, J]: Further): Row {
  return {
    name: `${dimension}D, level ${level}, beta ${cost.toExponential()}, ${boundary}: BPCG, MINRES; J at 1e-6, and at 1e-10`,
    reference: [bpcg, minres, J, J],
    band: each(COUNT, COUNT, LOOSE, TIGHT),
    large: isLarge(dimension, level) || cost < 1e-5,
    measure() {
      const problem = problemOf(dimension, level, cost, BOUNDARIES[boundary]);
      const results = counts(problem);
      return [...results.map(firstSolve), results[0].objective!, run(problem, {}, 1e-10).objective!];
    },
  };
}

const allActive: Row = {
  name: '2D, level 5, beta 1e-4, bounds: solves, the lower set, J',
  reference: [7, 961, 1.7485242e-3],
  band: each(SOLVES, SET, TIGHT),
  measure() {
    const result = run(problemOf(2, 5, 1e-4, { controlBounds: BOUNDS(2) }), ACTIVE_SET, 1e-10);
    return [result.iterations, stepsOf(result).at(-1)!.lower, result.objective!];
  },
};

export default {
  authors: 'Rees, Stoll and Wathen',
  title: 'All-at-once preconditioning in PDE-constrained optimization',
  setting:
    'Poisson control on the unit square or cube: Q1 elements, a consistent mass matrix, h = 2^-level, and beta = 1e-2 ' +
    'unless stated. Counts are those of a solve from zero to 1e-6, with 10 Chebyshev steps for M, and for K a ' +
    'factorisation or, where stated, two V-cycles.',
  rows: [
    ...UNBOUNDED.map(unboundedRow),
    ...UNBOUNDED.map(multigridRow),
    ...BOUNDED.map(boundedRow),
    ...FURTHER.map(furtherRow),
    allActive,
  ],
  // Under bounds the paper prints the steps of all solves together.
  align: ([first, second], { name }) => [
    first,
    name.includes('bounds') ? Number((second / first).toFixed(1)) : second,
  ],
  notReproduced: [
    "The paper's counts of active-set solves are one lower than the independent ones in four rows.",
    'Figure 3 has no numbers in the text. The rows with a smaller beta stand in for it.',
  ],
} satisfies Table;
