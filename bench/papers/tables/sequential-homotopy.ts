import { control } from '../../../src/compute/control/control.js';
import { computeInProcess } from '../../../src/compute/in-process.js';
import { sparsityPattern } from '../../../src/numerics/fem/assembly.js';
import { boxMesh } from '../../../src/numerics/fem/box.js';
import { ELEMENTS } from '../../../src/numerics/fem/element.js';
import { massMatrix } from '../../../src/numerics/fem/forms.js';
import { ControlRequest, type ControlResult } from '../../../src/schema/control.js';
import { atMost, type Row, type Table, within } from '../table.js';
import { each } from './control-rows.js';
import { meanKrylov, quasilinearBenchmark } from './quasilinear.js';

interface Case {
  dimension: number;
  cells: number;
  changes?: Record<string, number>;
  /** The objective, the largest state and the norm of the control. */
  optimum: number[];
  /** For each inner solver its trials, and the mean Krylov count if it has one. */
  counts: Record<string, number[]>;
}

const FREE = 'decomposition-free';

const CASES: Case[] = [
  {
    dimension: 2,
    cells: 16,
    optimum: [9.708453e-3, 0.401593, 38.53555],
    counts: {
      direct: [60],
      basic: [60, 42.4],
      matching: [60, 50.6],
      [FREE]: [60, 50.8],
      triangular: [84, 27.4],
    },
  },
  {
    dimension: 2,
    cells: 32,
    optimum: [1.0449075e-2, 0.3970377, 38.64071],
    counts: { direct: [68], [FREE]: [69, 67.6], triangular: [78, 41.6] },
  },
  { dimension: 2, cells: 64, optimum: [1.071876e-2, 0.3953902, 38.7057], counts: { [FREE]: [77, 73.2] } },
  {
    dimension: 2,
    cells: 16,
    changes: { controlCost: 1e-4 },
    optimum: [2.4620242e-2, 0.298173, 10.56901],
    counts: { direct: [26], [FREE]: [26, 33.3] },
  },
  {
    dimension: 2,
    cells: 16,
    changes: { controlCost: 1e-2 },
    optimum: [5.0341039e-2, 0.1419174, 0.9804101],
    counts: { direct: [19], [FREE]: [20, 24.4] },
  },
  {
    dimension: 2,
    cells: 16,
    changes: { diffusion: 0.1, nonlinearity: 10 },
    optimum: [6.9527618e-4, 0.6205314, 21.4059],
    counts: { direct: [34], [FREE]: [34, 50.7] },
  },
  {
    dimension: 2,
    cells: 16,
    changes: { diffusion: 1, nonlinearity: 0 },
    optimum: [5.034201e-5, 0.7140336, 8.756602],
    counts: { direct: [52], [FREE]: [19, 52.8] },
  },
  {
    dimension: 3,
    cells: 8,
    optimum: [3.2136956e-3, 0.420976, 32.99199],
    counts: { direct: [40], [FREE]: [40, 46.3], triangular: [40, 25.5] },
  },
  { dimension: 3, cells: 12, optimum: [3.7641553e-3, 0.4153329, 33.93009], counts: { [FREE]: [43, 61.6] } },
];

function solved(
  { dimension, cells, changes }: Case,
  innerSolver: string,
  firstSchur?: string,
): ControlResult {
  const result = computeInProcess(control, ControlRequest, {
    problem: quasilinearBenchmark(dimension, cells, changes),
    method: { type: 'sequential-homotopy', innerSolver, firstSchur },
  });
  if (result.status === 'converged') return result;
  throw new Error(`${result.status}: ${result.diagnosis}`);
}

function normOf(q: number[], { dimension, cells }: Case): number {
  const element = dimension === 2 ? ELEMENTS.triangle : ELEMENTS.tetrahedron;
  const mesh = boxMesh({ element, cells: Array<number>(dimension).fill(cells) });
  const { indptr, indices, data } = massMatrix(sparsityPattern(mesh));
  let square = 0;
  for (let i = 0; i < q.length; i++)
    for (let k = indptr[i]; k < indptr[i + 1]; k++) square += q[i] * data[k] * q[indices[k]];
  return Math.sqrt(square);
}

function rowsOf(given: Case): Row[] {
  const { dimension, cells, changes = {}, optimum, counts } = given;
  const setting = [
    `${dimension}D`,
    `N = ${cells}`,
    ...Object.entries(changes).map((change) => change.join(' ')),
  ];
  return Object.entries(counts).map(([innerSolver, count]) => ({
    name: `${setting.join(', ')}: ${innerSolver}`,
    reference: [...optimum, ...count],
    band: each(
      ...[1e-6, 1e-5, 1e-5].map((share) => within({ share })),
      ...count.map((figure, k) => atMost(Math.floor([2, 1.5][k] * figure))),
    ),
    large: cells !== 16 || innerSolver !== 'direct',
    measure() {
      const result = solved(given, innerSolver);
      const highest = Math.max(...(result.state as number[]));
      const work = [result.iterations, meanKrylov(result)].slice(0, count.length);
      return [result.objective!, highest, normOf(result.control as number[], given), ...work];
    },
  }));
}

const withPaperSchur: Row = {
  name: '2D, N = 16, the paper’s first Schur approximation: the mean Krylov count of basic and of matching',
  reference: [42.4, 50.6],
  band: within({ share: 0.15 }),
  large: true,
  measure: () =>
    ['basic', 'matching'].map((innerSolver) => meanKrylov(solved(CASES[0], innerSolver, 'diagonal'))),
};

const atBounds: Row = {
  name: '2D, N = 16: controls at the upper and at the lower bound',
  reference: [181, 16],
  band: within({}),
  large: true,
  measure() {
    const q = solved(CASES[0], 'direct').control as number[];
    const offset = (i: number): number => (i / 16 - 0.5) ** 2;
    const upper = (node: number): number =>
      Math.min(50, 800 * Math.max(offset(node % 17), offset(Math.floor(node / 17))));
    return [
      q.filter((value, node) => value === upper(node)).length,
      q.filter((value) => value === -50).length,
    ];
  },
};

export default {
  authors: 'Pearson and Potschka',
  title: 'Double saddle-point preconditioning for Krylov methods in the inexact sequential homotopy method',
  setting:
    'Stand-in data, not the paper’s: the target 0.75 prod 4 x (1 - x) on the unit square or cube, and controls from -50 ' +
    'to 50, in 2D at most 800 max (x - 1/2)^2. Unless named, diffusion is 0.01, nonlinearity 100 and controlCost 1e-6. ' +
    'From zero: the objective, the largest state, the L2 norm of the control, the trials, and their mean Krylov count. ' +
    'The reference has the paper’s first Schur approximation; [ours](../nonlinear-control.md#trials) takes fewer steps.',
  rows: [...CASES.flatMap(rowsOf), withPaperSchur, atBounds],
  notReproduced: [
    'The paper leaves its target, 2D bounds and controller constants to an earlier article and gives no objective, so the references are those of an independent computation.',
  ],
} satisfies Table;
