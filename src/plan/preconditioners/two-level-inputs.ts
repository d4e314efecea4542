// Loads and checks what a request, or its gallery problem, tells two-level about the unknowns.
import { type CsrMatrix, type DenseArray, type NumericArray, shapeText } from '../../data/arrays.js';
import { InputError, LimitError } from '../../data/errors.js';
import { widthOf } from '../../data/scalar.js';
import { inverseDiagonal } from '../../numerics/preconditioners/jacobi.js';
import { toDense } from '../../numerics/sparse/assemble.js';
import type { MacroElements } from '../../numerics/two-level/elements.js';
import { complementOf, type Split, splitByCoarsening } from '../../numerics/two-level/split.js';
import type { MatrixSpec } from '../../schema/matrix.js';
import { MAX_ELEMENT_NODES } from '../../schema/preconditioners/two-level.js';
import type { BuildContext, PreconditionerOf } from '../context.js';

export type TwoLevelSpec = PreconditionerOf<'two-level'>;

export interface Inputs {
  split: Split;
  elements?: MacroElements;
  /** Z, if a coarsening made the split. */
  interpolation?: CsrMatrix;
}

const MOST_TABLE_VALUES = 1e8;
const SUM_TOLERANCE = 1e-6;

/** A complex array is refused unless the system is complex. */
export function loadInField(spec: MatrixSpec, place: string, context: BuildContext): CsrMatrix {
  const { csr } = context.loadMatrix(spec, place);
  if (csr.field === 'real' || context.field === 'complex') return csr;
  throw new InputError('field-mismatch', `${place} is complex, but the system is real. Send real values.`);
}

function loadTable(spec: Float64Array[] | MatrixSpec, place: string, context: BuildContext): DenseArray {
  if (Array.isArray(spec)) {
    const [rows, cols] = [spec.length, spec[0].length];
    const data = new Float64Array(rows * cols);
    spec.forEach((row, i) => data.set(row, i * cols));
    return { rows, cols, field: 'real', data };
  }
  const table = loadInField(spec, place, context);
  if (table.rows * table.cols <= MOST_TABLE_VALUES) return toDense(table);
  throw new LimitError(
    'too-many-entries',
    `${place} is ${shapeText(table)}. Send at most ${MOST_TABLE_VALUES} values.`,
  );
}

function badIndex(text: string): InputError {
  return new InputError('index-out-of-range', text);
}

/** Each row of `table` must name distinct unknowns, or hold -1 if `lowest` allows it. Returns who is named at all. */
function checkUnknowns(
  table: DenseArray,
  place: (k: number) => string,
  lowest: number,
  size: number,
): Int32Array {
  if (table.field === 'complex') throw badIndex(`${place(0)} is complex. Send whole numbers.`);
  const lastRow = new Int32Array(size);
  table.data.forEach((index, k) => {
    if (!Number.isInteger(index) || index < lowest || index >= size)
      throw badIndex(`${place(k)} is ${index}. Send a whole number from ${lowest} to ${size - 1}.`);
    if (index < 0) return;
    const row = 1 + Math.floor(k / table.cols);
    if (lastRow[index] === row) throw badIndex(`${place(k)} names unknown ${index} again. Name it once.`);
    lastRow[index] = row;
  });
  return lastRow;
}

function loadSplit(set: 'fine' | 'coarse', spec: Int32Array | MatrixSpec, context: BuildContext): Split {
  const place = `preconditioner.${set}`;
  const size = context.matrix.rows;
  const { field, data } =
    spec instanceof Int32Array
      ? { field: 'real' as const, data: Float64Array.from(spec) }
      : loadTable(spec, place, context);
  checkUnknowns({ rows: 1, cols: data.length, field, data }, (k) => `${place}[${k}]`, 0, size);
  if (data.length === 0 || data.length === size)
    throw new InputError(
      'size-mismatch',
      `${place} names ${data.length} of ${size} unknowns. Name some, but not all.`,
    );
  const named = Int32Array.from(data);
  const others = complementOf(named, size);
  return set === 'fine' ? { fine: named, coarse: others } : { fine: others, coarse: named };
}

