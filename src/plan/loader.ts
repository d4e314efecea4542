// Turns the matrices and vectors of a request, in any of their forms, into arrays.
import {
  type CsrMatrix,
  type DenseArray,
  entryCount,
  isSparse,
  type NumericArray,
  shapeText,
} from '../data/arrays.js';
import { InputError, LimitError, locating } from '../data/errors.js';
import { checkSize, type SizeLimits } from '../data/size-limits.js';
import { readInlineMatrix, readInlineVector } from '../formats/inline.js';
import { isStoredMesh } from '../formats/mesh/stored.js';
import { joinColumns } from '../numerics/dense/join.js';
import type { GalleryProblem } from '../numerics/gallery/problem.js';
import { joinBlocks } from '../numerics/sparse/algebra.js';
import { toDense, toSparse } from '../numerics/sparse/assemble.js';
import { allOrNothing, type Scope, uint8, withScratch } from '../runtime/arena.js';
import { checkpoint } from '../runtime/supervision.js';
import type { GallerySpec } from '../schema/gallery.js';
import { gallerySize } from '../schema/gallery/size.js';
import type { MatrixSpec } from '../schema/matrix.js';
import type { VectorsSpec } from '../schema/vector.js';
import type { Hints } from './context.js';
import { partOf, sumOf } from './derived-matrices.js';
import { galleryBuilders } from './gallery.js';

/** Where a job finds what its request only names. */
export interface Sources {
  /** @param allocate Gives memory that the array may be read into. */
  stored(id: string, allocate?: (bytes: number) => Uint8Array): NumericArray;
  readonly limits: SizeLimits;
  /** Takes what a reader passed over or assumed. */
  readonly warn?: (warning: string) => void;
}

export interface LoadedMatrix {
  csr: CsrMatrix;
  hints: Hints;
  /** A gallery problem's own right-hand side. */
  rhs?(): DenseArray;
}

function buildGallery(spec: GallerySpec, limits: SizeLimits): GalleryProblem {
  const { rows, entries } = gallerySize(spec);
  checkSize({ rows, cols: rows, entries }, limits);
  return galleryBuilders[spec.name](spec.parameters as never);
}

function galleryPart(spec: GallerySpec, part: string, limits: SizeLimits): NumericArray {
  const problem = buildGallery(spec, limits);
  const parts = new Map<string, () => NumericArray>(
    Object.entries({ rhs: () => problem.rhs(), ...problem.parts }),
  );
  const make = parts.get(part);
  if (make) return make();
  throw new InputError(
    'unknown-part',
    `With these parameters ${spec.name} has no part "${part}". Use one of ${[...parts.keys()].join(', ')}.`,
  );
}

/** The sizes of the block rows or block columns, from the blocks along each. */
function blockSizes(lines: (number | undefined)[][], what: 'row' | 'column'): (number | undefined)[] {
  return lines.map((line, index) => {
    const sizes = [...new Set(line.filter((size) => size !== undefined))];
    if (sizes.length <= 1) return sizes[0];
    throw new InputError(
      'size-mismatch',
      `The blocks in block ${what} ${index} have ${sizes.join(' and ')} ${what}s. Make them agree.`,
    );
  });
}

function loadBlocks(specs: (MatrixSpec | null)[][], sources: Sources, scratch: Scope): LoadedMatrix {
  const ragged = specs.findIndex((row) => row.length !== specs[0].length);
  if (ragged >= 0) {
    throw new InputError(
      'size-mismatch',
      `blocks[${ragged}] has ${specs[ragged].length} blocks, but blocks[0] has ${specs[0].length}. Write null for a block of zeros.`,
    );
  }
  let entries = 0;
  const blocks = specs.map((row, i) =>
    row.map((spec, j) => {
      const block = spec && scratch.run(() => loadMatrix(spec, `blocks[${i}][${j}]`, sources).csr);
      if (block)
        checkSize({ ...block, entries: (entries += entryCount(block) + block.rows) }, sources.limits);
      return block;
    }),
  );
  const heights = blockSizes(
    blocks.map((row) => row.map((block) => block?.rows)),
    'row',
  );
  const widths = blockSizes(
    blocks[0].map((_, j) => blocks.map((row) => row[j]?.cols)),
    'column',
  );
  const known = (sizes: (number | undefined)[], what: string): number[] =>
    sizes.map((size, index) => {
      if (size !== undefined) return size;
      throw new InputError(
        'size-mismatch',
        `Block ${what} ${index} is all null, so its size is unknown. Send one of its blocks.`,
      );
    });
  const [rowSizes, colSizes] = [known(heights, 'row'), known(widths, 'column')];
  const total = (sizes: number[]): number => sizes.reduce((sum, size) => sum + size);
  checkSize({ rows: total(rowSizes), cols: total(colSizes), entries }, sources.limits);
  const hints = rowSizes.join() === colSizes.join() ? { blockSizes: rowSizes } : {};
  return { csr: joinBlocks(blocks, rowSizes, colSizes), hints };
}

