import type { ControlResult } from '../../../src/schema/control.js';
import { attemptControl, controlled } from '../control-requests.js';
import { atMost, type Band, type Row, type Table, within } from '../table.js';
import { controlNorm, countWithin, each, meanInner, stepsOf, sumOf, unitBox } from './control-rows.js';

/** A problem, and the factor by which its J and its Newton residual fall short of the paper's. */
interface Case {
  problem: object;
  volume: number;
}

const TARGET = 'exp(2*x)/6*sin(2*pi*x)*sin(2*pi*y)';
const COMMON = { type: 'linear-quadratic', lumpMass: true, target: TARGET };

/** Linear elements with a lumped mass matrix on a grid are the finite differences, times h^dimension. */
function poisson(dimension: number, level: number, controlCost: number, sparsityCost = 1e-4): Case {
  const cells = 2 ** level + 1;
  const domain = { ...unitBox(dimension, cells), element: dimension === 2 ? 'triangle' : 'tetrahedron' };
  const target = dimension === 2 ? TARGET : `${TARGET}*sin(2*pi*z)`;
  const problem = {
    ...COMMON,
    domain,
    target,
    controlCost,
    sparsityCost,
    controlBounds: { lower: -30, upper: 30 },
  };
  return { problem, volume: cells ** -dimension };
}

function convection(level: number, diffusion: number, controlCost: number): Case {
  const coefficients = { diffusion, wind: ['2*y*(1 - x^2)', '-2*x*(1 - y^2)'] };
  const limits = { sparsityCost: 1e-2, controlBounds: { lower: -20, upper: 20 } };
  return {
    problem: { ...COMMON, domain: unitBox(2, 2 ** level), coefficients, controlCost, ...limits },
    volume: 1,
  };
}

/** The paper stops on its own residual, which may be before the optimality conditions hold to the tolerance. */
function run({ problem, volume }: Case, options: object = {}): ControlResult {
  const method = {
    type: 'semismooth-newton',
    absoluteTolerance: 1e-6 * volume,
    stiffnessPreconditioner: { type: 'direct' },
    ...options,
  };
  const result = attemptControl({ problem, method, tolerance: 1e-13, maxIterations: 100 });
  if (stepsOf(result).at(-1)!.residualNorm <= method.absoluteTolerance) return result;
  throw new Error(`${result.status}: ${result.diagnosis}`);
}

const [VALUE, ZEROS, COUNT] = [within({ share: 1e-6 }), within({ distance: 2 }), countWithin(1.6)];
const MINRES = { preconditioner: 'block-diagonal' };
const zerosOf = ({ details }: ControlResult): number => details!.zeros as number;
const inner = (result: ControlResult): number => meanInner(stepsOf(result));

function bandsFor(steps: number): Band[] {
  const newton =
    steps > 15
      ? [within({ share: 0.25 }), within({ share: 0.25 })]
      : [within({ distance: 1 }), within({ distance: 2 })];
  return [...newton, ZEROS, COUNT, COUNT, VALUE, VALUE];
}

function figures(subject: Case, result: ControlResult, options: object = {}): number[] {
  const backtracks = sumOf(stepsOf(result), 'backtracks');
  const minres = inner(run(subject, { ...options, ...MINRES }));
  return [
    result.iterations,
    backtracks,
    zerosOf(result),
    inner(result),
    minres,
    result.objective! / subject.volume,
  ];
}

/** Steps, backtracks, zeros, GMRES, MINRES, J and |u|. */
const POISSON: [dimension: number, level: number, cost: number, reference: number[], paper?: string][] = [
  [2, 7, 1e-2, [2, 0, 588, 8, 17, 691.71232, 47.05266], '2, 0, 3.5%, 11.0, 24.0'],
  [2, 7, 1e-4, [5, 0, 1422, 14.6, 31.4, 296.59762, 1720.256], '5, 0, 8.6%, 16.0, 35.6'],
  [2, 7, 1e-6, [11, 9, 5840, 24.5, 57.1, 76.183882, 2714.085], '11, 9, 35.6%, 26.7, 65.2'],
  [3, 4, 1e-2, [2, 0, 304, 7.5, 15, 103.05872, 11.81384], '2, 0, 7.4%, 10.0, 20.0'],
  [3, 4, 1e-4, [4, 0, 312, 13.8, 28.2, 63.791532, 668.8544], '4, 0, 7.6%, 14.7, 32.7'],
  [3, 4, 1e-6, [8, 5, 1584, 19.9, 46.5, 20.637888, 1352.205], '8, 5, 38.6%, 23.2, 53.5'],
  [2, 5, 1e-2, [2, 0, 10, 7.5, 17, 45.261497, 12.07068]],
  [2, 5, 1e-4, [4, 0, 62, 14.2, 30.5, 19.3414, 439.9662]],
  [2, 5, 1e-6, [13, 11, 344, 21.5, 49.5, 4.9479505, 689.6789]],
  [2, 6, 1e-6, [8, 5, 1426, 23.5, 54.9, 19.304629, 1364.804]],
];

