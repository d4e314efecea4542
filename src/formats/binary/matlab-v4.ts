// MAT-files of level 4: for each variable five integers, a name, and a full matrix column by column.
import type { NumericArray } from '../../data/arrays.js';
import type { SizeLimits } from '../../data/size-limits.js';
import { csrFromTriplets } from '../../numerics/sparse/assemble.js';
import { addItem, type Item, variable } from '../contents.js';
import { checkShape, fromColumnOrder, interleave, toIndices } from '../entries.js';
import { damaged } from '../faults.js';
import { decodeNumbers, type NumberType, section, sizeOf, toDoubles } from './bytes.js';

const HEADER_BYTES = 20;
const LONGEST_NAME = 256;
const PRECISIONS: NumberType[] = ['f8', 'f4', 'i4', 'i2', 'u2', 'u1'];
const [TEXT, SPARSE] = [1, 2];

interface Header {
  isBigEndian: boolean;
  precision: NumberType;
  kind: number;
  rows: number;
  cols: number;
  /** 2 if imaginary parts follow the real ones. */
  parts: number;
  nameLength: number;
}

/** The decimal digits of the first integer are the byte order, 0, the precision and the kind. */
function parseHeader(bytes: Buffer): Header | undefined {
  const isBigEndian = bytes.readUInt32LE() >= 1000;
  const [type, rows, cols, imaginary, nameLength] = Array.from(decodeNumbers(bytes, 'u4', isBigEndian));
  const digits = type - (isBigEndian ? 1000 : 0);
  const [precision, kind] = [PRECISIONS[Math.floor(digits / 10)], digits % 10];
  if (!precision || kind > SPARSE || imaginary > 1 || nameLength < 2 || nameLength > LONGEST_NAME)
    return undefined;
  return { isBigEndian, precision, kind, rows, cols, parts: 1 + imaginary, nameLength };
}

export const isMatlabV4 = (bytes: Buffer): boolean =>
  bytes.length >= HEADER_BYTES && parseHeader(bytes.subarray(0, HEADER_BYTES)) !== undefined;

function denseItem(
  name: string,
  header: Header,
  part: (k: number) => Float64Array,
  limits: SizeLimits,
): Item {
  const { rows, cols, parts } = header;
  return variable(name, { rows, cols, sparse: false }, (): NumericArray => {
    checkShape({ rows, cols, entries: rows * cols }, limits);
    const values = parts === 2 ? interleave(part(0), part(1)) : part(0);
    return { rows, cols, field: parts === 2 ? 'complex' : 'real', data: fromColumnOrder(values, rows, cols) };
  });
}

/** A table of row, column, real part and perhaps imaginary part. Its last row holds the shape. */
function sparseItem(name: string, header: Header, table: Float64Array, limits: SizeLimits): Item {
  if (header.cols !== 3 && header.cols !== 4) throw damaged(`a sparse matrix has ${header.cols} columns`);
  const entries = header.rows - 1;
  const column = (j: number): Float64Array => table.subarray(j * header.rows, j * header.rows + entries);
  const [rows, cols] = [table[entries], table[header.rows + entries]];
  return variable(name, { rows, cols, sparse: true }, () => {
    checkShape({ rows, cols, entries }, limits);
    return csrFromTriplets({
      rows,
      cols,
      field: header.cols === 4 ? 'complex' : 'real',
      row: toIndices(column(0), rows, 'row indices', 1),
      col: toIndices(column(1), cols, 'column indices', 1),
      data: header.cols === 4 ? interleave(column(2), column(3)) : column(2),
    });
  });
}

export function openMatlabV4(bytes: Buffer, limits: SizeLimits): Item[] {
  const items: Item[] = [];
  for (let at = 0; at < bytes.length;) {
    const header = parseHeader(section(bytes, at, HEADER_BYTES, 'the header of a variable'));
    if (!header) throw damaged('the header of a variable is broken');
    const { isBigEndian, precision, kind, rows, cols, parts, nameLength } = header;
    const [name] = section(bytes, at + HEADER_BYTES, nameLength, 'a name')
      .toString('latin1')
      .split('\0', 1);
    const length = rows * cols * sizeOf(precision);
    const body = section(bytes, at + HEADER_BYTES + nameLength, parts * length, 'a variable');
    at += HEADER_BYTES + nameLength + body.length;
    if (kind === TEXT || length === 0) continue;
    const part = (k: number): Float64Array =>
      toDoubles(decodeNumbers(body.subarray(k * length, (k + 1) * length), precision, isBigEndian));
    addItem(
      items,
      kind === SPARSE ? sparseItem(name, header, part(0), limits) : denseItem(name, header, part, limits),
    );
  }
  return items;
}
