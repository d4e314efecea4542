import type { GalleryEntries } from './entry.js';

export const twoByTwoEntries: GalleryEntries<never> = {};
