// From the options of `saddle-point` to the blocks of the matrix and an inverse for each Schur complement.
import { InputError, locating } from '../../data/errors.js';
import { denseZeros } from '../../numerics/dense/array.js';
import { gatherRows } from '../../numerics/kernels/vector.js';
import type { Operator } from '../../numerics/operators/operator.js';
import {
  type BlockMatrices,
  contiguousPartition,
  detectPartition,
  leadingBlocks,
  type Partition,
  realDiagonalOf,
  splitMatrix,
} from '../../numerics/saddle-point/partition.js';
import { Pivot, type SchurKind } from '../../numerics/saddle-point/pivots.js';
import { int32From, lazily } from '../../runtime/arena.js';
import type { AnySpec } from '../../schema/nested.js';
import { MOST_SADDLE_POINT_BLOCKS } from '../../schema/preconditioners/saddle-point.js';
import type { BuildContext, Hints, Needs, PreconditionerOf } from '../context.js';
import { requireSizesToAddUp } from '../preconditioners/basic.js';
import { buildBlock, type BuiltBlock } from './block.js';

type Spec = PreconditionerOf<'saddle-point'>;

export interface SaddlePointSystem {
  partition: Partition;
  couplings: BlockMatrices;
  hermitian: boolean;
  signs: number[];
  /** In the context's field. */
  inverses: Operator[];
  /** What each inverse was built by, and from. */
  blocks: AnySpec[];
  schur: SchurKind[];
}

/** The sizes of a matrix sent as blocks, unless they do not fit the options or cannot lead with their first. */
function hintedSizes(spec: Spec, { hints: { blockSizes }, matrix }: BuildContext): number[] | undefined {
  if (!blockSizes || blockSizes.length < 2 || blockSizes.length > MOST_SADDLE_POINT_BLOCKS) return undefined;
  if (spec.blocks && spec.blocks.length !== blockSizes.length) return undefined;
  return realDiagonalOf(matrix).subarray(0, blockSizes[0]).some(Boolean) ? blockSizes : undefined;
}

function partitionOf(spec: Spec, context: BuildContext): Partition {
  if (spec.sizes && spec.indices)
    throw new InputError('conflicting-options', 'sizes and indices both give the blocks. Leave one out.');
  if (spec.indices) return spec.indices;
  const sizes = spec.sizes ?? hintedSizes(spec, context);
  if (sizes) requireSizesToAddUp(sizes, context.matrix.rows);
  const partition = sizes ? contiguousPartition(sizes) : detectPartition(context.matrix);
  if (partition) return partition;
  throw new InputError(
    'not-a-saddle-point',
    'The diagonal is all of one sign, or all zero, so it shows no saddle-point blocks. Give the preconditioner ' +
      'saddle-point sizes or indices, or leave method and preconditioner to auto.',
  );
}

function requireCount(option: string, given: number, wanted: number, sizes: number[]): void {
  if (given === wanted) return;
  throw new InputError(
    'size-mismatch',
    `${option} has ${given} entries, but blocks of ${sizes.join(', ')} rows call for ${wanted}. Make them agree, or send sizes.`,
  );
}

function leadingHints({ rigidBody }: Hints, rows: Int32Array): Hints {
  if (!rigidBody || rigidBody.starts || rows.length % rigidBody.nodeSize !== 0) return {};
  const modes = denseZeros(rows.length, rigidBody.modes.cols, 'real');
  gatherRows(int32From(rows), rigidBody.modes.data, modes.data);
  return { rigidBody: { ...rigidBody, modes } };
}

export function buildSystem(spec: Spec, context: BuildContext, needs: Needs): SaddlePointSystem {
  const partition = partitionOf(spec, context);
  const sizes = partition.map(({ length }) => length);
  if (spec.blocks) requireCount('blocks', spec.blocks.length, sizes.length, sizes);
  if (Array.isArray(spec.schur)) requireCount('schur', spec.schur.length, sizes.length - 1, sizes);
  const couplings = splitMatrix(context.matrix, partition);
  const { hermitian } = context.matrix;
  const blockNeeds: Needs = hermitian ? { matrix: 'definite', preconditioner: 'definite' } : needs;

  const [pivots, built]: [Pivot[], BuiltBlock[]] = [[], []];
  sizes.forEach((rows, j) =>
    locating(`blocks[${j}]`, () => {
      const pivot = new Pivot(couplings, rows, [...pivots], hermitian);
      const task = {
        pivot,
        rows,
        earlier: [...built],
        given: spec.blocks?.slice(0, j + 1) ?? [{ type: 'auto' }],
        schur: j === 0 ? 'exact' : Array.isArray(spec.schur) ? spec.schur[j - 1] : spec.schur,
        hints: j === 0 ? leadingHints(context.hints, partition[0]) : {},
        soFar: lazily(() => leadingBlocks(couplings, sizes.slice(0, j + 1))),
      } as const;
      built.push(buildBlock(task, context, blockNeeds));
      pivots.push(pivot);
    }),
  );
  return {
    partition,
    couplings,
    hermitian,
    signs: pivots.map(({ sign }) => sign),
    inverses: built.map(({ inverse }) => inverse),
    blocks: built.map((block) => block.spec),
    schur: built.slice(1).map(({ schur }) => schur),
  };
}
