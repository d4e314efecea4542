// The iterations that `auto` knows, in the order in which it tries those that suit a matrix.
import type { AnySpec } from '../../schema/nested.js';
import type { Signs } from './signs.js';

export interface Strategy {
  suits(signs: Signs, columns: number): boolean;
  /** From so many entries on it is tried without asking what a factorisation would cost, which itself takes time. */
  beatsDirectFrom: number;
  reason: string;
  /** It is left for the next once it looks like needing more steps than this. */
  patience: number;
  plan(signs: Signs, columns: number): { method: AnySpec; preconditioner: AnySpec };
}

export const spec = (type: string, options: object = {}): AnySpec => ({ type, ...options });
export const GMRES = spec('gmres', { restart: 60 });
const MINRES = spec('minres', { leastSquares: 'ordinary' });

const [MODEST, LARGE, NEVER] = [60_000, 1_000_000, Infinity];
/** A cell Peclet number of about 0.3. From there on the wind carries errors out of the domain in a few sweeps. */
const WINDY = 0.15;
/** Below this the matrix is symmetric but for a light wind or its Dirichlet rows. */
const CALM = 0.05;

/** From so many right-hand sides on, it pays to read the matrix once for all of them. */
const SEVERAL = 3;
/** Each cut in an incomplete factorisation costs a step or so. */
const MOST_PARTS = 16;

export function cgFor(columns: number): AnySpec {
  return columns >= SEVERAL ? spec('block-cg', { variant: 'loop-interchanged' }) : spec('cg');
}

function krylovFor(signs: Signs, columns: number): AnySpec {
  if (!signs.mayBeDefinite) return spec('bicgstab');
  if (signs.annihilatesConstants) return MINRES;
  return cgFor(columns);
}

const using =
  (type: string, options?: object): Strategy['plan'] =>
  (signs, columns) => ({ method: krylovFor(signs, columns), preconditioner: spec(type, options) });

/** By the size alone, so that any number of threads gives the same bits. */
const partsFor = ({ entries }: Signs): number =>
  Math.min(MOST_PARTS, 2 ** Math.floor(Math.log2(Math.max(1, entries / LARGE))));

/** A chain, with three entries a row, factorises with no fill. */
const diffusive = (signs: Signs): boolean =>
  signs.elliptic && !signs.shifted && signs.entries > 3 * signs.matrix.rows;
const windy = (signs: Signs): boolean =>
  diffusive(signs) && signs.matrix.field === 'real' && signs.skewness > WINDY;

/** The absolute-value cycle takes about as long as so many operations for the square of its negative modes. */
const FLOPS_PER_SQUARED_MODE = 1e6;
/** Finding out what a factorisation would cost takes as long as so many for each row. */
const ANALYSIS_FLOPS_PER_ROW = 30_000;

function favoursFactors(signs: Signs): boolean {
  const flops = FLOPS_PER_SQUARED_MODE * signs.negativeModes ** 2;
  return flops > ANALYSIS_FLOPS_PER_ROW * signs.matrix.rows && signs.factorisesWithin(flops);
}

export const strategies: Strategy[] = [
  {
    suits: (signs) => signs.wellConditioned,
    beatsDirectFrom: MODEST,
    reason: 'The diagonal outweighs the couplings, so dividing by it should do.',
    patience: 150,
    plan: using('jacobi'),
  },
  {
    suits: (signs) => !signs.mayBeDefinite && signs.twoByTwo,
    beatsDirectFrom: LARGE,
    reason:
      'The matrix has two coupled halves with like diagonal blocks, for which PRESB takes few steps at any size.',
    patience: 100,
    plan: () => ({ method: GMRES, preconditioner: spec('presb') }),
  },
  {
    suits: (signs, columns) =>
      diffusive(signs) && !signs.matrix.hermitian && (columns >= SEVERAL || signs.skewness < CALM),
    beatsDirectFrom: MODEST,
    reason:
      'The rows look like those of diffusion, nearly symmetric or with several right-hand sides to share a set-up.',
    patience: 60,
    plan: using('amg', { coarsening: 'aggregation' }),
  },
  {
    suits: windy,
    beatsDirectFrom: MODEST,
    reason:
      'The rows look like those of convection with diffusion, for which an incomplete factorisation is nearly exact.',
    patience: 200,
    plan: (signs, columns) => using('ilu', { parts: partsFor(signs) })(signs, columns),
  },
  {
    suits: diffusive,
    beatsDirectFrom: MODEST,
    reason:
      'The rows look like those of a diffusion operator, for which multigrid takes few steps at any size.',
    patience: 150,
    plan: using('amg', { boxes: true }),
  },
  {
    suits: (signs) => signs.shifted && signs.matrix.hermitian && !favoursFactors(signs),
    beatsDirectFrom: MODEST,
    reason:
      'The rows look like those of a shifted diffusion operator, for which absolute-value multigrid is made.',
    patience: 250,
    plan: () => ({ method: MINRES, preconditioner: spec('absolute-value') }),
  },
  {
    suits: (signs) => signs.saddleLike && !signs.dense,
    beatsDirectFrom: LARGE,
    reason: 'The diagonal shows the blocks of a saddle-point system.',
    patience: 300,
    plan: () => ({ method: GMRES, preconditioner: spec('saddle-point', { form: 'triangular' }) }),
  },
  {
    suits: (signs) =>
      !signs.matrix.hermitian && signs.oneSignedDiagonal && !signs.shifted && signs.complexSymmetric,
    beatsDirectFrom: NEVER,
    reason:
      'The matrix is complex symmetric, and its real and imaginary parts may be definite, as PRESB needs.',
    patience: 150,
    plan: () => ({ method: GMRES, preconditioner: spec('presb', { form: 'complex' }) }),
  },
  {
    suits: (signs) => signs.mayBeDefinite && !signs.elliptic && !signs.dense,
    beatsDirectFrom: 2 * LARGE,
    reason: 'The matrix is large and may be definite, which is multigrid’s ground.',
    patience: 300,
    plan: using('amg'),
  },
  {
    suits: (signs) => signs.mayBeDefinite,
    beatsDirectFrom: NEVER,
    reason: 'A factorisation would be dear, and multigrid did not do.',
    patience: 600,
    plan: using('ic'),
  },
  {
    suits: (signs) => !signs.mayBeDefinite && signs.census.zeroDiagonal === 0 && !windy(signs),
    beatsDirectFrom: NEVER,
    reason: 'A factorisation would be dear, and the diagonal is full.',
    patience: 400,
    plan: using('ilu'),
  },
];