const FIGURES = 'steps, backtracks, zeros, GMRES, MINRES, J';

const poissonRows = (formulation: string): Row[] =>
  POISSON.map(([dimension, level, cost, reference, paper]) => ({
    name: `Poisson ${dimension}D, level ${level}, alpha ${cost.toExponential()}, ${formulation}: ${FIGURES}, |u|`,
    paper: formulation === 'reduced' ? paper : undefined,
    reference,
    band: each(...bandsFor(reference[0])),
    large: dimension * level > 10 || (cost < 1e-5 && formulation === 'augmented'),
    measure() {
      const subject = poisson(dimension, level, cost);
      const result = run(subject, { formulation });
      return [
        ...figures(subject, result, { formulation }),
        controlNorm(result, dimension, true) / Math.sqrt(subject.volume),
      ];
    },
  }));

const SPARSITY = [
  [0, 0, 18.258606],
  [1e-3, 414, 27.212371],
  [1e-2, 1022, 46.005183],
  [1e-1, 1024, 46.005202],
];

const sparsityRows = SPARSITY.map(([sparsityCost, zeros, J]): Row => ({
  name: `Poisson 2D, level 5, alpha 1e-4, beta ${sparsityCost}: zeros, J`,
  reference: [zeros, J],
  band: each(ZEROS, VALUE),
  measure() {
    const { problem, volume } = poisson(2, 5, 1e-4, sparsityCost);
    const result = controlled({ problem, method: { type: 'semismooth-newton', formulation: 'reduced' } });
    return [zerosOf(result), result.objective! / volume];
  },
}));

const CONVECTION: [level: number, diffusion: number, cost: number, reference: number[]][] = [
  [5, 0.1, 1e-1, [2, 0, 282, 13, 27, 0.039613708]],
  [5, 0.1, 1e-3, [7, 3, 642, 20.1, 45.6, 0.017715476]],
  [6, 0.1, 1e-3, [9, 4, 2695, 21.1, 49, 0.017702464]],
  [5, 0.1, 1e-5, [32, 99, 844, 25.8, 64.1, 0.014130517]],
  [5, 0.01, 1e-3, [17, 24, 608, 30.6, 71.1, 0.011189915]],
];

const convectionRows = CONVECTION.map(([level, diffusion, cost, reference]): Row => ({
  name: `Convection, level ${level}, eps ${diffusion}, alpha ${cost.toExponential()}: ${FIGURES}`,
  reference,
  band: each(...bandsFor(reference[0])),
  large: level > 5 || reference[0] > 15,
  measure() {
    const subject = convection(level, diffusion, cost);
    return figures(subject, run(subject));
  },
}));

const FORCING = [
  [1e-1, 9 * 5.9],
  [1e-2, 7 * 7.3],
  [1e-4, 7 * 10.6],
];

const forcingRows = FORCING.map(([innerTolerance, total]): Row => ({
  name: `Convection, level 5, eps 0.1, alpha 1e-3, adaptive forcing from ${innerTolerance}: the share of inner steps, J`,
  reference: [total / (7 * 20.1), 0.017715476],
  band: each(atMost(0.7), VALUE),
  measure() {
    const subject = convection(5, 0.1, 1e-3);
    const adaptive = run(subject, { forcing: 'eisenstat-walker', innerTolerance });
    return [adaptive.innerIterations / run(subject).innerIterations, adaptive.objective!];
  },
}));

export default {
  authors: 'Porcelli, Simoncini and Stoll',
  title: 'Preconditioning PDE-constrained optimization with L1-sparsity and control constraints',
  setting:
    'Bounded, sparse control on the unit square or cube, with the L2 cost alpha and the L1 cost beta: Poisson by finite ' +
    'differences with 2^level points a side, and convection-diffusion by Q1 elements with SUPG. Inner counts are means ' +
    'for a Newton step, to 1e-10 with exact factors.',
  rows: [
    ...poissonRows('reduced'),
    ...poissonRows('augmented'),
    ...sparsityRows,
    ...convectionRows,
    ...forcingRows,
  ],
  notReproduced: [
    'Tables 5.4 and 5.5: the paper omits their domain, target, boundary data and SUPG parameter. The convection rows stand in for them.',
  ],
} satisfies Table;
