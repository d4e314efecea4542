// What scipy.sparse.save_npz and numpy.savez write: a zip of .npy files.
import type { CsrMatrix } from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';
import type { SizeLimits } from '../../data/size-limits.js';
import { csrFromColumns, csrFromTriplets, TripletList } from '../../numerics/sparse/assemble.js';
import { type Item, type ReadOptions, variable } from '../contents.js';
import { checkShape, ownersOf, tidied, toIndices, toPointers } from '../entries.js';
import { damaged, quote, unsupported } from '../faults.js';
import type { Member } from './archives.js';
import { toDoubles } from './bytes.js';
import { fieldOf, isNumeric, lengthOf, type Npy, numbersOf, openNpy, readNpy } from './npy.js';

const SPARSE_PARTS = [
  'format',
  'shape',
  'data',
  'indices',
  'indptr',
  'row',
  'col',
  'coords',
  'offsets',
  '_is_array',
];

type Arrays = Map<string, Npy>;

interface Stored {
  rows: number;
  cols: number;
  field: Field;
  data: Float64Array;
  /** The array that `data` came from. */
  source: Npy;
}

function part(arrays: Arrays, name: string): Npy {
  const npy = arrays.get(name);
  if (!npy) throw damaged(`the sparse matrix lacks its array "${name}"`);
  return npy;
}

const integers = (arrays: Arrays, name: string): ArrayLike<number> => numbersOf(part(arrays, name));

function checkLength(indices: ArrayLike<number>, name: string, count: number): ArrayLike<number> {
  if (indices.length !== count)
    throw damaged(`"${name}" has ${indices.length} entries, but "data" has ${count}`);
  return indices;
}

function compressedIndices(
  arrays: Arrays,
  major: number,
  minor: number,
  count: number,
): Pick<CsrMatrix, 'indptr' | 'indices'> {
  const indptr = toPointers(integers(arrays, 'indptr'), major, count);
  if (indptr[major] !== count) throw damaged(`its pointers cover ${indptr[major]} of ${count} entries`);
  return {
    indptr,
    indices: toIndices(checkLength(integers(arrays, 'indices'), 'indices', count), minor, 'indices'),
  };
}

function readCoo(arrays: Arrays, { source, ...matrix }: Stored): CsrMatrix {
  const count = lengthOf(source);
  const axis = (name: string, k: number, extent: number): Int32Array => {
    const values = arrays.has('coords')
      ? toDoubles(integers(arrays, 'coords')).subarray(k * count, (k + 1) * count)
      : integers(arrays, name);
    return toIndices(checkLength(values, name, count), extent, `${name} indices`);
  };
  const col = lengthOf(part(arrays, 'shape')) === 1 ? new Int32Array(count) : axis('col', 1, matrix.cols);
  return csrFromTriplets({ ...matrix, row: axis('row', 0, matrix.rows), col });
}

/** Adds the value that has the given position in C order, whatever the order of the file. */
function addValue(
  list: TripletList,
  i: number,
  j: number,
  { source, field, data }: Stored,
  at: number[],
): void {
  const { shape, isFortran } = source;
  const step = (offset: number, index: number, axis: number): number => offset * shape[axis] + index;
  const k = widthOf(field) * (isFortran ? at.reduceRight(step, 0) : at.reduce(step, 0));
  list.add(i, j, data[k], data[k + widthOf(field) - 1]);
}

function readBsr(arrays: Arrays, stored: Stored): CsrMatrix {
  const { rows, cols, field, source } = stored;
  const [count, height, width] = source.shape;
  if (source.shape.length !== 3 || rows % height !== 0 || cols % width !== 0) {
    throw damaged('its blocks do not tile the matrix');
  }
  const { indptr, indices } = compressedIndices(arrays, rows / height, cols / width, count);
  const list = new TripletList(rows, cols, field, lengthOf(source));
  ownersOf(indptr).forEach((blockRow, k) => {
    for (let i = 0; i < height; i++) {
      for (let j = 0; j < width; j++)
        addValue(list, blockRow * height + i, indices[k] * width + j, stored, [k, i, j]);
    }
  });
  return list.toCsr();
}

function readDia(arrays: Arrays, stored: Stored): CsrMatrix {
  const { rows, cols, field, source } = stored;
  if (source.shape.length !== 2) throw damaged('its diagonals are not a table');
  const [count, length] = source.shape;
  const offsets = checkLength(integers(arrays, 'offsets'), 'offsets', count);
  const list = new TripletList(rows, cols, field, lengthOf(source));
  for (let k = 0; k < count; k++) {
    const offset = offsets[k];
    if (!Number.isInteger(offset)) throw damaged(`a diagonal has the offset ${offset}`);
    const end = Math.min(length, cols, rows + offset);
    for (let j = Math.max(0, offset); j < end; j++) addValue(list, j - offset, j, stored, [k, j]);
  }
  return list.toCsr();
}

function readSparse(arrays: Arrays, limits: SizeLimits): CsrMatrix {
  const format =
    arrays.get('format')?.body.toString('latin1', 0, 64).replaceAll('\0', '') ??
    (arrays.has('row') ? 'coo' : undefined);
  if (format === undefined) {
    throw unsupported(
      'The arrays do not say whether they are CSR or CSC. Save the matrix with scipy.sparse.save_npz.',
    );
  }
  const shape = integers(arrays, 'shape');
  if (shape.length > 2) throw unsupported(`The array has ${shape.length} dimensions. Reshape it to two.`);
  const [rows, cols = 1] = Array.from(shape);
  const source = part(arrays, 'data');
  const count = lengthOf(source);
  checkShape({ rows, cols, entries: count }, limits);
  const matrix = { rows, cols, field: fieldOf(source), data: toDoubles(numbersOf(source)) };
  switch (format) {
    case 'csr':
      // A one-dimensional array is stored as a single row.
      if (shape.length === 1)
        return csrFromColumns({ ...matrix, ...compressedIndices(arrays, 1, rows, count) });
      return tidied({ ...matrix, ...compressedIndices(arrays, rows, cols, count) });
    case 'csc':
      return csrFromColumns({ ...matrix, ...compressedIndices(arrays, cols, rows, count) });
    case 'coo':
      return readCoo(arrays, { ...matrix, source });
    case 'bsr':
      return readBsr(arrays, { ...matrix, source });
    case 'dia':
      return readDia(arrays, { ...matrix, source });
    default:
      throw unsupported(`The sparse format ${quote(format)} is unknown. Convert the matrix with .tocsr().`);
  }
}

export function openNpz(members: Member[], { limits, consume }: ReadOptions): Item[] {
  const arrays: Arrays = new Map(
    members.map(({ name, bytes }) => [name.slice(0, -'.npy'.length), openNpy(bytes(), consume)]),
  );
  const isSparse = ['format', 'indptr', 'row'].some((name) => arrays.has(name)) && arrays.has('data');
  const items = [...arrays]
    .filter(([name]) => !(isSparse && SPARSE_PARTS.includes(name)))
    // An array of objects stays listed: it is most likely the matrix, and reading it explains what to do.
    .filter(([, npy]) => isNumeric(npy) || npy.dtype.endsWith('O'))
    .map(([name, npy]) => {
      const [rows = 1, cols = 1] = npy.shape;
      return variable(name, { rows, cols, sparse: false }, () => readNpy(npy, limits));
    });
  if (!isSparse) return items;
  return [
    { name: items.length > 0 ? 'matrix' : '', role: 'matrix', read: () => readSparse(arrays, limits) },
    ...items,
  ];
}
