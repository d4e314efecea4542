// Load: the matrix, from the cache if it is there, and the vectors of a request.
import type { DenseArray } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { commonField, widthOf } from '../../data/scalar.js';
import { digest, pack } from '../../formats/pack.js';
import { conjugateInPlace } from '../../numerics/dense/factor.js';
import { joinColumns } from '../../numerics/dense/join.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import type { Hints } from '../../plan/context.js';
import { loadMatrix, loadVectors } from '../../plan/loader.js';
import { float64 } from '../../runtime/arena.js';
import { asSetup } from '../../runtime/supervision.js';
import type { MatrixSpec } from '../../schema/matrix.js';
import type { SolveRequest } from '../../schema/solve.js';
import type { JobEnvironment } from '../computation.js';
import type { Entry } from '../setup-cache.js';

export interface HeldMatrix {
  matrix: SparseMatrix;
  hints: Hints;
  rhs?(): DenseArray;
}

/** A^T x = b is solved as A' conj(x) = conj(b), so for `transpose` B and X are held conjugated. */
export interface LoadedSystem {
  held: Entry<HeldMatrix>;
  B: DenseArray;
  X: DenseArray;
}

/** The matrix of a request in the arena, from the cache if it may be and is there. */
export function holdMatrix(
  spec: MatrixSpec,
  cached: boolean,
  { cache, sources }: JobEnvironment,
): Entry<HeldMatrix> {
  const build = (): HeldMatrix => {
    const { csr, hints, rhs } = loadMatrix(spec, 'matrix', sources);
    return { matrix: new SparseMatrix(csr), hints, rhs };
  };
  return asSetup(() => cache.hold(cached ? digest(pack(spec)) : undefined, build));
}

export function load(request: SolveRequest, environment: JobEnvironment): LoadedSystem {
  const { sources } = environment;
  const held = holdMatrix(request.matrix, request.cache, environment);
  const A = held.value.matrix;
  const [rows, cols] = request.operation === 'none' ? [A.rows, A.cols] : [A.cols, A.rows];
  const rhs = request.rhs ? loadVectors(request.rhs, 'rhs', sources, rows) : held.value.rhs?.();
  if (!rhs)
    throw new InputError(
      'invalid-request',
      'rhs is missing, and a part of a gallery problem brings none. Send one.',
    );
  const guess = request.x0 && loadVectors(request.x0, 'x0', sources, cols);
  if (guess && guess.cols !== rhs.cols) {
    throw new InputError(
      'size-mismatch',
      `x0 has ${guess.cols} columns, but rhs has ${rhs.cols}. Send one guess for each.`,
    );
  }
  const field = commonField(A.field, rhs.field, guess?.field ?? 'real');
  const B = joinColumns([rhs], field);
  const zeros = (): DenseArray => ({ ...B, rows: cols, data: float64(widthOf(field) * cols * B.cols) });
  const X = guess ? joinColumns([guess], field) : zeros();
  if (request.operation === 'transpose') for (const { data } of [B, X]) conjugateInPlace(field, data);
  return { held, B, X };
}
