// Prepare: the system that the methods work on, which is cached with its matrix.
import { type DenseArray, shapeText } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { digest, pack } from '../../formats/pack.js';
import {
  type Nodes,
  regularNodes,
  repeatsOf,
  rigidBodyModes,
  translations,
} from '../../numerics/multigrid/rigid-body.js';
import { irregularNodes } from '../../numerics/prepare/nodes.js';
import { type Freedoms, prepare as prepareSystem } from '../../numerics/prepare/prepare.js';
import type { PreparedSystem } from '../../numerics/prepare/prepared-system.js';
import { type KnownOrder, nodeStarts } from '../../numerics/prepare/renumber.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import type { Hints } from '../../plan/context.js';
import { loadVectors } from '../../plan/loader.js';
import { withScratch } from '../../runtime/arena.js';
import { asSetup } from '../../runtime/supervision.js';
import type { SolveRequest } from '../../schema/solve.js';
import type { JobEnvironment } from '../computation.js';
import type { Entry } from '../setup-cache.js';
import type { HeldMatrix } from './load.js';

export interface Prepared {
  system: PreparedSystem;
  hints: Hints;
}

/** The unknowns that coordinates describe: all, or those before the multipliers of a constrained problem. */
function unknownsAt(points: DenseArray, matrix: SparseMatrix): number {
  const counts = [matrix.rows - matrix.census().zeroDiagonal, matrix.rows];
  const found = counts.find((count) => count > 0 && count % points.rows === 0);
  if (found && points.field === 'real' && points.cols <= 3) return found;
  throw new InputError(
    'size-mismatch',
    `coordinates is ${points.field === 'real' ? shapeText(points) : 'complex'}, but the matrix has ${matrix.rows} unknowns. Send one to three ` +
      'real columns, with a row for each node or for each unknown.',
  );
}

/** Undefined unless a node has 2 or 3 unknowns. */
function nodesAt(points: DenseArray, matrix: SparseMatrix): Nodes | undefined {
  const unknowns = unknownsAt(points, matrix);
  const size = points.rows < unknowns ? unknowns / points.rows : repeatsOf(points);
  return (size === 2 || size === 3) && matrix.rows === matrix.cols ? regularNodes(unknowns, size) : undefined;
}

/** `named` is the block size that the request gives. */
function prepareBody(
  matrix: SparseMatrix,
  freedoms: Freedoms,
  points: DenseArray | undefined,
  named: number | undefined,
  order: KnownOrder | undefined,
): { system: PreparedSystem; rigidBody: Hints['rigidBody'] } {
  return withScratch((scratch) => {
    const regular = points && scratch.run(() => nodesAt(points, matrix));
    const found = freedoms.renumber ? scratch.run(() => irregularNodes(matrix, points)) : undefined;
    const isEven = found && found.count * found.size === matrix.rows;
    const irregular = !named || (isEven && found.size === named) ? found : undefined;
    const nodes = irregular ?? regular;
    const system = prepareSystem(matrix, freedoms, {
      nodeSize: named ?? nodes?.size,
      nodes: irregular,
      order,
    });
    if (!nodes) return { system, rigidBody: undefined };
    const modes = scratch.run(() =>
      points && [nodes.count, nodes.nodeOf.length].includes(points.rows)
        ? rigidBodyModes(points, nodes, matrix.rows)
        : translations(nodes),
    );
    const starts =
      irregular && !isEven ? nodeStarts(irregular, system.transformation.cols.order!) : undefined;
    const isGrouped = !irregular || isEven || starts;
    return {
      system,
      rigidBody: isGrouped ? { nodeSize: nodes.size, starts, modes: system.forwardModes(modes) } : undefined,
    };
  });
}

export function prepare(
  { coordinates, preconditioner }: SolveRequest,
  held: Entry<HeldMatrix>,
  freedoms: Freedoms,
  { cache, sources }: JobEnvironment,
  order?: KnownOrder,
): Entry<Prepared> {
  const { matrix, hints } = held.value;
  const named =
    preconditioner.type === 'amg' &&
    (preconditioner.blockSize ?? 1) > 1 &&
    matrix.rows % preconditioner.blockSize! === 0
      ? preconditioner.blockSize
      : undefined;
  const build = (): Prepared =>
    withScratch((scratch) => {
      const points = coordinates && scratch.run(() => loadVectors(coordinates, 'coordinates', sources));
      const { system, rigidBody } = prepareBody(matrix, freedoms, points, named, order);
      return { system, hints: { ...hints, rigidBody } };
    });
  return asSetup(() => cache.hold(digest(pack([freedoms, coordinates, named])), build, held));
}
