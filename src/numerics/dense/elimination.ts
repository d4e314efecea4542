// Blocked elimination of one dense front on the whole team. The dense and the sparse factorisations share it.
import type { Field } from '../../data/scalar.js';
import { unclearedFloat64, withScratch } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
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

/** The tiles of the rest of a front: those of its first row and column, which the next panel needs, and the others. */
function tilesOf(rest: number, general: boolean): [edge: number[], inner: number[]] {
  const across = kernels.tilesAcross(rest);
  const [edge, inner]: number[][] = [[], []];
  for (let i = 0; i < across; i++)
    for (let j = general ? 0 : i; j < across; j++) (i === 0 || j === 0 ? edge : inner).push(i * across + j);
  return [edge, inner];
}

/** Returns the number of pivots found. */
export function eliminate(pivoting: Pivoting, front: Front): number {
  const { size, candidates, values, rowLabels, colLabels, pivots } = front;
  const rule = [...pivotingArguments(pivoting), pivoting.single ?? false] as const;
  const width = kernels.panelWidth(size);
  return withScratch((scratch) => {
    let [panel, nextPanel] = [0, 1].map(() =>
      scratch.run(() => unclearedFloat64(kernels.panelDoubles(pivoting.field, size))),
    );
    const packing = scratch.run(() => unclearedFloat64(kernels.packingDoubles(size)));
    const labels = [rowLabels, colLabels, pivots, packing] as const;
    const list = scratch.int32(TILES_AT_ONCE);
    /** Returns the first entry of the list as the kernel left it. */
    const update = (tiles: number[], first: number, done: number): number => {
      let head = -1;
      for (let start = 0; start < tiles.length; start += TILES_AT_ONCE) {
        checkpoint();
        const batch = tiles.slice(start, start + TILES_AT_ONCE);
        list.set(batch);
        const range = [size, candidates, first, done] as const;
        kernels.updateAndEliminate(
          list.subarray(0, batch.length),
          ...rule,
          ...range,
          values,
          panel,
          nextPanel,
          ...labels,
        );
        if (start === 0) head = list[0];
      }
      return head;
    };
    for (let first = 0, ahead = 0; ;) {
      const wasAhead = ahead > first;
      const done = wasAhead
        ? ahead
        : kernels.eliminatePanel(...rule, size, candidates, first, values, panel, ...labels, false);
      const isFull = done - first >= width;
      const isLast = done === candidates || !(isFull || wasAhead);
      const [edge, inner] = tilesOf(size - done, pivoting.kind === 'general');
      // Pivots that have just been out of order are likely to be so again.
      if (isLast || !isFull || inner.length === 0 || pivoting.kind === 'bunch-kaufman')
        update([...edge, ...inner], first, done);
      else {
        update(edge, first, done);
        ahead = update([-1, ...inner], first, done);
        [panel, nextPanel] = [nextPanel, panel];
      }
      if (isLast) return done;
      first = done;
    }
  });
}
