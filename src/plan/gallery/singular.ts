import { curlCurl, gradientSaddle, neumannLaplacian } from '../../numerics/gallery/singular.js';
import { type GalleryEntries, gridSize } from './entry.js';

export const singularEntries: GalleryEntries<'neumann-laplacian' | 'curl-curl' | 'gradient-saddle'> = {
  'neumann-laplacian': { size: gridSize, build: neumannLaplacian },
  'curl-curl': { size: ({ n }) => ({ rows: 3 * n ** 3, entries: 39 * n ** 3 }), build: curlCurl },
  'gradient-saddle': { size: ({ n }) => ({ rows: 3 * n ** 2, entries: 10 * n ** 2 }), build: gradientSaddle },
};
