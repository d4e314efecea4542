// The absolute-value V-cycle: it smooths with the companion L, and the shift enters only on the coarsest level.
import type { CsrMatrix } from '../../data/arrays.js';
import { InputError, LimitError } from '../../data/errors.js';
import { widthOf } from '../../data/scalar.js';
import { absoluteBlocks, absoluteLdl, DEFINITE, type Floor, NAME } from '../../numerics/absolute/dense.js';
import { absoluteFromFactors, indefiniteFactors } from '../../numerics/absolute/negative-modes.js';
import type { Factors } from '../../numerics/direct/factors.js';
import { multigridCycle } from '../../numerics/multigrid/cycle.js';
import { reportHierarchy } from '../../numerics/multigrid/hierarchy.js';
import { chebyshevSmoother, jacobiSmoother } from '../../numerics/multigrid/smoothers.js';
import { relabelled } from '../../numerics/operators/algebra.js';
import type { Operator } from '../../numerics/operators/operator.js';
import { addMatrices } from '../../numerics/sparse/algebra.js';
import { adjointOf } from '../../numerics/sparse/csr.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { MAX_DENSE_ORDER } from '../../schema/preconditioners/absolute-value.js';
import type { BuildContext, BuiltPreconditioner } from '../context.js';
import { type AbsoluteSpec, buildLevels, type Levels } from './absolute-levels.js';

const UNKNOWNS_PER_MODE = 20;
/** Finding more would take longer than factorising the whole matrix. */
const MOST_MODES = 300;
/** A dense eigendecomposition is the quicker up to this order, or with fewer unknowns than this for each mode. */
const DENSE = { order: 250, unknownsPerMode: 6 };
const FLOOR_SHARE = 1e-3;

export function requireDenseOrder(order: number, user: string, remedy: string): void {
  if (order <= MAX_DENSE_ORDER) return;
  throw new LimitError(
    'too-many-unknowns',
    `${user} of ${NAME} is dense, and takes at most ${MAX_DENSE_ORDER} unknowns, not ${order}. ${remedy}.`,
  );
}

/** A larger coarsest level saves steps, and costs next to nothing while it is a small share of the whole. */
function firstCoarsestSize(rows: number): number {
  return Math.round(Math.min(5000, Math.max(1000, rows / 50)));
}

interface Coarsest {
  depth: number;
  A: SparseMatrix;
  factors: Factors;
  modes: number;
}

/** A Galerkin product is Hermitian only to the rounding of its terms, which may have cancelled. */
function hermitianPart(matrix: CsrMatrix): SparseMatrix {
  const A = new SparseMatrix(matrix);
  return A.hermitian ? A : new SparseMatrix(addMatrices(0.5, matrix, 0.5, adjointOf(matrix)));
}

function examine(levels: Levels, depth: number): Coarsest {
  const A = hermitianPart(levels.shifted(depth));
  const factors = indefiniteFactors(A);
  return { depth, A, factors, modes: factors.inertia!.negative };
}

const resolves = ({ A, modes }: Coarsest): boolean => A.rows >= UNKNOWNS_PER_MODE * modes;

function hasNegative(values: Float64Array, stride: number): boolean {
  for (let k = 0; k < values.length; k += stride) if (values[k] < 0) return true;
  return false;
}

function chooseCoarsest(levels: Levels, mayAscend: boolean): Coarsest {
  const all = levels.hierarchy.levels;
  // A companion that is not quite definite can lose its diagonal on the way down, and then cannot be smoothed.
  const broken = all.findIndex(({ inverseDiagonal, matrix }) =>
    hasNegative(inverseDiagonal, widthOf(matrix.field)),
  );
  let coarsest = examine(levels, broken < 0 ? all.length - 1 : broken);
  while (mayAscend && coarsest.depth > 0 && !resolves(coarsest) && coarsest.modes <= MOST_MODES)
    coarsest = examine(levels, coarsest.depth - 1);
  return coarsest;
}

function absoluteSolve({ A, factors, modes }: Coarsest, floor: Floor): Operator | undefined {
  const isDense = A.rows <= Math.max(DENSE.order, DENSE.unknownsPerMode * modes);
  const sparse = !isDense && modes <= MOST_MODES ? absoluteFromFactors(A, factors, floor) : undefined;
  return sparse ?? (A.rows <= MAX_DENSE_ORDER ? absoluteBlocks(A.csr, [A.rows], floor) : undefined);
}

function coarsestSolve(coarsest: Coarsest, levels: Levels): Operator | undefined {
  const { floor: share, coarsest: kind } = levels.spec;
  const floor: Floor = (lowest, highest) => (share === undefined ? -FLOOR_SHARE * lowest : share * highest);
  if (kind === 'companion') return undefined;
  if (kind === 'absolute') return absoluteSolve(coarsest, floor);
  requireDenseOrder(coarsest.A.rows, 'The coarsest solve ldl', 'Lower coarsestSize');
  return absoluteLdl(coarsest.A.csr, floor);
}

function companionSolve({ hierarchy }: Levels, depth: number): Operator {
  const factors = indefiniteFactors(hermitianPart(hierarchy.levels[depth].matrix));
  if (factors.positiveDefinite) return factors;
  throw new InputError(
    'not-positive-definite',
    `The companion of ${NAME} is not positive definite. Send one that is, or use the method direct.`,
  );
}

export function absoluteCycle(given: AbsoluteSpec, context: BuildContext): BuiltPreconditioner {
  const { smoother = 'jacobi', sweeps = 1 } = given;
  if (given.omega && smoother !== 'jacobi')
    throw new InputError(
      'conflicting-options',
      'omega does not go with the smoother chebyshev. Leave one out.',
    );
  const coarsestSize = given.coarsestSize ?? firstCoarsestSize(context.matrix.rows);
  const levels = buildLevels({ ...given, coarsestSize }, context);
  const coarsest = chooseCoarsest(levels, given.coarsestSize === undefined);
  const { depth, modes, A } = coarsest;
  const solve = coarsestSolve(coarsest, levels);
  if (!solve && given.coarsest === 'absolute') {
    context.warn(
      `${NAME} cannot treat the ${modes} negative eigenvalues of its coarsest level, and inverts the companion ` +
        'there. Expect many steps: the method direct is the better choice.',
    );
  } else if (depth > 0 && !resolves(coarsest)) {
    context.warn(
      `The coarsest level of ${NAME} has ${A.rows} unknowns for ${modes} negative eigenvalues. About ` +
        `${UNKNOWNS_PER_MODE} for each would take fewer steps: raise coarsestSize, or use the method direct.`,
    );
  }
  const hierarchy = {
    levels: levels.hierarchy.levels.slice(0, depth + 1),
    transfers: levels.hierarchy.transfers.slice(0, depth),
  };
  const smooth = smoother === 'jacobi' ? jacobiSmoother : chebyshevSmoother;
  const cycle = multigridCycle(NAME, hierarchy, {
    smoother: (level) => smooth(level, sweeps, given.omega),
    coarsest: solve ?? companionSolve(levels, depth),
  });
  const prolongators = given.prolongators?.slice(0, depth);
  return {
    // Too large a weight of the user's makes the cycle indefinite, which shows only in use.
    operator: relabelled(cycle, { ...DEFINITE, positiveDefinite: given.omega ? undefined : true }),
    spec: { ...levels.spec, smoother, sweeps, prolongators, coarsestSize: given.coarsestSize ?? A.rows },
    details: { ...reportHierarchy(hierarchy), coarsestUnknowns: A.rows, negativeModes: modes },
  };
}