function loadDerived(
  spec: Extract<MatrixSpec, { format: 'sum' | 'submatrix' }>,
  sources: Sources,
  scratch: Scope,
): CsrMatrix {
  let entries = 0;
  const load = (part: MatrixSpec, place: string): CsrMatrix => {
    checkpoint();
    const { csr } = scratch.run(() => loadMatrix(part, place, sources));
    checkSize({ ...csr, entries: (entries += entryCount(csr)) }, sources.limits);
    return csr;
  };
  if (spec.format === 'submatrix') return partOf(load(spec.matrix, 'matrix'), spec);
  return sumOf(
    spec.terms.map(({ matrix }, k) => load(matrix, `terms[${k}].matrix`)),
    spec,
  );
}

/** Read straight into the arena, which spares a large matrix a copy through fresh memory. */
function loadStored(id: string, sources: Sources): CsrMatrix {
  return allOrNothing((scope) => {
    const array = sources.stored(id, uint8);
    if (isStoredMesh(array))
      throw new InputError(
        'invalid-request',
        'The id is that of a mesh. Name it as the domain of a control problem.',
      );
    const csr = toSparse(array);
    if (!isSparse(array)) scope.release();
    return csr;
  });
}

/** The result may lie in the current scope of the arena. */
export function loadMatrix(spec: MatrixSpec, place: string, sources: Sources): LoadedMatrix {
  return locating(place, () => {
    if (spec.format === 'blocks') return withScratch((scratch) => loadBlocks(spec.blocks, sources, scratch));
    if (spec.format === 'sum' || spec.format === 'submatrix')
      return { csr: withScratch((scratch) => loadDerived(spec, sources, scratch)), hints: {} };
    if (spec.format === 'stored') return { csr: loadStored(spec.id, sources), hints: {} };
    if (spec.format !== 'gallery')
      return { csr: toSparse(readInlineMatrix(spec, sources.limits)), hints: {} };
    if (spec.part) return { csr: toSparse(galleryPart(spec, spec.part, sources.limits)), hints: {} };
    const { matrix, rhs, ...hints } = buildGallery(spec, sources.limits);
    return { csr: matrix, rhs, hints };
  });
}

function checkColumns(rows: number, cols: number, limits: SizeLimits): void {
  if (cols > limits.maxColumns) {
    throw new LimitError(
      'too-many-columns',
      `${cols} columns are past the limit of ${limits.maxColumns} (KRYLOVD_MAX_COLUMNS). Send them in several requests.`,
    );
  }
  checkSize({ rows, cols, entries: rows * cols }, limits);
}

/**
 * One or several vectors of `rows` values each, or of any length if that is absent. A single row counts as a
 * column, since that is how MATLAB and spreadsheets save a vector. The result may lie in the arena or outside it.
 */
export function loadVectors(spec: VectorsSpec, place: string, sources: Sources, rows?: number): DenseArray {
  if (!(spec instanceof Float64Array) && 'columns' in spec) {
    const blocks: DenseArray[] = [];
    let cols = 0;
    for (const column of spec.columns) {
      blocks.push(
        loadVectors(column, `${place}.columns[${blocks.length}]`, sources, rows ?? blocks[0]?.rows),
      );
      locating(place, () => checkColumns(blocks[0].rows, (cols += blocks.at(-1)!.cols), sources.limits));
    }
    return joinColumns(blocks);
  }
  const array = locating(place, () => {
    if (spec instanceof Float64Array) return readInlineVector(spec);
    if ('real' in spec) return readInlineVector(spec.real, spec.imag);
    return 'id' in spec ? sources.stored(spec.id) : galleryPart(spec, spec.part ?? 'rhs', sources.limits);
  });
  const isRow = array.rows === 1 && (rows === undefined || array.cols === rows);
  const shape = isRow ? { rows: array.cols, cols: 1 } : { rows: array.rows, cols: array.cols };
  if (shape.rows === 0 || (rows !== undefined && shape.rows !== rows)) {
    const found = array.cols === 1 ? `has ${array.rows} values` : `is ${shapeText(array)}`;
    throw new InputError(
      'size-mismatch',
      `${place} ${found}, but the matrix calls for ${rows ?? 'at least 1'}. Send one value for each row.`,
    );
  }
  locating(place, () => checkColumns(shape.rows, shape.cols, sources.limits));
  return { ...toDense(array), ...shape };
}
