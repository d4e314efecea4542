import { z } from 'zod';
import { ellipticProblems } from './gallery/elliptic.js';
import { indefiniteProblems } from './gallery/indefinite.js';
import { singularProblems } from './gallery/singular.js';
import { threeDimensionalProblems } from './gallery/three-dimensional.js';

export const GalleryMatrix = z
  .discriminatedUnion('name', [
    ...ellipticProblems,
    ...indefiniteProblems,
    ...singularProblems,
    ...threeDimensionalProblems,
  ])
  .meta({ id: 'GalleryMatrix', description: 'A model problem. GET /v1/gallery lists them.' });

export type GallerySpec = z.output<typeof GalleryMatrix>;
