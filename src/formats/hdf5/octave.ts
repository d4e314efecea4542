// What Octave's `save -hdf5` writes: for each variable a group of its type and its value.
import { toDoubles } from '../binary/bytes.js';
import { addItem, DEEPEST_STRUCT, type Item, member } from '../contents.js';
import { damaged } from '../faults.js';
import { rangeLength, readRange } from '../text/octave.js';
import { datasetIn, isNumeric, lengthOf, readCompressed, readDense, shapeOf, type Source } from './arrays.js';
import { isGroup } from './file.js';
import type { Dataset, Group } from './protocol.js';

export const isOctaveVariable = ({ attributes }: Group | Dataset): boolean =>
  attributes.OCTAVE_NEW_FORMAT !== undefined;

function sparseItem(value: Group, path: string[], source: Source): Item | undefined {
  const [rows, cols] = ['nr', 'nc'].map((name) => {
    const extent = datasetIn(value, name);
    if (!extent || lengthOf(extent) !== 1) throw damaged(`a sparse matrix lacks its dataset "${name}"`);
    return source.file.numbers(extent)[0];
  });
  if (rows * cols === 0) return undefined;
  return member(path, { rows, cols, sparse: true }, () =>
    readCompressed(value, { rows, cols, by: 'columns', names: ['cidx', 'ridx', 'data'] }, source),
  );
}

/** Adds the numeric arrays of one variable or field. Text, cells and objects are passed over. */
export function collectOctave(node: Group | Dataset, path: string[], source: Source, items: Item[]): void {
  if (!isGroup(node)) return;
  const [type = '', value] = [datasetIn(node, 'type')?.text, node.children.get('value')];
  if (!value) return;
  if (isGroup(value)) {
    if (type.startsWith('sparse')) addItem(items, sparseItem(value, path, source));
    if (type !== 'scalar struct' || path.length > DEEPEST_STRUCT) return;
    for (const [name, field] of value.children) collectOctave(field, [...path, name], source, items);
  } else if (value.members?.join() === 'base,limit,increment') {
    const range = toDoubles(source.file.numbers(value));
    const cols = rangeLength(range);
    if (cols > 0)
      addItem(
        items,
        member(path, { rows: 1, cols, sparse: false }, () => readRange(range, source.limits)),
      );
  } else if (
    /(matrix|scalar|bool)$/.test(type) &&
    isNumeric(value) &&
    !value.attributes.OCTAVE_EMPTY_MATRIX
  ) {
    addItem(
      items,
      member(path, { ...shapeOf(value, true), sparse: false }, () => readDense(value, true, source)),
    );
  }
}
