import { ellipticEntries } from './gallery/elliptic.js';
import type { GalleryEntries } from './gallery/entry.js';
import { indefiniteEntries } from './gallery/indefinite.js';
import { manyColumnsEntries } from './gallery/many-columns.js';
import { reactorEntries } from './gallery/reactors.js';
import { saddlePointEntries } from './gallery/saddle-point.js';
import { singularEntries } from './gallery/singular.js';
import { threeDimensionalEntries } from './gallery/three-dimensional.js';
import { twoByTwoEntries } from './gallery/two-by-two.js';
import { twoLevelEntries } from './gallery/two-level.js';

export const galleryEntries: GalleryEntries = {
  ...ellipticEntries,
  ...indefiniteEntries,
  ...singularEntries,
  ...threeDimensionalEntries,
  ...saddlePointEntries,
  ...twoByTwoEntries,
  ...twoLevelEntries,
  ...manyColumnsEntries,
  ...reactorEntries,
};
