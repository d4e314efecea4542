import { sourcesOf } from '../../../src/compute/in-process.js';
import { loadVectors } from '../../../src/plan/loader.js';
import type { ControlResult } from '../../../src/schema/control.js';
import { validate } from '../../../src/schema/validate.js';
import { Vectors } from '../../../src/schema/vector.js';
import { attemptControl, controlled } from '../control-requests.js';
import { type Band, type Row, type Table, within } from '../table.js';
import { each } from './control-rows.js';
import { krylovCounts, type Reactor, reactorPart, reactorProblem } from './reactors.js';

interface Case {
  name: string;
  reactor: Reactor;
  method?: object;
  /** The objective and the norm of the control. */
  optimum: number[];
  tolerance: number;
  /** Of BiCG in each SQP step. */
  counts: number[];
  paper?: string;
}

const CASES: Case[] = [
  { name: 'h 1/2', reactor: {}, optimum: [1.4352718, 3.280061], tolerance: 1e-4, counts: [11, 11, 11] },
  {
    name: 'h 1/4',
    reactor: { n: 4 },
    optimum: [1.4399826, 2.540107],
    tolerance: 1e-4,
    counts: [15, 14, 14],
    paper: '19, 20, 20',
  },
  {
    name: 'h 1/8',
    reactor: { n: 8 },
    optimum: [1.4392, 2.037],
    tolerance: 1e-4,
    counts: [20, 20, 20],
    paper: '27, 30, 33',
  },
  {
    name: 'h 1/2, cost 1e-5',
    reactor: { controlCost: 1e-5 },
    optimum: [1.4293912, 3.651679],
    tolerance: 1e-4,
    counts: [10, 12, 12],
  },
  {
    name: 'h 1/4, cost 1e-5',
    reactor: { n: 4, controlCost: 1e-5 },
    optimum: [1.436293, 2.962523],
    tolerance: 1e-4,
    counts: [16, 16, 16],
    paper: '23, 25, 25',
  },
  {
    name: 'diffusion 100',
    reactor: { diffusion: 100 },
    optimum: [1.4932955, 2.003011],
    tolerance: 1e-6,
    counts: [18, 19, 19],
    paper: '16, 22 (finer mesh)',
  },
  {
    name: 'diffusion 0.1',
    reactor: { diffusion: 0.1 },
    optimum: [1.4550445, 2.078388],
    tolerance: 1e-6,
    counts: [11, 13, 12],
    paper: '18, 20, 19 (finer mesh)',
  },
  {
    name: 'reaction 0.75',
    reactor: { reaction: 0.75 },
    optimum: [1.2683015, 4.113753],
    tolerance: 1e-6,
    counts: [15, 16, 17, 17],
    paper: '24, 36, 72 (finer mesh)',
  },
  {
    name: 'reaction 1.75, Gauss-Newton',
    reactor: { reaction: 1.75 },
    method: { hessian: 'gauss-newton' },
    optimum: [1.0169209, 5.037609],
    tolerance: 1e-6,
    counts: Array<number>(7).fill(14.5),
    paper: '22, 26, 26, 26 (finer mesh)',
  },
  {
    name: 'v starts at 0',
    reactor: { initialV: 0 },
    optimum: [8.1251958e-3, 3.06735],
    tolerance: 1e-6,
    counts: [15, 15],
  },
];

const BOUNDED: Reactor = { target: 'wave', upper: 0.5 };
const PENALTIES = [
  { penalty: 1e-2, optimum: [1.4637858, 1.409099], violation: 5.613e-5, counts: [19, 22], paper: '32-36' },
  { penalty: 1e-4, optimum: [1.4637859, 1.409072], violation: 5.615e-7, counts: [16, 19], paper: '25-27' },
  { penalty: 1e-6, optimum: [1.4637859, 1.409072], violation: 5.615e-9, counts: [11, 19], paper: '21-22' },
];

const VARIANTS: [name: string, method: object, counts: number[]][] = [
  ['S2', {}, [13, 13]],
  ['S3', { schur: 'nonsymmetric' }, [16, 13]],
  ['block diagonal S2', { form: 'diagonal' }, [25, 25]],
  ['S1', { schur: 'stiffness' }, [70, 204]],
];

const EXACT = { blockSolver: 'coupled', sharing: 0 };
const MULTIGRID = { blockPreconditioner: { type: 'amg' } };
const NEAR = within({ distance: 3 });
const WITH_MULTIGRID: Band = {
  text: 'at most 1.5 x reference + 3',
  holds: (ours, reference) => ours <= 1.5 * reference + 3,
};

/** The first figure is the number of SQP steps. */
const stepsThen = (band: Band): Band => ({
  text: `±1; ${band.text}`,
  holds: (ours, reference, index) => (index === 0 ? within({ distance: 1 }) : band).holds(ours, reference, 0),
});

function optimumOf(reactor: Reactor, { objective, control }: ControlResult): number[] {
  const part = validate(Vectors, reactorPart(reactor, 'surface-mass'));
  const { data: masses } = loadVectors(part, 'surfaceMass', sourcesOf({}));
  const { columns } = control as { columns: number[][] };
  const squares = columns.flat().reduce((sum, value, k) => sum + masses[k % masses.length] * value ** 2, 0);
  return [objective!, Math.sqrt(squares / columns.length)];
}

