// Y = alpha A X + Z on compressed rows, with the columns of X interleaved. Z may be absent (0) or be Y.
import { at, offset } from './access.inline';
import { Doubles, Ints, OptionalDoubles } from './arrays.inline';
import { multiplyBlock } from './block-rows';
import { plus, times, timesReal, zero } from './scalar.inline';

// @inline
function finish<T>(sum: T, alpha: f64, z: usize, y: usize, byte: usize): void {
  const value = timesReal<T>(sum, alpha);
  store<T>(y + byte, z ? plus<T>(value, load<T>(z + byte)) : value);
}

// @inline
function rowTimesColumn<T>(start: i32, end: i32, indices: usize, data: usize, x: usize, columns: i32): T {
  let sum = zero<T>();
  for (let k = start; k < end; k++)
    sum = plus<T>(sum, times<T>(at<T>(data, k), at<T>(x, at<i32>(indices, k) * columns)));
  return sum;
}

function byColumn<T>(
  from: i32,
  to: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  x: usize,
  columns: i32,
  alpha: f64,
  z: usize,
  y: usize,
): void {
  for (let i = from; i < to; i++) {
    const start = at<i32>(indptr, i);
    const end = at<i32>(indptr, i + 1);
    if (columns === 1) {
      finish<T>(rowTimesColumn<T>(start, end, indices, data, x, 1), alpha, z, y, offset<T>(0, i));
      continue;
    }
    for (let c = 0; c < columns; c++) {
      const sum = rowTimesColumn<T>(start, end, indices, data, offset<T>(x, c), columns);
      finish<T>(sum, alpha, z, y, offset<T>(0, i * columns + c));
    }
  }
}

/**
 * Y = alpha A X + Z
 * @over rowCut(A, columns)
 * @needs x: widthOf(A.field) * A.cols * columns; y z: widthOf(A.field) * A.rows * columns
 * @work (1 + 0.7 * widthOf(A.field) ** 2 * columns) * A.indptr[A.rows] + y.length
 */
export function csrProduct(
  from: i32,
  to: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  x: Doubles,
  columns: i32,
  alpha: f64,
  z: OptionalDoubles,
  y: Doubles,
): void {
  if (complex) byColumn<v128>(from, to, indptr, indices, data, x, columns, alpha, z, y);
  else if (columns === 1) byColumn<f64>(from, to, indptr, indices, data, x, 1, alpha, z, y);
  else multiplyBlock(from, to, false, indptr, indices, data, 8 * columns, x, alpha, z, y);
}
