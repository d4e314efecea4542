// What PETSc's binary viewer writes: objects one after another, big-endian, with integers of 4 or 8 bytes.
import type { NumericArray } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { type Field, widthOf } from '../../data/scalar.js';
import { addItem, type Item, type ReadOptions, roleOfName } from '../contents.js';
import { checkShape, tidied, toIndices } from '../entries.js';
import { damaged, unsupported } from '../faults.js';
import { warnOfTriangle } from '../symmetry.js';
import { decodeNumbers, section, toDoubles } from './bytes.js';

const [VEC, MAT, INDEX_SET] = [1211214, 1211216, 1211218];
/** In place of a matrix's number of entries: its values follow row by row. */
const DENSE = -1;

export interface PetscObject {
  isMatrix: boolean;
  name?: string;
  read(): NumericArray;
}

/** Objects without a name of the user's go by mat1, mat2, vec1 and so on. As in PETSc's examples, vec1 is b. */
export function petscItems(options: ReadOptions, next: () => PetscObject | undefined): Item[] {
  const items: Item[] = [];
  const counts = { mat: 0, vec: 0 };
  for (let object; (object = next());) {
    const { isMatrix, name: given = '', read } = object;
    const kind = isMatrix ? 'mat' : 'vec';
    const number = ++counts[kind];
    const isNamed = !/^((Mat|Vec)_0x.*|\(.*\))?$/.test(given) && !items.some((item) => item.name === given);
    const name = isNamed ? given : `${kind}${number}`;
    const readMatrix = (): NumericArray => warnOfTriangle(read(), options);
    const readVector = (): NumericArray => {
      if (name === 'vec1' && counts.vec > 1 && options.variable !== name)
        options.warn?.(
          `The file holds ${counts.vec} vectors, and the first was taken. "variable" chooses another.`,
        );
      return read();
    };
    const role = name === 'vec1' ? 'rhs' : roleOfName(name);
    addItem(
      items,
      isMatrix
        ? { name, form: 'sparse', role: role === 'matrix' ? role : undefined, read: readMatrix }
        : { name, form: 'vector', role, read: readVector },
    );
  }
  return items;
}

const isClassId = (id: number): boolean => id >= 1211200 && id < 1211300;

function integerSize(bytes: Buffer): 4 | 8 | undefined {
  if (bytes.length >= 4 && isClassId(bytes.readInt32BE(0))) return 4;
  return bytes.length >= 8 && bytes.readInt32BE(0) === 0 && isClassId(bytes.readInt32BE(4)) ? 8 : undefined;
}

export const isPetscBinary = (bytes: Buffer): boolean => integerSize(bytes) !== undefined;

class PetscFile {
  private position = 0;
  private readonly integerSize: number;

  constructor(
    private readonly bytes: Buffer,
    private readonly field: Field,
    private readonly options: ReadOptions,
  ) {
    this.integerSize = integerSize(bytes) ?? 4;
  }

  next(): PetscObject | undefined {
    while (this.position < this.bytes.length) {
      const [id, count] = this.header(2);
      if (id === MAT) return this.matrix(count);
      if (id === VEC) return { isMatrix: false, read: this.dense(count, 1) };
      if (!isClassId(id)) throw damaged('what follows an object is no PETSc object');
      if (id !== INDEX_SET)
        throw unsupported('The file holds a PETSc object that is no Mat or Vec. View those alone.');
      this.take(count, this.integerSize, 'an index set');
    }
    return undefined;
  }

  private take(count: number, size: number, name: string): Buffer {
    const bytes = section(this.bytes, this.position, count * size, name);
    this.position += bytes.length;
    return bytes;
  }

  private integers(bytes: Buffer, inPlace = this.options.consume): ArrayLike<number> {
    return decodeNumbers(bytes, this.integerSize === 4 ? 'i4' : 'i8', true, inPlace);
  }

  private header(count: number): number[] {
    return Array.from(this.integers(this.take(count, this.integerSize, 'a header'), false));
  }

  private values(count: number): () => Float64Array {
    const name = 'the values, which must be of double precision';
    const bytes = this.take(count, 8 * widthOf(this.field), name);
    return () => toDoubles(decodeNumbers(bytes, 'f8', true, this.options.consume));
  }

  private dense(rows: number, cols: number): () => NumericArray {
    checkShape({ rows, cols, entries: rows * cols }, this.options.limits);
    const values = this.values(rows * cols);
    return () => ({ rows, cols, field: this.field, data: values() });
  }

  private matrix(rows: number): PetscObject {
    const [cols, entries] = this.header(2);
    if (entries === DENSE) return { isMatrix: true, read: this.dense(rows, cols) };
    checkShape({ rows, cols, entries }, this.options.limits);
    const lengths = this.take(rows, this.integerSize, 'the lengths of the rows');
    const columns = this.take(entries, this.integerSize, 'the column indices');
    const values = this.values(entries);
    const read = (): NumericArray => {
      const counts = toIndices(this.integers(lengths), entries + 1, 'lengths of the rows');
      const indptr = new Int32Array(rows + 1);
      let total = 0;
      for (let i = 0; i < rows; i++) indptr[i + 1] = total += counts[i];
      if (total !== entries) throw damaged(`its rows hold ${total} of ${entries} entries`);
      const indices = toIndices(this.integers(columns), cols, 'column indices');
      return tidied({ rows, cols, field: this.field, indptr, indices, data: values() });
    };
    return { isMatrix: true, read };
  }
}

/** The file does not say whether PETSc was built for complex numbers, but only one choice fits its length. */
export function openPetscBinary(bytes: Buffer, options: ReadOptions): Item[] {
  const open = (field: Field): Item[] => {
    const file = new PetscFile(bytes, field, options);
    return petscItems(options, () => file.next());
  };
  try {
    return open('real');
  } catch (asReal) {
    if (!(asReal instanceof InputError)) throw asReal;
    try {
      return open('complex');
    } catch {
      throw asReal;
    }
  }
}
