import { zipSync } from 'fflate';
import { type CsrMatrix, type DenseArray, entryCount } from '../data/arrays.js';
import { type Field, widthOf } from '../data/scalar.js';
import { NPY_MAGIC } from './binary/npy.js';

const NPY_ALIGNMENT = 64;
const PIECES_PER_CHUNK = 8192;

const dtypeOf = (field: Field): string => (field === 'real' ? '<f8' : '<c16');

function npy(dtype: string, shape: number[], values: ArrayBufferView): Uint8Array {
  const extents = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const dictionary = `{'descr': '${dtype}', 'fortran_order': False, 'shape': (${extents}), }`;
  const lead = Buffer.from(`${NPY_MAGIC}\x01\0\0\0`, 'latin1');
  const length =
    NPY_ALIGNMENT * Math.ceil((lead.length + dictionary.length + 1) / NPY_ALIGNMENT) - lead.length;
  lead.writeUInt16LE(length, 8);
  const body = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  return Buffer.concat([lead, Buffer.from(`${dictionary.padEnd(length - 1)}\n`), body]);
}

/** The shortest text that reads back to the same bits. */
const exact = (value: number): string => (Object.is(value, -0) ? '-0' : String(value));

/** In chunks, since one string cannot hold a large array. */
function joined(header: string, count: number, piece: (k: number) => string): Uint8Array {
  const chunks = [Buffer.from(header)];
  for (let start = 0; start < count; start += PIECES_PER_CHUNK) {
    let text = '';
    for (let k = start; k < Math.min(count, start + PIECES_PER_CHUNK); k++) text += piece(k);
    chunks.push(Buffer.from(text, 'latin1'));
  }
  return Buffer.concat(chunks);
}

function matrixMarket({ rows, cols, field, data }: DenseArray): Uint8Array {
  return joined(`%%MatrixMarket matrix array ${field} general\n${rows} ${cols}\n`, rows * cols, (k) => {
    const at = (k % rows) * cols + Math.floor(k / rows);
    return field === 'real' ? `${exact(data[at])}\n` : `${exact(data[2 * at])} ${exact(data[2 * at + 1])}\n`;
  });
}

function csv({ rows, cols, field, data }: DenseArray): Uint8Array {
  // With its point, a row such as 1.0,5.0 cannot be taken for one number with a decimal comma.
  const real = (value: number): string => exact(value).replace(/^-?\d+$/, '$&.0');
  const complex = (re: number, im: number): string => `${real(re)}${real(im).replace(/^\d/, '+$&')}j`;
  return joined('', rows * cols, (k) => {
    const cell = field === 'real' ? real(data[k]) : complex(data[2 * k], data[2 * k + 1]);
    return cell + ((k + 1) % cols === 0 ? '\n' : ',');
  });
}

/** One variable in a MAT-file of level 5. Each element is a type, a length and its bytes, padded to 8. */
function matlab({ rows, cols, field, data }: DenseArray, name: string): Uint8Array {
  const [INT8, INT32, UINT32, DOUBLE, MATRIX, DOUBLE_CLASS, COMPLEX_FLAG] = [1, 5, 6, 9, 14, 6, 0x800];
  const bytesOf = (view: ArrayBufferView): Uint8Array =>
    new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  const element = (type: number, ...pieces: ArrayBufferView[]): Uint8Array[] => {
    const length = pieces.reduce((total, piece) => total + piece.byteLength, 0);
    return [Uint32Array.of(type, length), ...pieces, new Uint8Array(-length & 7)].map(bytesOf);
  };
  const width = widthOf(field);
  const part = (offset: number): Float64Array =>
    new Float64Array(rows * cols).map(
      (_, k) => data[width * ((k % rows) * cols + Math.floor(k / rows)) + offset],
    );
  return Buffer.concat([
    Buffer.from(`${'MATLAB 5.0 MAT-file, written by krylovd'.padEnd(124)}\0\x01IM`, 'latin1'),
    ...element(
      MATRIX,
      ...element(UINT32, Uint32Array.of(DOUBLE_CLASS | (field === 'real' ? 0 : COMPLEX_FLAG), 0)),
      ...element(INT32, Int32Array.of(rows, cols)),
      ...element(INT8, Buffer.from(name.replace(/\W/g, '_'))),
      ...element(DOUBLE, part(0)),
      ...(field === 'real' ? [] : element(DOUBLE, part(1))),
    ),
  ]);
}

/** Every value reads back exactly. One column makes a one-dimensional .npy. A .mat holds the array as `name`. */
export function writeArray(array: DenseArray, format: 'npy' | 'mtx' | 'csv' | 'mat', name = 'x'): Uint8Array {
  const { rows, cols, field, data } = array;
  if (format === 'mat') return matlab(array, name);
  if (format === 'npy') return npy(dtypeOf(field), cols === 1 ? [rows] : [rows, cols], data);
  return format === 'mtx' ? matrixMarket(array) : csv(array);
}

/** Uncompressed, for scipy.sparse.load_npz. */
export function writeSparseNpz(A: CsrMatrix): Uint8Array {
  const count = entryCount(A);
  const members = {
    'indices.npy': npy('<i4', [count], A.indices.subarray(0, count)),
    'indptr.npy': npy('<i4', [A.rows + 1], A.indptr),
    'format.npy': npy('|S3', [], Buffer.from('csr')),
    'shape.npy': npy('<i4', [2], Int32Array.of(A.rows, A.cols)),
    'data.npy': npy(dtypeOf(A.field), [count], A.data.subarray(0, widthOf(A.field) * count)),
  };
  // A fixed date gives the same matrix the same bytes.
  return zipSync(members, { level: 0, mtime: new Date(2000, 0, 1) });
}
