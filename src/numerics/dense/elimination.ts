// Blocked elimination of one dense front on the whole team. The dense and the sparse factorisations share it.
import { type Field, widthOf } from '../../data/scalar.js';
import { withScratch } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { withPacking } from './product.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** In the order of their numbers in the kernels. The first two take their pivots as they come. */
const KINDS = ['positive', 'negative', 'bunch-kaufman', 'hermitian', 'symmetric', 'general'] as const;
export type EliminationKind = (typeof KINDS)[number];

export interface Pivoting {
  readonly kind: EliminationKind;
  readonly field: Field;
  /** The least share of its row's largest entry that a pivot may have. */
  readonly threshold: number;
  /** A row with nothing larger is null. */
  readonly noise: number;
  /** Multiplies each panel into the rest in single precision. */
  readonly single?: boolean;
}

/** A square array, and the places for what its elimination yields. */
export interface Front {
  readonly size: number;
  /** The leading rows and columns that may give pivots. */
  readonly candidates: number;
  readonly values: Float64Array;
  readonly rowLabels: Int32Array;
  readonly colLabels: Int32Array;
  readonly pivots: Float64Array;
}

export function pivotingArguments(
  pivoting: Pivoting,
): [kind: number, field: Field, threshold: number, noise: number] {
  return [KINDS.indexOf(pivoting.kind), pivoting.field, pivoting.threshold, pivoting.noise];
}

/** Tiles updated between two checkpoints. */
const TILES_AT_ONCE = 128;

/** Returns the number of pivots found. */
export function eliminate(pivoting: Pivoting, front: Front): number {
  const { size, candidates, values, rowLabels, colLabels, pivots } = front;
  const rule = pivotingArguments(pivoting);
  const [kind, field] = rule;
  const width = kernels.panelWidth(size);
  return withScratch((scratch) => {
    const panel = scratch.float64(widthOf(pivoting.field) * (width + 2) * size);
    const ownPacking = scratch.float64(kernels.packingDoubles(size));
    for (let first = 0; ;) {
      const done = kernels.eliminatePanel(
        ...rule,
        size,
        candidates,
        first,
        values,
        panel,
        rowLabels,
        colLabels,
        pivots,
        ownPacking,
      );
      const tiles = kernels.tileCount(size - done, size - done);
      for (let tile = 0; tile < tiles; tile += TILES_AT_ONCE) {
        checkpoint();
        withPacking(size, (...packing) =>
          kernels.updateAfterPanel(
            { count: Math.min(TILES_AT_ONCE, tiles - tile), grain: 1 },
            tile,
            kind,
            field,
            pivoting.single ?? false,
            size,
            first,
            done,
            values,
            panel,
            ...packing,
          ),
        );
      }
      if (done === candidates || done - first < width) return done;
      first = done;
    }
  });
}
