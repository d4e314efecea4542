import { phaseField, timeHarmonicControl, timeHarmonicDiffusion } from '../../numerics/gallery/two-by-two.js';
import type { GalleryEntries, GalleryEntry } from './entry.js';

const sizeOf =
  (fields: number): GalleryEntry<{ n: number; dimension: number }>['size'] =>
  ({ n, dimension }) => ({ rows: fields * n ** dimension, entries: fields ** 2 * (3 * n) ** dimension });

export const twoByTwoEntries: GalleryEntries<
  'time-harmonic-control' | 'time-harmonic-diffusion' | 'phase-field'
> = {
  'time-harmonic-control': { size: sizeOf(2), build: timeHarmonicControl },
  'time-harmonic-diffusion': { size: sizeOf(1), build: timeHarmonicDiffusion },
  'phase-field': { size: sizeOf(2), build: phaseField },
};
