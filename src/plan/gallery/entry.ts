import type { GalleryProblem } from '../../numerics/gallery/problem.js';
import type { GallerySpec } from '../../schema/gallery.js';

export interface GalleryEntry<Parameters> {
  /** The order and, roughly, the stored values of the problem, before anything is allocated. */
  size(parameters: Parameters): { rows: number; entries: number };
  build(parameters: Parameters): GalleryProblem;
}

export type GalleryEntries<Names extends GallerySpec['name'] = GallerySpec['name']> = {
  [Name in Names]: GalleryEntry<Extract<GallerySpec, { name: Name }>['parameters']>;
};

export function gridSize({ n, dimension, columns = 1 }: { n: number; dimension: number; columns?: number }): {
  rows: number;
  entries: number;
} {
  return { rows: n ** dimension, entries: (2 * dimension + 1 + columns) * n ** dimension };
}
