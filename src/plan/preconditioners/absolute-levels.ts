// The levels of the absolute-value cycle: a hierarchy of the definite companion L, and A carried down beside it.
import { type CsrMatrix, shapeText } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { widthOf } from '../../data/scalar.js';
import { companionOf, liesOnGrid, withLumpedShift } from '../../numerics/absolute/companion.js';
import { NAME } from '../../numerics/absolute/dense.js';
import {
  constantStencil,
  gridProlongator,
  gridSequence,
  halvesEvenly,
  rediscretisedHierarchy,
  stencilMatrix,
} from '../../numerics/multigrid/geometric.js';
import { galerkinHierarchy, galerkinProduct, type Hierarchy } from '../../numerics/multigrid/hierarchy.js';
import { Level } from '../../numerics/multigrid/level.js';
import { detectBlockSize } from '../../numerics/multigrid/sampling.js';
import { rowText } from '../../numerics/preconditioners/jacobi.js';
import { addMatrices, identityMatrix, scaleMatrix } from '../../numerics/sparse/algebra.js';
import { rowCensus } from '../../numerics/sparse/census.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { MAX_NODE_SIZE } from '../../schema/preconditioners/amg.js';
import type { BuildContext, PreconditionerOf } from '../context.js';
import { requireHermitian } from '../soundness.js';
import { buildHierarchy } from './amg-hierarchy.js';

export type AbsoluteSpec = PreconditionerOf<'absolute-value'>;
type SizedSpec = AbsoluteSpec & { coarsestSize: number };

export interface Levels {
  hierarchy: Hierarchy;
  /** The indefinite matrix on a level. */
  shifted(depth: number): CsrMatrix;
  spec: AbsoluteSpec;
}

/** On a level this large, lumping the shift moves the few lowest eigenvalues by next to nothing. */
const LEAST_LUMPED_ROWS = 30_000;

interface Pair {
  A: CsrMatrix;
  L: SparseMatrix;
}

/** A and -A have the same absolute value, so take the one with the positive diagonal. */
function upright(A: CsrMatrix): CsrMatrix {
  return 2 * rowCensus(A).negativeDiagonal > A.rows ? scaleMatrix(-1, A) : A;
}

function loadBeside(
  spec: AbsoluteSpec,
  option: 'companion' | 'mass',
  context: BuildContext,
): CsrMatrix | undefined {
  if (!spec[option]) return undefined;
  const place = `preconditioner.${option}`;
  const given = context.loadMatrix(spec[option], place);
  if (shapeText(given) !== shapeText(context.matrix)) {
    throw new InputError(
      'size-mismatch',
      `${place} is ${shapeText(given)}, but the matrix is ${shapeText(context.matrix)}. Make them agree.`,
    );
  }
  requireHermitian(given, place, `Send a symmetric ${option}`);
  return given.csr;
}

function loadPair(spec: AbsoluteSpec, context: BuildContext): Pair {
  const [companion, mass] = [loadBeside(spec, 'companion', context), loadBeside(spec, 'mass', context)];
  const given = companion && upright(companion);
  const { shift } = spec;
  if (shift === undefined) {
    if (mass) throw new InputError('conflicting-options', 'mass needs a shift. Send one, or leave mass out.');
    const A = upright(context.matrix.csr);
    return { A, L: new SparseMatrix(given ?? companionOf(A)) };
  }
  const M = mass ?? identityMatrix(context.matrix.rows);
  const A = given ? addMatrices(1, given, -shift, M) : upright(context.matrix.csr);
  return { A, L: new SparseMatrix(given ?? addMatrices(1, A, shift, M)) };
}

function requirePositiveDiagonal(L: SparseMatrix): void {
  const width = widthOf(L.field);
  const row = L.diagonal().findIndex((value, k) => k % width === 0 && !(value > 0)) / width;
  if (row < 0) return;
  throw new InputError(
    'zero-diagonal',
    `The cycle of ${NAME} needs a definite companion, but the diagonal entry of ${rowText(row)} is zero or of ` +
      'the wrong sign. Send a companion, or leave the form out.',
  );
}

