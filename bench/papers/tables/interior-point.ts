import type { ControlResult } from '../../../src/schema/control.js';
import { attemptControl } from '../control-requests.js';
import { type Band, type Row, type Table, within } from '../table.js';
import { controlNorm, each, meanInner, stepsOf, unitBox } from './control-rows.js';

type Name = 'A' | 'B' | 'C' | 'D';
type Rule = 'gap' | 'centrality';
type Counts = [steps: number, mean: number];

interface Case {
  name: Name;
  cells: number;
  cost: number;
  /** The upper bounds on the state and on the control. */
  y?: number;
  u?: number;
}

const FORMS = { P1: 'block-diagonal', P2: 'block-triangular', P3: 'reordered-triangular' };
type Form = keyof typeof FORMS;

const TIME = { timeStep: 0.04, steps: 25 };
const DIRECT = { type: 'direct' };
const EXACT = { matching: 'full', stiffnessPreconditioner: DIRECT, massPreconditioner: DIRECT };
const CYCLES = { type: 'amg', coarsening: 'classical', smoother: 'gauss-seidel', sweeps: 2, cycles: 2 };
const MULTIGRID = { matching: 'full', stiffnessPreconditioner: CYCLES, massPreconditioner: CYCLES };
const [STEPS, MEAN] = [within({ distance: 4 }), within({ distance: 3 })];
const WITH_MULTIGRID: Band = {
  text: 'at most 1.5 x reference + 3',
  holds: (ours, reference) => ours <= 1.5 * reference + 3,
};

const peak = (x: number): number => Math.exp(-64 * (x - 0.5) ** 2);
const wave = (x: number): number => Math.sin(Math.PI * x);

/** M times the target f(x) f(y), at the inner nodes. It keeps the constant out of J. */
function loadOf(f: (x: number) => number, cells: number): number[] {
  const h = 1 / cells;
  const line = Array.from(
    { length: cells + 1 },
    (_, i) => (h * (f((i - 1) * h) + 4 * f(i * h) + f((i + 1) * h))) / 6,
  );
  return line.flatMap((along) => line.map((across) => along * across));
}

function problemOf({ name, cells, cost, y, u }: Case): object {
  const own = {
    A: { controlBounds: { lower: 0, upper: u } },
    B: { stateBounds: { lower: -0.1, upper: y } },
    C: {
      coefficients: { diffusion: 0.01, wind: [-Math.SQRT1_2, Math.SQRT1_2], supg: false },
      stateBounds: { lower: 0, upper: y },
      controlBounds: { lower: -(u ?? 0), upper: u },
    },
    D: { type: 'time-dependent', ...TIME, controlBounds: { lower: 0, upper: u } },
  }[name];
  const targetLoad = loadOf(name === 'B' ? wave : peak, cells);
  return { type: 'linear-quadratic', domain: unitBox(2, cells), targetLoad, controlCost: cost, ...own };
}

/** Runs to the rule and no further, which leaves the optimality conditions short of the tolerance. */
function run(instance: Case, form: Form, stoppingRule: Rule, blocks: object = EXACT): ControlResult {
  const method = {
    type: 'interior-point',
    preconditioner: FORMS[form],
    ...blocks,
    stoppingRule,
    innerTolerance: 1e-8,
    side: 'left',
    centring: 0.1,
    firstIterate: 'midpoint',
    primalTolerance: 1e-6,
    dualTolerance: 1e-6,
    polish: false,
  };
  const result = attemptControl({ problem: problemOf(instance), method, tolerance: 1e-14 });
  if (result.diagnosis?.startsWith('The stopping rule is met')) return result;
  throw new Error(`${result.status}: ${result.diagnosis}`);
}

/** Of the Krylov solves: should they fail, the steps that are factorised instead must not lower it. */
const meanOf = (result: ControlResult): number =>
  meanInner(stepsOf(result).filter(({ innerIterations }) => innerIterations > 0));
const countsOf = (result: ControlResult): Counts => [result.iterations, meanOf(result)];

