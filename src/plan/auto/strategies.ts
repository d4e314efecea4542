// The iterations that `auto` knows, in the order in which it tries those that suit a matrix.
import type { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import type { AnySpec } from '../../schema/nested.js';
import { iterationWork, type PriceClass } from '../cost/prices.js';

export interface Strategy {
  suits(properties: MatrixProperties, columns: number): boolean;
  /** The price of its set-up and steps, and the steps that it mostly takes where it suits. */
  price: PriceClass;
  steps(properties: MatrixProperties): number;
  reason: string;
  plan(properties: MatrixProperties, columns: number): { method: AnySpec; preconditioner: AnySpec };
}

export const spec = (type: string, options: object = {}): AnySpec => ({ type, ...options });
export const GMRES = spec('gmres', { restart: 60 });
const MINRES = spec('minres', { leastSquares: 'ordinary' });

/** The entries in one part of an incomplete factorisation. */
const PART_ENTRIES = 500_000;
const LEAST_PARTED_ENTRIES = 150_000;
/** From this cell Peclet number on, the wind carries errors out of the domain in a few sweeps. */
const CONVECTION_DOMINATED = 0.15;
/** Nine tenths of such a wind go one way. */
const ALIGNED = 0.8;
/** From this many right-hand sides on, it pays to read the matrix once for all of them. */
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
  entries < LEAST_PARTED_ENTRIES
    ? 1
    : Math.min(MOST_PARTS, 2 ** Math.floor(Math.log2(Math.max(2, entries / PART_ENTRIES))));

/** A chain, with three entries a row, factorises with no fill. */
const diffusive = (properties: MatrixProperties): boolean =>
  properties.elliptic && !properties.shifted && properties.entries > 3 * properties.matrix.rows;
const convectionDominated = (properties: MatrixProperties): boolean =>
  diffusive(properties) && properties.matrix.field === 'real' && properties.cellPeclet > CONVECTION_DOMINATED;

/** Without a strong wind to follow, Gauss-Seidel saves too few steps to pay for its serial sweeps. */
const multigridForWind: Strategy['plan'] = (properties, columns) =>
  using('amg', {
    coarsening: 'aggregation',
    boxes: true,
    smoother: convectionDominated(properties) ? 'gauss-seidel' : 'jacobi',
  })(properties, columns);

/** About the nodes along one side of the mesh, on which the steps of a method with one level depend. */
const side = (properties: MatrixProperties): number =>
  properties.matrix.rows ** (properties.planar ? 1 / 2 : 1 / 3);

/** CG gains eight digits in about sqrt(condition) ln(2e8) / 2 steps. */
const stepsByMass = (properties: MatrixProperties): number => 9.5 * Math.sqrt(properties.conditionByMass);

export const strategies: Strategy[] = [
  {
    suits: (properties) => properties.wellConditioned,
    price: 'jacobi',
    steps: () => 40,
    reason: 'The diagonal outweighs the couplings, so dividing by it should do.',
    plan: using('jacobi'),
  },
  {
    suits: (properties, columns) =>
      properties.mayBeDefinite &&
      !properties.wellConditioned &&
      diffusive(properties) &&
      iterationWork(properties.matrix, 'jacobi', stepsByMass(properties), columns) <
        iterationWork(properties.matrix, 'amg', 20, columns),
    price: 'jacobi',
    steps: stepsByMass,
    reason: 'A mass term, as in a short time step, bounds the steps at less than the price of multigrid.',
    plan: using('jacobi'),
  },
  {
    suits: (properties) => diffusive(properties) && properties.matrix.geometry() === 'network',
    price: 'jacobi',
    steps: () => 80,
    reason: 'Every unknown is a few couplings from every other, so even the cheapest steps reach far.',
    plan: using('jacobi'),
  },
  {
    suits: (properties) => !properties.mayBeDefinite && properties.twoByTwo,
    price: 'blocks',
    steps: () => 10,
    reason:
      'The matrix has two coupled halves with like diagonal blocks, for which PRESB takes few steps at any size.',
    plan: () => ({ method: GMRES, preconditioner: spec('presb') }),
  },
  {
    suits: (properties, columns) =>
      diffusive(properties) &&
      !properties.matrix.hermitian &&
      (columns >= SEVERAL || !convectionDominated(properties)),
    price: 'amg',
    steps: () => 20,
    reason:
      'The rows look like those of diffusion, nearly symmetric or with several right-hand sides to share a set-up.',
    plan: multigridForWind,
  },
  {
    suits: (properties, columns) =>
      columns < SEVERAL &&
      convectionDominated(properties) &&
      properties.planar &&
      properties.windAlignment > ALIGNED,
    price: 'amg',
    steps: () => 20,
    reason: 'The wind blows along the numbering of a plane mesh, so the sweeps of multigrid can follow it.',
    plan: multigridForWind,
  },
  {
    suits: convectionDominated,
    price: 'incomplete',
    steps: (properties) => side(properties) / 2,
    reason:
      'The rows look like those of convection with diffusion, for which an incomplete factorisation is nearly exact.',
    plan: (properties, columns) => using('ilu', { parts: partsFor(properties) })(properties, columns),
  },
  {
    suits: diffusive,
    price: 'amg',
    steps: () => 12,
    reason:
      'The rows look like those of a diffusion operator, for which multigrid takes few steps at any size.',
    plan: using('amg', { boxes: true }),
  },
  {
    suits: (properties) => properties.shifted && properties.matrix.hermitian,
    price: 'blocks',
    // Each negative mode costs a step, and the coarse solve grows with their square.
    steps: (properties) =>
      15 + properties.negativeModes + (1e4 * properties.negativeModes ** 2) / properties.entries,
    reason:
      'The rows look like those of a shifted diffusion operator, for which absolute-value multigrid is made.',
    plan: () => ({ method: MINRES, preconditioner: spec('absolute-value') }),
  },
  {
    suits: (properties) => properties.saddleLike && !properties.dense,
    price: 'blocks',
    steps: ({ matrix }) => (matrix.hermitian ? 45 : 120),
    reason: 'The diagonal shows the blocks of a saddle-point system.',
    plan: () => ({ method: GMRES, preconditioner: spec('saddle-point', { form: 'triangular' }) }),
  },
  {
    suits: (properties) =>
      !properties.matrix.hermitian &&
      properties.oneSignedDiagonal &&
      !properties.shifted &&
      properties.complexSymmetric,
    price: 'blocks',
    steps: () => 60,
    reason:
      'The matrix is complex symmetric, and its real and imaginary parts may be definite, as PRESB needs.',
    plan: () => ({ method: GMRES, preconditioner: spec('presb', { form: 'complex' }) }),
  },
  {
    suits: (properties) =>
      properties.mayBeDefinite && !properties.elliptic && !properties.dense && properties.nearlyFloats,
    price: 'amg',
    // The steps grow with the root of the condition that near incompressibility adds.
    steps: (properties) => Math.max(40, 13 * Math.sqrt(properties.incompressibility)),
    reason: 'The matrix may be definite, and constants are near its null space, as multigrid needs.',
    plan: using('amg'),
  },
  {
    suits: (properties) =>
      properties.mayBeDefinite &&
      !properties.wellConditioned &&
      !properties.dense &&
      !properties.nearlyFloats,
    price: 'jacobi',
    steps: (properties) => 12 * side(properties),
    reason:
      'The matrix may be definite, but multigrid would not know its smooth errors, so the cheapest steps are best.',
    plan: using('jacobi'),
  },
  {
    suits: (properties) => properties.mayBeDefinite,
    price: 'incomplete',
    steps: (properties) => 10 * side(properties),
    reason: 'A factorisation would cost more, and nothing cheaper did.',
    plan: using('ic'),
  },
  {
    suits: (properties) =>
      !properties.mayBeDefinite && properties.census.zeroDiagonal === 0 && !convectionDominated(properties),
    price: 'incomplete',
    steps: (properties) => 10 * side(properties),
    reason: 'A factorisation would cost more, and the diagonal is full.',
    plan: using('ilu'),
  },
];
