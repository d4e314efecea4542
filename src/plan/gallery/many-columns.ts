import type { GalleryEntries } from './entry.js';

export const manyColumnsEntries: GalleryEntries<never> = {};
