// The arrays of an HDF5 file: plain datasets as h5py writes them, groups of SciPy's arrays, and saved workspaces.
import type { CsrMatrix } from '../../data/arrays.js';
import type { Inflater } from '../binary/inflater.js';
import { addItem, type Item, type ReadOptions, roleOfName, variable } from '../contents.js';
import { quote, unsupported } from '../faults.js';
import {
  datasetIn,
  isNumeric,
  readCompressed,
  readDense,
  readTriplets,
  shapeOf,
  type Source,
  TRIPLET_PARTS,
} from './arrays.js';
import { Hdf5File, isGroup } from './file.js';
import { collectMatlab, isMatlabVariable } from './matlab.js';
import { collectOctave, isOctaveVariable } from './octave.js';
import type { Group } from './protocol.js';

const SPARSE_PARTS: [string, string, string] = ['indptr', 'indices', 'data'];

/** The attributes are those of AnnData and h5sparse, or named as in SciPy. */
function readSparse(group: Group, name: string, isListed: boolean, source: Source): CsrMatrix {
  const { attributes } = group;
  const format = String(attributes['encoding-type'] ?? attributes.h5sparse_format ?? attributes.format).slice(
    0,
    3,
  );
  const stored = datasetIn(group, 'shape');
  const shape =
    attributes.shape ??
    attributes.h5sparse_shape ??
    (stored?.shape.join() === '2' ? source.file.numbers(stored) : []);
  const [rows, cols] = [Number(shape[0]), Number(shape[1])];
  if (isListed) {
    if (shape.length === 2) return readTriplets(group, rows, cols, source);
    throw unsupported(
      `The group ${quote(name)} does not say of what shape it is. Give it the attribute "shape".`,
    );
  }
  if (!['csr', 'csc'].includes(format) || shape.length !== 2) {
    throw unsupported(
      `The group ${quote(name)} does not say whether it is CSR or CSC, and of what shape. Give it the attributes ` +
        '"format" (csr or csc) and "shape".',
    );
  }
  return readCompressed(
    group,
    { rows, cols, by: format === 'csr' ? 'rows' : 'columns', names: SPARSE_PARTS },
    source,
  );
}

function collect(group: Group, path: string[], source: Source, items: Item[]): void {
  const parts = [SPARSE_PARTS, TRIPLET_PARTS].find((names) => names.every((name) => datasetIn(group, name)));
  if (parts) {
    const name = path.join('/') || 'matrix';
    const role = roleOfName(path.at(-1) ?? name) === 'matrix' ? 'matrix' : undefined;
    addItem(items, {
      name,
      role,
      form: 'sparse',
      read: () => readSparse(group, name, parts === TRIPLET_PARTS, source),
    });
  }
  for (const [key, node] of group.children) {
    const name = [...path, key].join('/');
    if (parts && [...parts, 'shape'].includes(key)) continue;
    if (isMatlabVariable(node)) collectMatlab(node, [name], source, items);
    else if (isOctaveVariable(node)) collectOctave(node, [name], source, items);
    else if (isGroup(node)) collect(node, [...path, key], source, items);
    else if (isNumeric(node))
      addItem(
        items,
        variable(name, { ...shapeOf(node, false), sparse: false }, () => readDense(node, false, source)),
      );
  }
}

export function openHdf5(bytes: Buffer, { limits, consume }: ReadOptions, inflater: Inflater): Item[] {
  const file = new Hdf5File(bytes, inflater, consume);
  const items: Item[] = [];
  collect(file.root, [], { file, limits }, items);
  return items;
}