function sizeOfControl(result: ControlResult): number {
  if (Array.isArray(result.control)) return controlNorm(result, 2, false);
  const squares = (result.control as { columns: number[][] }).columns.map(
    (control) => controlNorm({ ...result, control }, 2, false) ** 2,
  );
  const total = squares.reduce((sum, square) => sum + square) - (squares[0] + squares.at(-1)!) / 2;
  return Math.sqrt(TIME.timeStep * total);
}

const label = ({ name, cells, cost }: Case): string =>
  `${name}, h = 1/${cells}, beta ${cost.toExponential()}`;
const isLarge = ({ name, cells }: Case): boolean => cells > (name === 'D' ? 0 : 16);

const A = (cells: number, cost: number, u: number): Case => ({ name: 'A', cells, cost, u });
const B = (cells: number, cost: number, y: number): Case => ({ name: 'B', cells, cost, y });
const C = (cost: number, y: number, u: number): Case => ({ name: 'C', cells: 32, cost, y, u });
const D = (cells: number, cost: number, u: number): Case => ({ name: 'D', cells, cost, u });

type Entry = [
  Case,
  J: number,
  norm: number,
  Form,
  paper: string | undefined,
  paperRule: Counts,
  gapRule?: Counts,
];
const ENTRIES: Entry[] = [
  [A(32, 1, 0.01), -1.0921775e-5, 0.004457292, 'P1', '11, 5.4', [7, 5.0], [15, 6.3]],
  [A(8, 1e-2, 1), -8.1677756e-4, 0.3617294, 'P1', '14, 6.3', [9, 9.2], [13, 10.1]],
  [A(32, 1e-2, 1), -8.8887847e-4, 0.3742332, 'P1', '18, 6.3', [9, 8.6], [15, 10.3]],
  [A(32, 1e-4, 20), -5.945751e-3, 3.900405, 'P1', '23, 8.8', [16, 13.4], [18, 13.1]],
  [A(32, 1e-6, 300), -7.732454e-3, 13.92772, 'P1', '24, 9.4', [17, 14.6], [20, 13.2]],
  [B(32, 1, 0.002), -3.0514469e-4, 0.02043701, 'P3', '14, 12.1', [15, 11.0], [17, 10.2]],
  [B(8, 1e-2, 0.175), -2.3439104e-2, 1.743241, 'P3', '9, 9.1', [9, 9.4], [11, 9.3]],
  [B(16, 1e-2, 0.175), -2.4660807e-2, 1.764551, 'P3', '10, 10.3', [10, 11.3], [12, 10.6]],
  [B(32, 1e-2, 0.175), -2.4974203e-2, 1.769515, 'P3', '11, 10.8', [10, 12.7], [13, 11.3]],
  [B(64, 1e-2, 0.175), -2.5052925e-2, 1.770657, 'P3', '12, 11.4', [11, 13.3]],
  [B(32, 1e-6, 1), -1.2455044e-1, 9.857833, 'P3', undefined, [10, 15.7], [12, 15.6]],
  [C(0.1, 0.2, 0.75), -4.1581719e-3, 0.1628945, 'P3', '17, 13.9', [13, 13.9], [19, 16.2]],
  [C(1e-3, 0.5, 3), -1.0501204e-2, 0.8008315, 'P3', '16, 14.7', [14, 14.6], [20, 16.6]],
  [C(1e-5, 0.75, 6), -1.1898354e-2, 1.191256, 'P3', '19, 14.9', [17, 17.6], [19, 17.6]],
  [D(8, 1e-2, 1), -7.470888e-4, 0.3464628, 'P1', '16, 9.7', [10, 11.4], [15, 13.4]],
  [D(16, 1e-2, 1), -7.9864905e-4, 0.3562859, 'P1', '21, 10.3', [10, 10.2], [16, 12.9]],
  [D(8, 1e-4, 30), -4.8831124e-3, 3.44431, 'P1', undefined, [16, 20.8], [18, 23.3]],
];

