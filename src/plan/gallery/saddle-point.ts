import { cavityFlow, stokes } from '../../numerics/gallery/flow.js';
import { poroelastic, randomSaddlePoint, saddlePointChain } from '../../numerics/gallery/saddle-point.js';
import {
  boundaryObservation,
  doubleSaddlePoint,
  stateConstraintDisc,
} from '../../numerics/gallery/saddle-point-control.js';
import type { GalleryEntries } from './entry.js';

const sized = (rows: number, perRow: number): { rows: number; entries: number } => ({
  rows,
  entries: perRow * rows,
});

export const saddlePointEntries: GalleryEntries<
  | 'stokes'
  | 'cavity-flow'
  | 'boundary-observation'
  | 'state-constraint-disc'
  | 'double-saddle-point'
  | 'saddle-point-chain'
  | 'random-saddle-point'
  | 'poroelastic'
> = {
  stokes: {
    size: ({ n, dimension }) => sized((dimension + 1) * n ** dimension, 2 * dimension + 3),
    build: stokes,
  },
  'cavity-flow': { size: ({ n }) => sized(9 * n ** 2, 30), build: cavityFlow },
  'boundary-observation': { size: ({ n }) => sized(3 * (n + 1) ** 2, 14), build: boundaryObservation },
  'state-constraint-disc': { size: ({ level }) => sized(11 * 4 ** level, 20), build: stateConstraintDisc },
  'double-saddle-point': { size: ({ n }) => sized(3 * (n + 1) ** 2, 17), build: doubleSaddlePoint },
  'saddle-point-chain': { size: ({ n, blocks }) => sized(n * blocks, 7), build: saddlePointChain },
  'random-saddle-point': {
    size: ({ n, blocks }) => sized(Math.ceil(1.5 * n) * blocks, 4 * n),
    build: randomSaddlePoint,
  },
  poroelastic: { size: ({ n }) => sized(5 * n ** 2, 7), build: poroelastic },
};