function carriedDown(A: CsrMatrix, hierarchy: Hierarchy, spec: AbsoluteSpec, lumpedDepth = 0): Levels {
  const known = [A];
  if (lumpedDepth > 0) known[lumpedDepth] = withLumpedShift(A, hierarchy, lumpedDepth);
  const shifted = (depth: number): CsrMatrix =>
    (known[depth] ??= galerkinProduct(shifted(depth - 1), hierarchy.transfers[depth - 1]));
  return { hierarchy, shifted, spec };
}

function gridOf(spec: AbsoluteSpec, { hints, matrix }: BuildContext): number[] {
  const grid = spec.grid ?? hints.grid;
  if (grid?.reduce((count, side) => count * side) === matrix.rows) return grid;
  throw new InputError(
    'size-mismatch',
    `The form geometric needs prolongators, or a grid of ${matrix.rows} points${grid ? `, not ${grid.join(' x ')}` : ''}. ` +
      'Send one of them, or use the form algebraic.',
  );
}

function onGrid({ A, L }: Pair, spec: SizedSpec, context: BuildContext): Levels {
  const grid = gridOf(spec, context);
  const limits = { coarsestSize: spec.coarsestSize, maxLevels: spec.maxLevels };
  const grids = gridSequence(grid, limits);
  const stencil = spec.rediscretise !== false && halvesEvenly(grids) ? constantStencil(A, grid) : undefined;
  if (stencil) {
    return {
      hierarchy: rediscretisedHierarchy(grids, stencil),
      shifted: (depth) => stencilMatrix(grids[depth], stencil, depth),
      spec: { ...spec, grid, rediscretise: true },
    };
  }
  if (spec.rediscretise) {
    throw new InputError(
      'conflicting-options',
      'rediscretise needs the same 3, 5 or 7-point stencil at every point, and sides that stay odd as they are halved. Leave it out.',
    );
  }
  const prolongators = grids.slice(0, -1).map(gridProlongator);
  const hierarchy = galerkinHierarchy(new Level(L.csr, true), { ...limits, prolongators });
  return carriedDown(A, hierarchy, { ...spec, grid, rediscretise: false });
}

/**
 * Classical interpolation keeps the lowest eigenvalues far better than aggregation, which systems need. On a grid
 * the direct kind is as good as linear interpolation; elsewhere it takes the extended kind to come near that.
 */
function withCoarsening(spec: SizedSpec, L: SparseMatrix): SizedSpec {
  if ((spec.blockSize ?? 1) > MAX_NODE_SIZE)
    throw new InputError('invalid-request', `blockSize of a cycle is at most ${MAX_NODE_SIZE}. Lower it.`);
  const isSystem = spec.nearNullspace || (spec.blockSize ?? detectBlockSize(L.csr)) > 1;
  if (isSystem || spec.coarsening === 'aggregation') return spec;
  return {
    ...spec,
    coarsening: 'classical',
    interpolation: spec.interpolation ?? (liesOnGrid(L.csr) ? 'direct' : 'extended'),
  };
}

export function buildLevels(spec: SizedSpec, context: BuildContext): Levels {
  const pair = loadPair(spec, context);
  const { A, L } = pair;
  requirePositiveDiagonal(L);
  const { form, prolongators } = spec;
  if (prolongators && spec.grid)
    throw new InputError('conflicting-options', 'grid does not go with prolongators. Leave one out.');
  if (form === 'geometric' && !prolongators) return onGrid(pair, spec, context);
  // The form geometric has the given levels and no others.
  const options = form === 'geometric' ? { ...spec, maxLevels: 1 } : withCoarsening(spec, L);
  const built = buildHierarchy(options, context.with({ matrix: L }), NAME);
  if (form === 'geometric') return carriedDown(A, built.hierarchy, spec);
  const mayLump = built.spec.coarsening === 'classical' && !spec.companion && !spec.mass && !prolongators;
  const lumpedDepth = built.hierarchy.levels.findLastIndex(({ matrix }) => matrix.rows >= LEAST_LUMPED_ROWS);
  return carriedDown(A, built.hierarchy, built.spec, mayLump && A.field === 'real' ? lumpedDepth : 0);
}
