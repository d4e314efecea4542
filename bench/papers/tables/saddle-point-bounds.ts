import { times } from '../../../src/numerics/gallery/saddle-point.js';
import { RandomStream } from '../../../src/numerics/random.js';
import type { SpectralBounds } from '../../../src/numerics/saddle-point/bounds.js';
import { gallery } from '../requests.js';
import { atMost, type Row, type Table, within } from '../table.js';
import {
  analysed,
  byMinres,
  byPreconditionedNorm,
  chain,
  direct,
  partOf,
  solveWith,
  withMatrix,
} from './saddle-point-parts.js';

const ends = ({ negative, positive }: SpectralBounds): number[] => [...negative, ...positive];
const repeated = <T>(count: number, make: (k: number) => T): T[] =>
  Array.from({ length: count }, (_, k) => make(k));
const numbers = (text: string): number[] => text.split(' ').map(Number);
const fiveDecimals = within({ distance: 1e-5 });

function intervalRow(name: string, saddlePoint: object, reference: string, paper?: string): Row {
  return {
    name,
    paper,
    reference: numbers(reference),
    band: within({ distance: 1e-6 }),
    measure: () => ends(analysed({ saddlePoint }).bounds),
  };
}

function biot(leading: string, reference: string, paper: string): Row {
  const diagonal = [leading, '5e-4 0.889', '0.9976 1.0001'].map(numbers);
  const intervals = { diagonal, coupling: ['2e-4 0.779', '3e-5 0.0023'].map(numbers) };
  return intervalRow(
    `Biot, E_0 = [${diagonal[0].join(', ')}]`,
    { intervals, largerLastBlock: true },
    reference,
    paper,
  );
}

function uniform(interval: number[], N: number, reference: string): Row {
  const intervals = {
    diagonal: [interval, ...repeated(N, () => [0, 0])],
    coupling: repeated(N, () => interval),
  };
  return intervalRow(`uniform [${interval.join(', ')}], N = ${N}`, { intervals }, reference);
}

interface System {
  name: string;
  matrix: object;
  blocks: object[];
  large: boolean;
}

const banded = (N: number, n: number): System => ({
  name: `Chain(${N}, ${n})`,
  matrix: gallery('saddle-point-chain', { n, blocks: N + 1 }),
  blocks: repeated(N + 1, () => ({ type: 'jacobi' })),
  large: n > 60,
});

function grid(n: number, type: string): System {
  const matrix = gallery('poroelastic', { n });
  const schur = ['pressure-schur', 'flux-schur'].map((part) => ({ ...direct, matrix: partOf(matrix, part) }));
  return { name: `Grid(${n}), ${type}`, matrix, blocks: [{ type }, ...schur], large: n > 8 };
}

function analysis({ matrix, blocks }: System, options: object = {}): ReturnType<typeof analysed> {
  const saddlePoint = { tolerance: 1e-10, eigensolver: 'dense', largerLastBlock: false, ...options };
  return analysed({
    matrix,
    preconditioner: { type: 'saddle-point', blocks },
    saddlePoint,
    lanczosSteps: 300,
  });
}

function steps({ matrix, blocks }: System): number {
  const rhs = withMatrix(matrix, (A) => times(A, new Float64Array(A.rows).fill(1)));
  return byMinres(matrix, { form: 'diagonal', blocks }, byPreconditionedNorm, { rhs }).iterations;
}

function matrixRows(system: System, bounds: string, spectrum: string, count: number, ceiling: number): Row[] {
  const { name, large } = system;
  const figures = (eigensolver: string): number[] => {
    const found = analysis(system, { eigensolver });
    return [...ends(found.bounds), ...ends(found.spectrum!), found.stepCeiling!];
  };
  const reference = [...numbers(bounds), ...numbers(spectrum), ceiling];
  return [
    {
      name: `${name}: bounds, spectrum and ceiling, dense`,
      reference,
      band: fiveDecimals,
      large,
      measure: () => figures('dense'),
    },
    {
      name: `${name}: the same by Lanczos`,
      reference,
      band: within({ share: 0.02 }),
      large: name !== 'Chain(2, 60)',
      measure: () => figures('lanczos'),
    },
    {
      name: `${name}: steps`,
      reference: [count],
      band: within({ share: 0.1 }),
      measure: () => [steps(system)],
    },
  ];
}

function largestCornerGap(): number[] {
  const stream = new RandomStream(425);
  const interval = (): number[] => repeated(2, () => 2 * stream.uniform()).sort((a, b) => a - b);
  const gaps = repeated(425, (trial) => {
    const N = 1 + (trial % 4);
    const intervals = { diagonal: repeated(N + 1, interval), coupling: repeated(N, interval) };
    const { bounds, cornerBounds } = analysed({ saddlePoint: { intervals, corners: true } });
    return Math.max(...ends(bounds).map((end, k) => Math.abs(end - ends(cornerBounds!)[k])));
  });
  return [Math.max(...gaps)];
}

/** How far any eigenvalue of this many random systems, with sizes in any order, lies outside its bounds. */
function largestViolation(count: number): number[] {
  const stream = new RandomStream(1000);
  const violations = repeated(count, (trial) => {
    const size = 2 + (trial % 5);
    const matrix = gallery('random-saddle-point', { n: 6, blocks: size, seed: trial + 1 });
    const blocks = repeated(size, () =>
      chain(1 + 0.5 * stream.signed(), solveWith(trial % 2 ? direct : { type: 'jacobi' })),
    );
    const { bounds, spectrum } = analysed({
      matrix,
      preconditioner: { type: 'saddle-point', blocks },
      saddlePoint: {},
    });
    return Math.max(0, ...ends(bounds).map((end, k) => (-1) ** k * (end - ends(spectrum!)[k])));
  });
  return [Math.max(...violations)];
}

