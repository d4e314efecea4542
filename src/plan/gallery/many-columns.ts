import {
  advectionCube,
  advectionSquare,
  gaugeLattice,
  honeycomb,
  SITE_ENTRIES,
} from '../../numerics/gallery/many-columns.js';
import { type GalleryEntries, gridSize } from './entry.js';

const latticeSize: GalleryEntries['honeycomb']['size'] = ({ n, columns }) => ({
  rows: n ** 2,
  entries: 2 * (SITE_ENTRIES + columns) * n ** 2,
});

export const manyColumnsEntries: GalleryEntries<
  'advection-square' | 'advection-cube' | 'honeycomb' | 'gauge-lattice'
> = {
  'advection-square': { size: ({ n }) => gridSize({ n, dimension: 2, columns: 4 }), build: advectionSquare },
  'advection-cube': { size: ({ n }) => gridSize({ n, dimension: 3, columns: 19 }), build: advectionCube },
  honeycomb: { size: latticeSize, build: honeycomb },
  'gauge-lattice': { size: latticeSize, build: gaugeLattice },
};
