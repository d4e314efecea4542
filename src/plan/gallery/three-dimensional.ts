import type { GalleryEntries } from './entry.js';

export const threeDimensionalEntries: GalleryEntries<never> = {};
