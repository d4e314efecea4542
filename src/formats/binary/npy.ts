import type { DenseArray } from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';
import type { SizeLimits } from '../../data/size-limits.js';
import { checkShape, fromColumnOrder } from '../entries.js';
import { damaged, malformed, quote, unsupported } from '../faults.js';
import { decodeNumbers, isNative, isNumberType, section, sizeOf, toDoubles, viewNumbers } from './bytes.js';

export const NPY_MAGIC = '\x93NUMPY';

export interface Npy {
  /** NumPy's description of the type, such as `<f8`. Empty for records. */
  dtype: string;
  shape: number[];
  isFortran: boolean;
  body: Buffer;
  /** The array with its header, if the reader may overwrite both. */
  room?: Buffer;
}

export function openNpy(bytes: Buffer, consume = false): Npy {
  const lead = section(bytes, 0, 12, 'its header');
  const [start, length] = lead[6] === 1 ? [10, lead.readUInt16LE(8)] : [12, lead.readUInt32LE(8)];
  const header = section(bytes, start, length, 'its header').toString('latin1', 0, 1 << 16);
  const order = /["']fortran_order["']: *(True|False)/.exec(header);
  const shape = /["']shape["']: *\(([\dL, ]*)\)/.exec(header);
  if (!order || !shape) throw damaged('its .npy header cannot be read');
  return {
    dtype: /["']descr["']: *["']([^"']*)/.exec(header)?.[1] ?? '',
    shape: (shape[1].match(/\d+/g) ?? []).map(Number),
    isFortran: order[1] === 'True',
    body: bytes.subarray(start + length),
    room: consume ? bytes : undefined,
  };
}

export const isNumeric = ({ dtype }: Npy): boolean => /^[<>|=]?[biufc]\d+$/.test(dtype);

export const fieldOf = ({ dtype }: Npy): Field => (dtype.includes('c') ? 'complex' : 'real');

export const lengthOf = ({ shape }: Npy): number => shape.reduce((product, extent) => product * extent, 1);

/** All values in the order of the file, with real and imaginary parts interleaved. */
export function numbersOf(npy: Npy): ArrayLike<number> {
  const [, order, kind, size] = /^([<>|=]?)([biufc])(\d+)$/.exec(npy.dtype) ?? [];
  const type = kind === 'c' ? `f${Number(size) / 2}` : `${kind === 'b' ? 'u' : kind}${size}`;
  if (!isNumberType(type)) {
    throw unsupported(
      npy.dtype.endsWith('O')
        ? 'The array holds pickled Python objects. Save a sparse matrix with scipy.sparse.save_npz, not numpy.save.'
        : `The array's dtype ${quote(npy.dtype)} is not a plain number. Convert it with .astype(float).`,
    );
  }
  const length = lengthOf(npy) * widthOf(fieldOf(npy)) * sizeOf(type);
  if (npy.body.length > length)
    throw malformed('Bytes follow the end of the array. Save one array to a file.');
  const values = section(npy.body, 0, length, 'its values');
  if (!npy.room || order === '>' || !isNative(type)) return decodeNumbers(values, type, order === '>');
  // A member of an archive starts anywhere, so its values move back into the header until they are aligned.
  const start = values.byteOffset - npy.room.byteOffset;
  const aligned = start - (values.byteOffset % sizeOf(type));
  if (aligned < start) npy.room.copyWithin(aligned, start, start + length);
  npy.body = npy.room.subarray(aligned, aligned + length);
  return viewNumbers(npy.body, type);
}

export function readNpy(npy: Npy, limits: SizeLimits): DenseArray {
  if (npy.shape.length > 2) {
    throw unsupported(`The array has ${npy.shape.length} dimensions. Reshape it to one or two.`);
  }
  const [rows = 1, cols = 1] = npy.shape;
  checkShape({ rows, cols, entries: rows * cols }, limits);
  const values = toDoubles(numbersOf(npy));
  return {
    rows,
    cols,
    field: fieldOf(npy),
    data: npy.isFortran ? fromColumnOrder(values, rows, cols) : values,
  };
}
