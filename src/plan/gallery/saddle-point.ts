import type { GalleryEntries } from './entry.js';

export const saddlePointEntries: GalleryEntries<never> = {};
