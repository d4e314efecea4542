import { convectionDiffusion, poisson, shiftedLaplacian } from '../../numerics/gallery/elliptic.js';
import { type GalleryEntries, gridSize } from './entry.js';

const poissonIn = (dimension: 2 | 3): GalleryEntries['poisson-2d'] => ({
  size: (parameters) => gridSize({ ...parameters, dimension }),
  build: (parameters) => poisson({ ...parameters, dimension }),
});

export const ellipticEntries: GalleryEntries<
  'poisson-2d' | 'poisson-3d' | 'convection-diffusion' | 'shifted-laplacian'
> = {
  'poisson-2d': poissonIn(2),
  'poisson-3d': poissonIn(3),
  'convection-diffusion': { size: gridSize, build: convectionDiffusion },
  'shifted-laplacian': { size: gridSize, build: shiftedLaplacian },
};
