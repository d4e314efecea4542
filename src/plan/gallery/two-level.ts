import { heatStep, jumpDiffusion } from '../../numerics/gallery/two-level.js';
import type { GalleryEntries } from './entry.js';

// The macro-elements hold more values than the matrix.
const size: GalleryEntries['heat-step']['size'] = ({ cells }) => ({
  rows: (cells - 1) ** 2,
  entries: 21 * cells ** 2,
});

export const twoLevelEntries: GalleryEntries<'jump-diffusion' | 'heat-step'> = {
  'jump-diffusion': { size, build: jumpDiffusion },
  'heat-step': { size, build: heatStep },
};
