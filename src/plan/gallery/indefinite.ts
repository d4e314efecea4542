import type { GalleryEntries } from './entry.js';

export const indefiniteEntries: GalleryEntries<never> = {};
