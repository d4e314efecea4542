// The packed matrix product (Goto and van de Geijn, "Anatomy of high-performance matrix multiplication").
import { Doubles } from '../arrays.inline';
import { threadIndex } from '../thread.inline';
import { narrow } from './floats.inline';
import { packLeft, packRight } from './packing';
import { multiplyStrips } from './strips';
import { bytesOf } from './value.inline';

/** The rows and columns of a tile of C, and the depth in doubles that is packed at once. */
const TILE = 192;
const DEPTH = 192;
/** A tile that is smaller in any direction is not worth a native call. */
const NATIVE_FROM = 32;

/** From runtime/blas.ts. */
declare function nativeProduct(
  complex: bool,
  rows: i32,
  cols: i32,
  depth: i32,
  alpha: f64,
  a: usize,
  aRow: i32,
  aCol: i32,
  aConjugated: bool,
  b: usize,
  bRow: i32,
  bCol: i32,
  bConjugated: bool,
  c: usize,
  stride: i32,
): bool;

/** The doubles of packing space that a thread needs if no dimension exceeds `size`. */
export function packingDoubles(size: i32): i32 {
  return 3 * min<i32>(TILE, size + 4) * min<i32>(DEPTH, 2 * size) + 16;
}

/** The tiles along one side of a product. */
export function tilesAcross(cols: i32): i32 {
  return (cols + TILE - 1) / TILE;
}

/** The tiles of a product of this shape. */
export function tileCount(rows: i32, cols: i32): i32 {
  return tilesAcross(rows) * tilesAcross(cols);
}

/**
 * C += alpha A B on tiles from..to of C. A and B have a stride for rows and one for columns, and may be conjugated.
 * `packing` has `share` doubles a thread.
 * @over { count: tileCount(rows, cols), grain: 1 }
 */
export function multiplyTiles(
  from: i32,
  to: i32,
  complex: bool,
  rows: i32,
  cols: i32,
  depth: i32,
  alpha: f64,
  a: Doubles,
  aRow: i32,
  aCol: i32,
  aConjugated: bool,
  b: Doubles,
  bRow: i32,
  bCol: i32,
  bConjugated: bool,
  c: Doubles,
  stride: i32,
  packing: Doubles,
  share: i32,
): void {
  const parts = complex ? 2 : 1;
  const across = tilesAcross(cols);
  const step = bytesOf(complex, stride);
  const left = packing + bytesOf(false, share * threadIndex());
  for (let tile = from; tile < to; tile++) {
    const top = TILE * (tile / across);
    const side = TILE * (tile % across);
    const height = min<i32>(TILE, rows - top);
    const width = min<i32>(TILE, cols - side);
    const rowsOfA = a + bytesOf(complex, top * aRow);
    const colsOfB = b + bytesOf(complex, side * bCol);
    const corner = c + step * top + bytesOf(complex, side);
    if (
      min(depth, min(height, width)) >= NATIVE_FROM &&
      nativeProduct(
        complex,
        height,
        width,
        depth,
        alpha,
        rowsOfA,
        aRow,
        aCol,
        aConjugated,
        colsOfB,
        bRow,
        bCol,
        bConjugated,
        corner,
        stride,
      )
    )
      continue;
    for (let t = 0; t < depth; t += DEPTH / parts) {
      const count = min<i32>(DEPTH / parts, depth - t);
      const right = left + bytesOf(complex, ((height + 3) & ~3) * count);
      packLeft(
        complex,
        height,
        count,
        alpha,
        aConjugated,
        rowsOfA + bytesOf(complex, t * aCol),
        aRow,
        aCol,
        left,
      );
      packRight(complex, width, count, bConjugated, colsOfB + bytesOf(complex, t * bRow), bCol, bRow, right);
      multiplyStrips(false, 0, height, parts * width, parts * count, left, right, corner, step);
    }
  }
}

// The update of a front, C -= A' B, has square C and few rows in A and B, which are packed once for all its tiles.

/** The doubles that `packUpdate` needs. */
export function packedUpdateDoubles(complex: bool, order: i32, depth: i32): i32 {
  return (complex ? 6 : 2) * (order + 3) * depth;
}

// @inline
function packedBytes(complex: bool, single: bool, lines: i32, depth: i32): usize {
  return bytesOf(complex, ((lines + 3) & ~3) * depth) >> (<usize>single);
}

/** With `single`, the values are rounded to floats. */
export function packUpdate(
  complex: bool,
  single: bool,
  order: i32,
  depth: i32,
  a: usize,
  b: usize,
  stride: i32,
  out: usize,
): void {
  const parts = complex ? 2 : 1;
  for (let side = 0; side < 2; side++) {
    for (let first = 0; first < order; first += TILE) {
      const lines = min<i32>(TILE, order - first);
      if (side === 0) packLeft(complex, lines, depth, -1, false, a + bytesOf(complex, first), 1, stride, out);
      else packRight(complex, lines, depth, false, b + bytesOf(complex, first), 1, stride, out);
      const bytes = packedBytes(complex, single, side === 0 ? lines : parts * lines, depth);
      if (single) narrow(<i32>(bytes >> 2), out, out);
      out += bytes;
    }
  }
}

/** Tiles from..to. With `upper`, what lies below the diagonal of C is undefined afterwards. */
export function updateTiles(
  from: i32,
  to: i32,
  complex: bool,
  single: bool,
  upper: bool,
  order: i32,
  depth: i32,
  a: usize,
  b: usize,
  c: usize,
  stride: i32,
  packed: usize,
): void {
  const parts = complex ? 2 : 1;
  const across = tilesAcross(order);
  for (let tile = from; tile < to; tile++) {
    const top = TILE * (tile / across);
    const side = TILE * (tile % across);
    if (upper && side < top) continue;
    const height = min<i32>(TILE, order - top);
    const width = min<i32>(TILE, order - side);
    const corner = c + bytesOf(complex, top * stride + side);
    if (
      min(depth, min(height, width)) >= NATIVE_FROM &&
      nativeProduct(
        complex,
        height,
        width,
        depth,
        -1,
        a + bytesOf(complex, top),
        1,
        stride,
        false,
        b + bytesOf(complex, side),
        stride,
        1,
        false,
        corner,
        stride,
      )
    )
      continue;
    const left = packed + packedBytes(complex, single, top, depth);
    const right =
      packed + packedBytes(complex, single, order, depth) + packedBytes(complex, single, parts * side, depth);
    const slope = upper && side === top ? parts : 0;
    multiplyStrips(
      single,
      slope,
      height,
      parts * width,
      parts * depth,
      left,
      right,
      corner,
      bytesOf(complex, stride),
    );
  }
}
