// Prepare: the system that the methods work on, which is cached with its matrix.
import { type DenseArray, shapeText } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { digest, pack } from '../../formats/pack.js';
import { repeatsOf, rigidBodyModes } from '../../numerics/multigrid/rigid-body.js';
import { type Freedoms, prepare as prepareSystem } from '../../numerics/prepare/prepare.js';
import type { PreparedSystem } from '../../numerics/prepare/prepared-system.js';
import type { KnownOrder } from '../../numerics/prepare/renumber.js';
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
function rigidBodyOf(points: DenseArray, matrix: SparseMatrix): Hints['rigidBody'] {
  const unknowns = unknownsAt(points, matrix);
  const nodeSize = points.rows < unknowns ? unknowns / points.rows : repeatsOf(points);
  if ((nodeSize !== 2 && nodeSize !== 3) || matrix.rows !== matrix.cols) return undefined;
  return { nodeSize, modes: rigidBodyModes(points, unknowns, nodeSize, matrix.rows) };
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
      const body =
        coordinates &&
        scratch.run(() => rigidBodyOf(loadVectors(coordinates, 'coordinates', sources), matrix));
      const system = prepareSystem(matrix, freedoms, { nodeSize: named ?? body?.nodeSize, order });
      return {
        system,
        hints: { ...hints, rigidBody: body && { ...body, modes: system.forwardModes(body.modes) } },
      };
    });
  return asSetup(() => cache.hold(digest(pack([freedoms, coordinates, named])), build, held));
}
