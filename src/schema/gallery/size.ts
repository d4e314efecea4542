// The order and, roughly, the stored values of each gallery problem, before anything is allocated.
import type { Size } from '../../data/size-limits.js';
import type { GallerySpec, GalleryTable } from '../gallery.js';

const sized = (rows: number, perRow: number): Size => ({ rows, entries: perRow * rows });

const grid = ({ n, dimension, columns = 1 }: { n: number; dimension: number; columns?: number }): Size =>
  sized(n ** dimension, 2 * dimension + 1 + columns);

const coupledFields =
  (fields: number) =>
  ({ n, dimension }: { n: number; dimension: number }): Size =>
    sized(fields * n ** dimension, fields * 3 ** dimension);

const lattice = ({ n, columns }: { n: number; columns: number }): Size => sized(n ** 2, 2 * (5 + columns));

// The macro-elements hold more values than the matrix.
const macroElements = ({ cells }: { cells: number }): Size => ({
  rows: (cells - 1) ** 2,
  entries: 21 * cells ** 2,
});

const sizes: GalleryTable<Size> = {
  'poisson-2d': (parameters) => grid({ ...parameters, dimension: 2 }),
  'poisson-3d': (parameters) => grid({ ...parameters, dimension: 3 }),
  'convection-diffusion': grid,
  'shifted-laplacian': grid,
  tridiagonal: (parameters) => grid({ ...parameters, dimension: 1 }),
  diagonal: (parameters) => grid({ ...parameters, dimension: 1 }),
  'control-saddle-point': ({ n, columns }) => sized(3 * n ** 2, 18 + columns),
  'neumann-laplacian': grid,
  'curl-curl': ({ n }) => sized(3 * n ** 3, 13),
  'gradient-saddle': ({ n }) => ({ rows: 3 * n ** 2, entries: 10 * n ** 2 }),
  'trilinear-diffusion': ({ n, columns }) => sized(n ** 3, 27 + columns),
  elasticity: ({ n, columns }) => sized(3 * n * (n + 1) ** 2, 81 + columns),
  'irregular-poisson': ({ n, columns }) => sized(n ** 2, 7 + columns),
  stokes: ({ n, dimension }) => sized((dimension + 1) * n ** dimension, 2 * dimension + 3),
  'cavity-flow': ({ n }) => sized(9 * n ** 2, 30),
  'boundary-observation': ({ n }) => sized(3 * (n + 1) ** 2, 14),
  'state-constraint-disc': ({ level }) => sized(11 * 4 ** level, 20),
  'double-saddle-point': ({ n }) => sized(3 * (n + 1) ** 2, 17),
  'saddle-point-chain': ({ n, blocks }) => sized(n * blocks, 7),
  'random-saddle-point': ({ n, blocks }) => sized(Math.ceil(1.5 * n) * blocks, 4 * n),
  poroelastic: ({ n }) => sized(5 * n ** 2, 7),
  'time-harmonic-control': coupledFields(2),
  'time-harmonic-diffusion': coupledFields(1),
  'phase-field': coupledFields(2),
  'jump-diffusion': macroElements,
  'heat-step': macroElements,
  'advection-square': ({ n }) => grid({ n, dimension: 2, columns: 4 }),
  'advection-cube': ({ n }) => grid({ n, dimension: 3, columns: 19 }),
  honeycomb: lattice,
  'gauge-lattice': lattice,
  'l-shape': ({ n, steps }) => sized((2 * n + 1) ** 3, 2 * 27 + steps),
  'cylindrical-shell': ({ n, steps }) => sized((n + 1) * (28 * n + 1) * (15 * n + 1), 2 * 27 + steps),
};

export function gallerySize({ name, parameters }: GallerySpec): Size {
  return sizes[name](parameters as never);
}