/** Whether the real parts of the elements' diagonals add up to that of the matrix. */
function addsUp(nodes: DenseArray, matrices: DenseArray, { matrix }: BuildContext): boolean {
  const [sums, sizes] = [new Float64Array(matrix.rows), new Float64Array(matrix.rows)];
  nodes.data.forEach((node, k) => {
    if (node < 0) return;
    const value = matrices.data[widthOf(matrices.field) * (k * nodes.cols + (k % nodes.cols))];
    sums[node] += value;
    sizes[node] += Math.abs(value);
  });
  const d = matrix.diagonal();
  return sums.every((sum, i) => Math.abs(sum - d[widthOf(matrix.field) * i]) <= SUM_TOLERANCE * sizes[i]);
}

function loadElements(spec: NonNullable<TwoLevelSpec['elements']>, context: BuildContext): MacroElements {
  const place = 'preconditioner.elements';
  const nodes = loadTable(spec.nodes, `${place}.nodes`, context);
  if (nodes.cols > MAX_ELEMENT_NODES) {
    throw new LimitError(
      'too-many-columns',
      `${place}.nodes has ${nodes.cols} nodes in a row. Send a row of at most ${MAX_ELEMENT_NODES} for each element.`,
    );
  }
  const entry = (k: number): string => `${place}.nodes[${Math.floor(k / nodes.cols)}][${k % nodes.cols}]`;
  const missing = checkUnknowns(nodes, entry, -1, context.matrix.rows).indexOf(0);
  if (missing >= 0)
    throw new InputError(
      'missing-elements',
      `${place}.nodes lacks unknown ${missing}. Put every unknown in an element.`,
    );
  if (!spec.matrices) return { nodes };
  const matrices = loadTable(spec.matrices, `${place}.matrices`, context);
  const wanted = shapeText({ rows: nodes.rows, cols: nodes.cols ** 2 });
  if (shapeText(matrices) !== wanted) {
    throw new InputError(
      'size-mismatch',
      `${place}.matrices is ${shapeText(matrices)}, but the nodes call for ${wanted}. Send each element's matrix as one row.`,
    );
  }
  if (!addsUp(nodes, matrices, context))
    context.warn(
      'The matrices of the elements do not add up to the matrix, so two-level may take many steps.',
    );
  return { nodes, matrices };
}

function galleryInputs({ hints, matrix }: BuildContext): Inputs | undefined {
  const makers: ((() => NumericArray) | undefined)[] = ['coarse', 'element-nodes', 'element-matrices'].map(
    (part) => hints.parts?.[part],
  );
  if (!makers.every((make) => make !== undefined)) return undefined;
  const [list, nodes, matrices] = makers.map((make) => toDense(make()));
  const coarse = Int32Array.from(list.data);
  return { split: { fine: complementOf(coarse, matrix.rows), coarse }, elements: { nodes, matrices } };
}

function coarsenedInputs({ matrix }: BuildContext): Inputs {
  inverseDiagonal(matrix, 'two-level');
  const found = splitByCoarsening(matrix);
  if (found) return { split: found.split, interpolation: found.Z };
  // With no strong coupling, any split will do.
  const coarse = Int32Array.of(matrix.rows - 1);
  return { split: { fine: complementOf(coarse, matrix.rows), coarse } };
}

export function loadInputs(spec: TwoLevelSpec, context: BuildContext): Inputs {
  if (spec.fine && spec.coarse)
    throw new InputError('conflicting-options', 'fine does not go with coarse. Leave one out.');
  const set = spec.fine ? 'fine' : 'coarse';
  const inputs = spec[set]
    ? { split: loadSplit(set, spec[set], context) }
    : (spec.coupling !== 'interpolation' && galleryInputs(context)) || coarsenedInputs(context);
  return spec.elements ? { ...inputs, elements: loadElements(spec.elements, context) } : inputs;
}