/** The counts of the paper's own loop, which must have ended by its test on the step. */
function paperCounts(reactor: Reactor, innerTolerance: number, options: object): number[][] {
  const stepTolerance = 1e-4;
  const method = {
    type: 'sqp',
    solver: 'bicg',
    safeguard: false,
    innerStart: 'zero',
    innerTolerance,
    stepTolerance,
    ...options,
  };
  const result = attemptControl({ problem: reactorProblem(reactor), method });
  const { change } = (result.details!.steps as { change: number }[]).at(-1)!;
  if (result.status !== 'converged' && change > stepTolerance)
    throw new Error(`${result.status}: ${result.diagnosis}`);
  return krylovCounts(result);
}

function caseRows({ name, reactor, method, optimum, tolerance, counts, paper }: Case): Row[] {
  const large = reactor.n !== undefined;
  const isFinest = reactor.n === 8;
  const countRow = (label: string, options: object, band: Band, isLarge: boolean): Row => ({
    name: `${name}: SQP steps, and BiCG counts with ${label}`,
    paper,
    reference: [counts.length, ...counts],
    band: stepsThen(band),
    large: isLarge,
    measure() {
      const ours = paperCounts(reactor, tolerance, { ...method, ...options }).flat();
      // With a step more or fewer, the last count stands against the last of the reference.
      return [ours.length, ...counts.map((_, k) => (k === counts.length - 1 ? ours.at(-1)! : ours[k]))];
    },
  });
  return [
    {
      name: `${name}: objective and norm of the control`,
      reference: optimum,
      band: isFinest ? within({ share: 1e-3 }) : each(within({ share: 1e-6 }), within({ share: 1e-5 })),
      large,
      measure: () =>
        optimumOf(
          reactor,
          controlled({ problem: reactorProblem(reactor), method: { type: 'sqp', ...method } }),
        ),
    },
    isFinest
      ? {
          ...countRow(
            'one Uzawa step and factors',
            { blockPreconditioner: { type: 'direct' }, sharing: 0 },
            NEAR,
            true,
          ),
          miss: 'The first SQP step needs fewer BiCG steps than its band allows.',
        }
      : countRow('exact blocks', EXACT, NEAR, large || method !== undefined),
    countRow('multigrid', MULTIGRID, WITH_MULTIGRID, name !== CASES[0].name),
  ];
}

function penaltyRows({ penalty, optimum, violation, counts, paper }: (typeof PENALTIES)[number]): Row[] {
  const name = `wave, bound 0.5, penalty ${penalty.toExponential()}`;
  const countRow = (label: string, options: object, band: Band): Row => ({
    name: `${name}: active-set solves in each SQP step, and the fewest and most BiCG steps with ${label}`,
    paper: `${paper} (finer mesh)`,
    reference: [4, 2, 1, ...counts],
    band: each(within({}), within({}), within({}), band, band),
    large: true,
    measure() {
      const steps = paperCounts(BOUNDED, 1e-9, { penalty, ...options });
      return [...steps.map(({ length }) => length), Math.min(...steps.flat()), Math.max(...steps.flat())];
    },
  });
  return [
    {
      name: `${name}: objective, norm of the control, active controls and violation`,
      reference: [...optimum, 205, violation],
      band: each(within({ share: 1e-6 }), within({ share: 1e-5 }), within({}), within({ share: 1e-3 })),
      measure() {
        const result = controlled({ problem: reactorProblem(BOUNDED), method: { type: 'sqp', penalty } });
        const { active } = (result.details!.steps as { active: number }[]).at(-1)!;
        return [...optimumOf(BOUNDED, result), active, result.boundViolation!];
      },
    },
    countRow('exact blocks', EXACT, NEAR),
    countRow('multigrid', MULTIGRID, WITH_MULTIGRID),
  ];
}

const variantRows = VARIANTS.map(([name, method, reference]): Row => ({
  name: `${name}: GMRES count in the last SQP step, at cost 1e-3 and 1e-5`,
  reference,
  band: name === 'S1' ? within({ share: 0.2 }) : NEAR,
  large: name === 'S1',
  measure: () =>
    [1e-3, 1e-5].map((controlCost) =>
      paperCounts({ controlCost }, 1e-6, { solver: 'gmres', ...EXACT, ...method })
        .flat()
        .at(-1)!,
    ),
}));

export default {
  authors: 'J. W. Pearson and M. Stoll',
  title: 'Fast iterative solution of reaction-diffusion control problems arising from chemical processes',
  setting:
    'The gallery’s L-shape, controlled on its whole boundary, over 20 steps up to t = 1. Unless a row says otherwise: ' +
    'h = 1/2, the box target, cost 1e-3, reaction 0.15, and diffusion, decay and weights 1. The initial values u = 0 and ' +
    'v = 1, and the bound 0.5, are stand-ins: the paper states no initial values, and with these its bound is never ' +
    'reached. Optima come from the default options. Counts come from the paper’s loop: whole steps until one is below ' +
    '1e-4, and Krylov solves from zero to 1e-4 (the rows named by h), 1e-9 (bounds) or 1e-6.',
  rows: [...CASES.flatMap(caseRows), ...PENALTIES.flatMap(penaltyRows), ...variantRows],
  align: (printed) => [printed.length, ...printed],
  notReproduced: [
    'The paper’s own counts: it gives no initial values, no objective values, and for one table no penalty.',
    'The counts on the cylindrical shell, whose mesh the paper does not specify. The gallery has one of ours.',
  ],
} satisfies Table;
