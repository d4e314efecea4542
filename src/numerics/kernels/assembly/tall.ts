import { Doubles, Sums } from './arrays.inline';
import { multiplyTiles, tileCount } from './dense/product';
import { bytesOf } from './dense/value.inline';

/**
 * sums = X' Y over the rows from..to of two blocks of `columns` columns.
 * @over cut
 * @sums widthOf(field) * columns * columns
 * @needs x y: widthOf(field) * cut.count * columns
 */
export function gramRows(
  from: i32,
  to: i32,
  sums: Sums,
  complex: bool,
  columns: i32,
  x: Doubles,
  y: Doubles,
  packing: Doubles,
  share: i32,
): void {
  const skipped = bytesOf(complex, from * columns);
  memory.fill(sums, 0, bytesOf(complex, columns * columns));
  multiplyTiles(
    0,
    tileCount(columns, columns),
    complex,
    columns,
    columns,
    to - from,
    1,
    x + skipped,
    1,
    columns,
    true,
    y + skipped,
    columns,
    1,
    false,
    sums,
    columns,
    packing,
    share,
  );
}
