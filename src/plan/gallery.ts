import { ellipticEntries } from './gallery/elliptic.js';
import type { GalleryEntries } from './gallery/entry.js';
import { indefiniteEntries } from './gallery/indefinite.js';
import { singularEntries } from './gallery/singular.js';
import { threeDimensionalEntries } from './gallery/three-dimensional.js';

export const galleryEntries: GalleryEntries = {
  ...ellipticEntries,
  ...indefiniteEntries,
  ...singularEntries,
  ...threeDimensionalEntries,
};
