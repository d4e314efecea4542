import { z } from 'zod';
import { ellipticProblems } from './gallery/elliptic.js';
import { indefiniteProblems } from './gallery/indefinite.js';
import { manyColumnsProblems } from './gallery/many-columns.js';
import { reactorProblems } from './gallery/reactors.js';
import { saddlePointProblems } from './gallery/saddle-point.js';
import { singularProblems } from './gallery/singular.js';
import { threeDimensionalProblems } from './gallery/three-dimensional.js';
import { twoByTwoProblems } from './gallery/two-by-two.js';
import { twoLevelProblems } from './gallery/two-level.js';

export const GalleryMatrix = z
  .discriminatedUnion('name', [
    ...ellipticProblems,
    ...indefiniteProblems,
    ...singularProblems,
    ...threeDimensionalProblems,
    ...saddlePointProblems,
    ...twoByTwoProblems,
    ...twoLevelProblems,
    ...manyColumnsProblems,
    ...reactorProblems,
  ])
  .meta({ id: 'GalleryMatrix', description: 'A model problem. GET /v1/gallery lists them.' });

export type GallerySpec = z.output<typeof GalleryMatrix>;

/** A function of its parameters for each gallery problem. */
export type GalleryTable<Value> = {
  [Name in GallerySpec['name']]: (parameters: Extract<GallerySpec, { name: Name }>['parameters']) => Value;
};
