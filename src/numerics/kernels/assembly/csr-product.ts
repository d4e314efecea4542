// Y = alpha A X + Z on compressed rows, with the columns of X interleaved. Z may be absent (0) or be Y.
import { addProducts, at, offset } from './access.inline';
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

/** Real columns, eight and then two at a time. */
function byStrip(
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
    let c = 0;
    for (; c + 8 <= columns; c += 8) {
      let s0 = f64x2.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      for (let k = start; k < end; k++) {
        const a = v128.load64_splat(offset<f64>(data, k));
        const source = offset<f64>(x, at<i32>(indices, k) * columns + c);
        s0 = addProducts(s0, a, v128.load(source));
        s1 = addProducts(s1, a, v128.load(source, 16));
        s2 = addProducts(s2, a, v128.load(source, 32));
        s3 = addProducts(s3, a, v128.load(source, 48));
      }
      const byte = offset<f64>(0, i * columns + c);
      finish<v128>(s0, alpha, z, y, byte);
      finish<v128>(s1, alpha, z, y, byte + 16);
      finish<v128>(s2, alpha, z, y, byte + 32);
      finish<v128>(s3, alpha, z, y, byte + 48);
    }
    for (; c + 2 <= columns; c += 2) {
      let sum = f64x2.splat(0);
      for (let k = start; k < end; k++) {
        const source = offset<f64>(x, at<i32>(indices, k) * columns + c);
        sum = addProducts(sum, v128.load64_splat(offset<f64>(data, k)), v128.load(source));
      }
      finish<v128>(sum, alpha, z, y, offset<f64>(0, i * columns + c));
    }
    if (c < columns) {
      const sum = rowTimesColumn<f64>(start, end, indices, data, offset<f64>(x, c), columns);
      finish<f64>(sum, alpha, z, y, offset<f64>(0, i * columns + c));
    }
  }
}

export function csrProduct(
  from: i32,
  to: i32,
  complex: bool,
  indptr: usize,
  indices: usize,
  data: usize,
  x: usize,
  columns: i32,
  alpha: f64,
  z: usize,
  y: usize,
): void {
  if (complex) byColumn<v128>(from, to, indptr, indices, data, x, columns, alpha, z, y);
  else if (columns === 1) byColumn<f64>(from, to, indptr, indices, data, x, 1, alpha, z, y);
  else byStrip(from, to, indptr, indices, data, x, columns, alpha, z, y);
}
