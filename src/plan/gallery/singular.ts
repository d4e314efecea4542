import type { GalleryEntries } from './entry.js';

export const singularEntries: GalleryEntries<never> = {};
