// One thread eliminates the next panel while the others still subtract the last one from the rest of the front.
import { at, put } from '../access.inline';
import { Doubles, Ints } from '../arrays.inline';
import { eliminatePanel, updateAfterPanel } from './panel';

/**
 * Subtracts the panel of pivots first..done from the listed tiles. A tile of -1 stands for the next panel, whose rows
 * and columns must be up to date: it is eliminated into `nextBuffer`, and replaced by the place reached.
 * @over { count: tiles.length, grain: 1 }
 * @needs values: widthOf(field) * size * size; rows cols: candidates
 */
export function updateAndEliminate(
  from: i32,
  to: i32,
  tiles: Ints,
  elimination: i32,
  isComplex: bool,
  threshold: f64,
  noise: f64,
  single: bool,
  size: i32,
  candidates: i32,
  first: i32,
  done: i32,
  values: Doubles,
  buffer: Doubles,
  nextBuffer: Doubles,
  rows: Ints,
  cols: Ints,
  d: Doubles,
  packing: Doubles,
): void {
  for (let task = from; task < to; task++) {
    const tile = at<i32>(tiles, task);
    if (tile >= 0)
      updateAfterPanel(tile, tile + 1, elimination, isComplex, single, size, first, done, values, buffer);
    else
      put<i32>(
        tiles,
        task,
        eliminatePanel(
          elimination,
          isComplex,
          threshold,
          noise,
          single,
          size,
          candidates,
          done,
          values,
          nextBuffer,
          rows,
          cols,
          d,
          packing,
          true,
        ),
      );
  }
}
