import type { GalleryEntries } from './entry.js';

export const twoLevelEntries: GalleryEntries<never> = {};
