import { controlSaddlePoint, diagonal, tridiagonal } from '../../numerics/gallery/indefinite.js';
import { type GalleryEntries, gridSize } from './entry.js';

const onLine: GalleryEntries['diagonal']['size'] = (parameters) => gridSize({ ...parameters, dimension: 1 });

export const indefiniteEntries: GalleryEntries<'tridiagonal' | 'diagonal' | 'control-saddle-point'> = {
  tridiagonal: { size: onLine, build: tridiagonal },
  diagonal: { size: onLine, build: diagonal },
  'control-saddle-point': {
    size: ({ n, columns }) => ({ rows: 3 * n ** 2, entries: (54 + 3 * columns) * n ** 2 }),
    build: controlSaddlePoint,
  },
};