function entryRows([instance, J, norm, form, paper, paperRule, gapRule]: Entry): Row[] {
  const [name, large] = [`${label(instance)}, ${form}`, isLarge(instance)];
  return [
    {
      name: `${name}, gap rule: J, |u|${gapRule ? ', steps, mean' : ''}`,
      reference: [J, norm, ...(gapRule ?? [])],
      band: each(within({ share: 2e-6 }), within({ share: 1e-3 }), ...(gapRule ? [STEPS, MEAN] : [])),
      large,
      measure() {
        const result = run(instance, form, 'gap');
        return [result.objective!, sizeOfControl(result), ...(gapRule ? countsOf(result) : [])];
      },
    },
    {
      name: `${name}, the paper's rule: steps, mean`,
      paper,
      reference: paperRule,
      band: each(STEPS, MEAN),
      large,
      measure: () => countsOf(run(instance, form, 'centrality')),
    },
  ];
}

function multigridRow([instance, , , form, paper, paperRule]: Entry): Row {
  return {
    name: `${label(instance)}, ${form} with AMG, the paper's rule: steps, mean`,
    paper,
    reference: paperRule,
    band: each(STEPS, WITH_MULTIGRID),
    // The hardest case for multigrid is a test at any size.
    large: isLarge(instance) && !(instance.name === 'C' && instance.cost === 1e-5),
    measure: () => countsOf(run(instance, form, 'centrality', MULTIGRID)),
  };
}

function meansRow(
  name: string,
  cases: Case[],
  form: Form,
  reference: number[],
  paper?: string,
  blocks?: object,
): Row {
  return {
    name: `${name}, ${form}, the paper's rule: means`,
    paper,
    reference,
    band: MEAN,
    large: true,
    measure: () => cases.map((instance) => meanOf(run(instance, form, 'centrality', blocks))),
  };
}

const casesWhere = (holds: (instance: Case) => boolean): Case[] =>
  ENTRIES.map(([instance]) => instance).filter(holds);
const MESHES = casesWhere(({ name, cost }) => name === 'B' && cost === 1e-2);

export default {
  authors: 'Pearson and Gondzio',
  title:
    'Fast interior point solution of quadratic programming problems arising from PDE-constrained optimization',
  setting:
    'Q1 elements on the unit square with a consistent mass matrix. A bounds the control of the Poisson equation, B its ' +
    'state, C both under convection, and D the control of the heat equation over 25 steps. Counts are Newton steps, with ' +
    'sigma = 0.1 from the midpoint, and the mean of their Krylov steps to 1e-8. Blocks are factorised unless AMG is named: ' +
    'that is two classical V-cycles with two Gauss-Seidel sweeps. J lacks its constant.',
  rows: [
    ...ENTRIES.flatMap(entryRows),
    ...ENTRIES.map(multigridRow),
    meansRow('B, h = 1/8 to 1/64', MESHES, 'P2', [9.1, 11.2, 12.0, 12.8], '10.2 12.9 13.3 13.6'),
    meansRow('B, h = 1/8 to 1/64', MESHES, 'P1', [16.6, 19.3, 21.4, 22.6], '11.8 14.5 14.1 14.8'),
    meansRow(
      'A, h = 1/32, beta 1 to 1e-6, diagonal leading blocks',
      casesWhere(({ name, cells }) => name === 'A' && cells === 32),
      'P1',
      [13.7, 21.6, 36.2, 36.5],
      '16.3 19.5 24.7 25.8',
      { ...EXACT, massPreconditioner: { type: 'jacobi' } },
    ),
    meansRow(
      'C',
      casesWhere(({ name }) => name === 'C'),
      'P2',
      [12.8, 13.9, 16.7],
      '44.1 45.6 69.3',
    ),
    meansRow(
      'D',
      casesWhere(({ name }) => name === 'D'),
      'P3',
      [7.5, 6.9, 11.1],
    ),
  ],
  notReproduced: [
    'The paper gives no first iterate, and its Newton steps on A, C and D are 2 to 11 more than the independent ones.',
    'Its counts for P1 are lower, and fit a Krylov tolerance of 1e-6 better than the 1e-8 of its text.',
    'P2 does not decline on C when the blocks are factorised.',
    'For D the paper gives neither target nor initial state: ours are the peak of A, and 0.',
  ],
} satisfies Table;
