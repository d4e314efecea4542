// MAT-files of v7.3: a dataset or group for each variable, with its class in an attribute.
import { addItem, DEEPEST_STRUCT, type Item, member } from '../contents.js';
import { datasetIn, isNumeric, lengthOf, readCompressed, readDense, shapeOf, type Source } from './arrays.js';
import { isGroup } from './file.js';
import type { Dataset, Group } from './protocol.js';

const NUMERIC_CLASS = /^(double|single|logical|u?int\d+)$/;

export const isMatlabVariable = ({ attributes }: Group | Dataset): boolean =>
  attributes.MATLAB_class !== undefined || attributes.MATLAB_sparse !== undefined;

/** Adds the numeric arrays of one variable or field. Text, cells and objects are passed over. */
export function collectMatlab(node: Group | Dataset, path: string[], source: Source, items: Item[]): void {
  const { MATLAB_class: kind = 'double', MATLAB_sparse: height, MATLAB_empty: empty } = node.attributes;
  if (!isGroup(node)) {
    if (!NUMERIC_CLASS.test(String(kind)) || empty?.[0] || !isNumeric(node)) return;
    addItem(
      items,
      member(path, { ...shapeOf(node, true), sparse: false }, () => readDense(node, true, source)),
    );
  } else if (height) {
    const pointers = datasetIn(node, 'jc');
    const shape = { rows: Number(height[0]), cols: pointers ? lengthOf(pointers) - 1 : 1 };
    const read: Item['read'] = () =>
      readCompressed(node, { ...shape, by: 'columns', names: ['jc', 'ir', 'data'] }, source);
    if (shape.rows * shape.cols !== 0) addItem(items, member(path, { ...shape, sparse: true }, read));
  } else if (kind === 'struct' && path.length <= DEEPEST_STRUCT) {
    for (const [name, field] of node.children) collectMatlab(field, [...path, name], source, items);
  }
}