const rows: Row[] = [
  biot('0.0099 1.2358', '-1.430696 -0.000692 0.0099 1.695903', '-1.4308 -0.0012 0.0101 1.6958'),
  biot('0.0422 1.2036', '-1.421987 -0.000696 0.0422 1.670693', '-1.4221 -0.0012 0.0424 1.6706'),
  biot('0.2563 1.2232', '-1.369207 -0.000693 0.2563 1.686018', '-1.3693 -0.0012 0.2565 1.6859'),
  biot('0.96 1.0118', '-1.243547 -0.000728 0.96 1.524196', '-1.2436 -0.0012 0.9601 1.5241'),
  uniform([1, 1], 1, '-0.618034 -0.618034 1 1.618034'),
  uniform([1, 1], 3, '-1.532089 -0.347296 0.445042 1.879385'),
  uniform([0.9, 1.2], 2, '-1.388556 -0.522497 0.353228 2.032284'),
  uniform([0.9, 1.2], 4, '-1.849202 -0.254053 0.197354 2.141803'),
  uniform([0.1, 1.8], 3, '-2.157565 -0.002919 0.005262 2.751068'),
  ...matrixRows(
    banded(2, 60),
    '-1.842655 -0.131250 0.067137 2.334292',
    '-1.518561 -0.483346 0.252971 2.097777',
    81,
    598,
  ),
  ...matrixRows(
    banded(3, 60),
    '-2.118865 -0.018059 0.067137 2.419185',
    '-1.812689 -0.231112 0.427901 2.142969',
    117,
    1632,
  ),
  ...matrixRows(
    banded(3, 240),
    '-2.121605 -0.017542 0.066818 2.421150',
    '-1.813176 -0.230407 0.346674 2.146523',
    122,
    1662,
  ),
  ...matrixRows(
    banded(4, 60),
    '-2.275585 -0.018059 0.010664 2.464774',
    '-1.964389 -0.369965 0.194043 2.156831',
    132,
    4220,
  ),
  ...matrixRows(
    grid(8, 'direct'),
    '-1.002270 -0.356631 0.689779 1.891708',
    '-0.902740 -0.364962 0.757114 1.804533',
    35,
    80,
  ),
  ...matrixRows(
    grid(8, 'ic'),
    '-1.247586 -0.159716 0.133157 1.973702',
    '-0.893175 -0.273325 0.160530 1.829709',
    45,
    324,
  ),
  ...matrixRows(
    grid(16, 'ic'),
    '-1.411029 -0.111317 0.034062 2.077915',
    '-1.033421 -0.188867 0.043260 1.878953',
    80,
    816,
  ),
  {
    name: 'Grid(8), ic: the indicators E and R',
    reference: [0.133157, 1.18563, 0.090909, 0.090909, 0.689779, 1, 0.092569, 1.375981, 0, 0.310221],
    band: fiveDecimals,
    measure() {
      const { diagonal, coupling } = analysis(grid(8, 'ic')).indicators;
      return [...diagonal, ...coupling].flat();
    },
  },
  {
    name: 'Grid(8), ic, as a larger last block: the lower end of R_2, and the bounds',
    reference: [0.003947, -1.247586, -0.162945, 0.133157, 1.973702],
    band: fiveDecimals,
    measure() {
      const { indicators, bounds } = analysis(grid(8, 'ic'), { largerLastBlock: true });
      return [indicators.coupling[1][0], ...ends(bounds)];
    },
  },
  {
    name: 'Grid(16), amg: steps over the ceiling',
    reference: [1],
    band: atMost(1),
    large: true,
    measure: () => [steps(grid(16, 'amg')) / analysis(grid(16, 'amg')).stepCeiling!],
  },
  {
    name: '425 random sets of intervals: distance from the corners’ bounds',
    reference: [0],
    band: atMost(1e-9),
    measure: largestCornerGap,
  },
  ...[20, 1000].map((count) => ({
    name: `${count} random systems: distance of the spectrum outside the bounds`,
    reference: [0],
    band: atMost(1e-10),
    large: count > 20,
    measure: () => largestViolation(count),
  })),
];

export default {
  authors: 'Bergamaschi, Martínez and Pilotto',
  title:
    'Spectral analysis of block diagonally preconditioned multiple saddle-point matrices with inexact Schur complements',
  setting:
    'The ends of the negative and of the positive interval, from intervals alone and from matrices. Chain is the ' +
    'gallery’s saddle-point-chain with diagonal approximations, and Grid its poroelastic. Steps and ceiling are for ' +
    'MINRES to 1e-10 in the preconditioned norm, with all ones for the solution.',
  rows,
  notReproduced: [
    'The Biot matrices are defined in another paper, so the true eigenvalues and steps of Table 4, and Figures 1 to 3, are missing.',
    'Table 3 prints the upper end of E_1 as 0.0889; only 0.889 gives the bounds of Table 4.',
    'The two inner bounds of Table 4 do not follow from the paper’s own formulas and Table 3.',
  ],
} satisfies Table;
