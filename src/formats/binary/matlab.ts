// MAT-files of level 5, which MATLAB writes from v5 to v7, as do Octave and SciPy.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import type { Field } from '../../data/scalar.js';
import type { SizeLimits } from '../../data/size-limits.js';
import { addItem, DEEPEST_STRUCT, type Item, member } from '../contents.js';
import {
  checkShape,
  fromColumnOrder,
  fromOwnColumns,
  interleave,
  toIndices,
  toPointers,
} from '../entries.js';
import { cutShort, damaged, tooManyDimensions } from '../faults.js';
import { decodeNumbers, type NumberType, section, toDoubles } from './bytes.js';
import type { Inflater } from './inflater.js';

const HEADER_BYTES = 128;
const [INT32, MATRIX, COMPRESSED] = [5, 14, 15];
const [STRUCT_CLASS, SPARSE_CLASS, LAST_NUMERIC_CLASS] = [2, 5, 15];
const [COMPLEX_FLAG, LOGICAL_FLAG] = [0x800, 0x200];
const NUMBER_TYPES: Record<number, NumberType | undefined> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
};

/** A run of tagged elements. */
class Elements {
  private position = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly isBigEndian: boolean,
  ) {}

  get isDone(): boolean {
    return this.position >= this.bytes.length;
  }

  within(bytes: Buffer): Elements {
    return new Elements(bytes, this.isBigEndian);
  }

  private tag(): { tag: Buffer; first: number; length: number } {
    const tag = section(this.bytes, this.position, 8, 'a variable');
    const [first, length] = [0, 4].map((at) =>
      this.isBigEndian ? tag.readUInt32BE(at) : tag.readUInt32LE(at),
    );
    return { tag, first, length };
  }

  get nextType(): number {
    return this.tag().first & 0xffff;
  }

  next(): { type: number; body: Buffer } {
    const { tag, first, length } = this.tag();
    this.position += 8;
    // Up to four bytes of data fit in the tag itself.
    if (first >>> 16 !== 0)
      return { type: first & 0xffff, body: section(tag, 4, first >>> 16, 'a variable') };
    const body = section(this.bytes, this.position, length, 'a variable');
    this.position += first === COMPRESSED ? length : 8 * Math.ceil(length / 8);
    return { type: first, body };
  }

  numbers(): Float64Array {
    const { type, body } = this.next();
    const numberType = NUMBER_TYPES[type];
    if (!numberType) throw damaged(`a variable has data of the unknown type ${type}`);
    return toDoubles(decodeNumbers(body, numberType, this.isBigEndian));
  }
}

function readValues(elements: Elements, count: number, field: Field, mayHaveSpare: boolean): Float64Array {
  const part = (): Float64Array => {
    const values = elements.numbers();
    if (values.length === count || (mayHaveSpare && values.length > count)) return values.subarray(0, count);
    throw damaged(`a variable has ${values.length} values, not ${count}`);
  };
  const real = part();
  return field === 'real' ? real : interleave(real, part());
}

const fieldOf = (flags: number): Field => (flags & COMPLEX_FLAG ? 'complex' : 'real');

function readDense(
  elements: Elements,
  [rows, cols]: Float64Array,
  flags: number,
  limits: SizeLimits,
): DenseArray {
  checkShape({ rows, cols, entries: rows * cols }, limits);
  const field = fieldOf(flags);
  return {
    rows,
    cols,
    field,
    data: fromColumnOrder(readValues(elements, rows * cols, field, false), rows, cols),
  };
}

function readSparse(
  elements: Elements,
  [rows, cols]: Float64Array,
  flags: number,
  limits: SizeLimits,
): CsrMatrix {
  const rowIndices = elements.numbers();
  checkShape({ rows, cols, entries: rowIndices.length }, limits);
  const indptr = toPointers(elements.numbers(), cols, rowIndices.length);
  const count = indptr[cols];
  const indices = toIndices(rowIndices.subarray(0, count), rows, 'row indices');
  // MATLAB tags the bytes of a logical matrix as doubles. All are 1.
  const field = flags & LOGICAL_FLAG ? 'real' : fieldOf(flags);
  const data =
    flags & LOGICAL_FLAG ? new Float64Array(count).fill(1) : readValues(elements, count, field, true);
  return fromOwnColumns({ rows, cols, field, indptr, indices, data });
}

const nameIn = (bytes: Buffer): string => bytes.toString('latin1', 0, 256).split('\0', 1)[0];

/** Adds the numeric arrays of one variable or field. Text, cells and objects are passed over. */
function collect(elements: Elements, path: string[], limits: SizeLimits, items: Item[]): void {
  if (elements.isDone) return;
  const [flags] = elements.numbers();
  const kind = flags & 0xff;
  if (kind !== STRUCT_CLASS && (kind < SPARSE_CLASS || kind > LAST_NUMERIC_CLASS)) return;
  const shape = elements.numbers();
  const ownName = nameIn(elements.next().body);
  const names = path.length > 0 ? path : [ownName];
  const [rows, cols] = shape;
  if (rows * cols === 0 || names[0] === '') return;
  if (kind === STRUCT_CLASS) {
    if (rows * cols !== 1 || names.length > DEEPEST_STRUCT) return;
    const [stride] = elements.numbers();
    const fields = elements.next().body;
    for (let at = 0; at < fields.length; at += stride) {
      const field = nameIn(section(fields, at, stride, 'the names of a struct'));
      collect(elements.within(elements.next().body), [...names, field], limits, items);
    }
    return;
  }
  // Octave gives a sparse logical matrix the class of a full one, so only its row indices show what it is.
  const sparse = kind === SPARSE_CLASS || ((flags & LOGICAL_FLAG) !== 0 && elements.nextType === INT32);
  const read: Item['read'] = () => {
    if (shape.length !== 2) throw tooManyDimensions(names.join('.'), shape.length);
    return (sparse ? readSparse : readDense)(elements, shape, flags, limits);
  };
  addItem(items, member(names, { rows, cols, sparse }, read));
}

export const isMatlab = (bytes: Buffer): boolean =>
  /^MATLAB \d\.\d MAT-file/.test(bytes.toString('latin1', 0, 20)) ||
  ['\0\x01IM', '\x01\0MI'].includes(bytes.toString('latin1', HEADER_BYTES - 4, HEADER_BYTES));

export function openMatlab(bytes: Buffer, limits: SizeLimits, inflater: Inflater): Item[] {
  const header = section(bytes, 0, HEADER_BYTES, 'its header').toString('latin1');
  if (header.startsWith('MATLAB 7.3')) throw cutShort('the HDF5 data that follow a v7.3 header are missing');
  const file = new Elements(bytes.subarray(HEADER_BYTES), header.endsWith('MI'));
  const items: Item[] = [];
  while (!file.isDone) {
    let element = file.next();
    if (element.type === COMPRESSED) {
      // The variable is all that follows its tag, whose length Octave overstates for a small matrix of characters.
      const inflated = inflater.inflate(element.body, 'zlib');
      element = { type: file.within(inflated).nextType, body: inflated.subarray(8) };
    }
    if (element.type !== MATRIX)
      throw damaged(`it has an element of type ${element.type} in place of a variable`);
    collect(file.within(element.body), [], limits, items);
  }
  return items;
}
