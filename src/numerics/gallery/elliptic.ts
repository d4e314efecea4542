import type { CsrMatrix } from '../../data/arrays.js';
import { Complex } from '../../data/scalar.js';
import { addMatrices, identityMatrix } from '../sparse/algebra.js';
import { gridMatrix, type Point, shuffled } from './grid.js';
import { type GalleryProblem, type LoadOptions, withLoad } from './problem.js';

export interface CoefficientOptions {
  coefficient: 'constant' | 'smooth' | 'jumps';
  /** The largest value of the coefficient over its smallest. */
  contrast: number;
}

interface GridOptions extends LoadOptions {
  n: number;
  dimension: 2 | 3;
}

const TILES = 4;

export function coefficientField({ coefficient, contrast }: CoefficientOptions): (point: Point) => number {
  if (coefficient === 'constant') return () => 1;
  if (coefficient === 'jumps') {
    return ([x, y, z]) =>
      (Math.floor(TILES * x) + Math.floor(TILES * y) + Math.floor(TILES * z)) % 2 ? contrast : 1;
  }
  return ([x, y, z]) =>
    contrast ** ((1 + Math.sin(2 * Math.PI * x) * Math.cos(2 * Math.PI * y) * Math.cos(Math.PI * z)) / 2);
}

function onGrid(matrix: CsrMatrix, options: GridOptions): GalleryProblem {
  return { ...withLoad(matrix, options), grid: Array<number>(options.dimension).fill(options.n) };
}

/** -div(a grad u), with `anisotropy` times the diffusion along x. */
export function poisson(
  options: GridOptions & CoefficientOptions & { anisotropy: number; shuffle: boolean },
): GalleryProblem {
  const { n, dimension, anisotropy } = options;
  const a = coefficientField(options);
  const matrix = gridMatrix({
    n,
    dimension,
    diffusion: (point, axis) => a(point) * (axis === 0 ? anisotropy : 1),
  });
  return options.shuffle ? withLoad(shuffled(matrix, options.seed), options) : onGrid(matrix, options);
}

/** -div(a grad u) + w . grad u, where `peclet` is the cell Peclet number |w_i| h / 2 of the strongest wind. */
export function convectionDiffusion(
  options: GridOptions &
    CoefficientOptions & { peclet: number; wind: 'diagonal' | 'recirculating'; scheme: 'upwind' | 'central' },
): GalleryProblem {
  const { n, dimension } = options;
  const speed = 2 * options.peclet * (n + 1);
  const recirculating = ([x, y]: Point, axis: number): number =>
    axis === 0 ? 4 * x * (1 - x) * (2 * y - 1) : axis === 1 ? 4 * y * (1 - y) * (1 - 2 * x) : 0;
  const wind = (point: Point, axis: number): number =>
    speed * (options.wind === 'diagonal' ? 1 : recirculating(point, axis));
  const upwind = options.scheme === 'upwind';
  return onGrid(gridMatrix({ n, dimension, diffusion: coefficientField(options), wind, upwind }), options);
}

/** -div(a grad u) - (shift + i damping) u. Its part `laplacian` is the matrix without the shift. */
export function shiftedLaplacian(
  options: GridOptions & CoefficientOptions & { shift: number; damping: number },
): GalleryProblem {
  const { n, dimension, shift, damping } = options;
  const diffusion = coefficientField(options);
  const real = gridMatrix({ n, dimension, diffusion, reaction: () => -shift });
  const matrix =
    damping === 0 ? real : addMatrices(1, real, new Complex(0, -damping), identityMatrix(real.rows));
  const problem = onGrid(matrix, options);
  return {
    ...problem,
    parts: { ...problem.parts, laplacian: () => gridMatrix({ n, dimension, diffusion }) },
  };
}
