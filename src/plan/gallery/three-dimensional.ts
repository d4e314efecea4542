import { elasticity, irregularPoisson, trilinearDiffusion } from '../../numerics/gallery/finite-element.js';
import type { GalleryEntries } from './entry.js';

const sized = (rows: number, perRow: number): { rows: number; entries: number } => ({
  rows,
  entries: perRow * rows,
});

export const threeDimensionalEntries: GalleryEntries<
  'trilinear-diffusion' | 'elasticity' | 'irregular-poisson'
> = {
  'trilinear-diffusion': { size: ({ n, columns }) => sized(n ** 3, 27 + columns), build: trilinearDiffusion },
  elasticity: { size: ({ n, columns }) => sized(3 * n * (n + 1) ** 2, 81 + columns), build: elasticity },
  'irregular-poisson': { size: ({ n, columns }) => sized(n ** 2, 7 + columns), build: irregularPoisson },
};
