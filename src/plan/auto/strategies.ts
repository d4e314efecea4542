// The iterations that `auto` knows, in the order in which it tries those that suit a matrix.
import type { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import type { AnySpec } from '../../schema/nested.js';

export interface Strategy {
  suits(properties: MatrixProperties, columns: number): boolean;
  /** From so many entries on it is tried without asking what a factorisation would cost, which itself takes time. */
  beatsDirectFrom: number;
  reason: string;
  /** It is left for the next once it looks like needing more steps than this. */
  patience: number;
  plan(properties: MatrixProperties, columns: number): { method: AnySpec; preconditioner: AnySpec };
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

function krylovFor(properties: MatrixProperties, columns: number): AnySpec {
  if (!properties.mayBeDefinite) return spec('bicgstab');
  if (properties.annihilatesConstants) return MINRES;
  return cgFor(columns);
}

const using =
  (type: string, options?: object): Strategy['plan'] =>
  (properties, columns) => ({ method: krylovFor(properties, columns), preconditioner: spec(type, options) });

/** By the size alone, so that any number of threads gives the same bits. */
const partsFor = ({ entries }: MatrixProperties): number =>
  Math.min(MOST_PARTS, 2 ** Math.floor(Math.log2(Math.max(1, entries / LARGE))));

/** A chain, with three entries a row, factorises with no fill. */
const diffusive = (properties: MatrixProperties): boolean =>
  properties.elliptic && !properties.shifted && properties.entries > 3 * properties.matrix.rows;
const windy = (properties: MatrixProperties): boolean =>
  diffusive(properties) && properties.matrix.field === 'real' && properties.cellPeclet > WINDY;

/** The absolute-value cycle takes about as long as so many operations for the square of its negative modes. */
const FLOPS_PER_SQUARED_MODE = 1e6;
/** Finding out what a factorisation would cost takes as long as so many for each row. */
const ANALYSIS_FLOPS_PER_ROW = 30_000;

function favoursFactors(properties: MatrixProperties): boolean {
  const flops = FLOPS_PER_SQUARED_MODE * properties.negativeModes ** 2;
  return flops > ANALYSIS_FLOPS_PER_ROW * properties.matrix.rows && properties.factorisesWithin(flops);
}

export const strategies: Strategy[] = [
  {
    suits: (properties) => properties.wellConditioned,
    beatsDirectFrom: MODEST,
    reason: 'The diagonal outweighs the couplings, so dividing by it should do.',
    patience: 150,
    plan: using('jacobi'),
  },
  {
    suits: (properties) => !properties.mayBeDefinite && properties.twoByTwo,
    beatsDirectFrom: LARGE,
    reason:
      'The matrix has two coupled halves with like diagonal blocks, for which PRESB takes few steps at any size.',
    patience: 100,
    plan: () => ({ method: GMRES, preconditioner: spec('presb') }),
  },
  {
    suits: (properties, columns) =>
      diffusive(properties) &&
      !properties.matrix.hermitian &&
      (columns >= SEVERAL || properties.cellPeclet < CALM),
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
    plan: (properties, columns) => using('ilu', { parts: partsFor(properties) })(properties, columns),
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
    suits: (properties) => properties.shifted && properties.matrix.hermitian && !favoursFactors(properties),
    beatsDirectFrom: MODEST,
    reason:
      'The rows look like those of a shifted diffusion operator, for which absolute-value multigrid is made.',
    patience: 250,
    plan: () => ({ method: MINRES, preconditioner: spec('absolute-value') }),
  },
  {
    suits: (properties) => properties.saddleLike && !properties.dense,
    beatsDirectFrom: LARGE,
    reason: 'The diagonal shows the blocks of a saddle-point system.',
    patience: 300,
    plan: () => ({ method: GMRES, preconditioner: spec('saddle-point', { form: 'triangular' }) }),
  },
  {
    suits: (properties) =>
      !properties.matrix.hermitian &&
      properties.oneSignedDiagonal &&
      !properties.shifted &&
      properties.complexSymmetric,
    beatsDirectFrom: NEVER,
    reason:
      'The matrix is complex symmetric, and its real and imaginary parts may be definite, as PRESB needs.',
    patience: 150,
    plan: () => ({ method: GMRES, preconditioner: spec('presb', { form: 'complex' }) }),
  },
  {
    suits: (properties) => properties.mayBeDefinite && !properties.elliptic && !properties.dense,
    beatsDirectFrom: 2 * LARGE,
    reason: 'The matrix is large and may be definite, which is multigrid’s ground.',
    patience: 300,
    plan: using('amg'),
  },
  {
    suits: (properties) => properties.mayBeDefinite,
    beatsDirectFrom: NEVER,
    reason: 'A factorisation would be dear, and multigrid did not do.',
    patience: 600,
    plan: using('ic'),
  },
  {
    suits: (properties) =>
      !properties.mayBeDefinite && properties.census.zeroDiagonal === 0 && !windy(properties),
    beatsDirectFrom: NEVER,
    reason: 'A factorisation would be dear, and the diagonal is full.',
    patience: 400,
    plan: using('ilu'),
  },
];
