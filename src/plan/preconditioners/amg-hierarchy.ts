// Turns the options that describe a multigrid hierarchy into one, choosing what they leave open.
import { type CsrMatrix, type DenseArray, shapeText } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { denseZeros } from '../../numerics/dense/array.js';
import { joinColumns } from '../../numerics/dense/join.js';
import { gatherRows } from '../../numerics/kernels/vector.js';
import { scalarAggregation } from '../../numerics/multigrid/aggregation.js';
import { withBoxes } from '../../numerics/multigrid/boxes.js';
import { classicalCoarsening } from '../../numerics/multigrid/classical.js';
import {
  type Coarsening,
  galerkinHierarchy,
  type Hierarchy,
  refreshedHierarchy,
} from '../../numerics/multigrid/hierarchy.js';
import { Level } from '../../numerics/multigrid/level.js';
import { renumber } from '../../numerics/multigrid/locality.js';
import {
  componentVectors,
  type Grouping,
  vectorAggregation,
} from '../../numerics/multigrid/near-nullspace.js';
import { aggregationStrength, detectBlockSize, STRENGTH } from '../../numerics/multigrid/sampling.js';
import { inverseDiagonal } from '../../numerics/preconditioners/jacobi.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { scoped } from '../../runtime/arena.js';
import { type HierarchySpec, MAX_NODE_SIZE } from '../../schema/preconditioners/amg.js';
import type { BuildContext } from '../context.js';

type LevelsSpec = HierarchySpec & { boxes?: boolean };

const DEFAULT_STRENGTH = {
  direct: 0.25,
  extended: 0.3,
  scalar: STRENGTH.planar,
  vector: 0.1,
  planeVector: 0.25,
};

function requireField(given: { field: string }, A: SparseMatrix, place: string): void {
  if (given.field === 'real' || A.field === 'complex') return;
  throw new InputError('field-mismatch', `${place} is complex, but the matrix is real. Send real values.`);
}

function loadProlongators({ prolongators = [] }: HierarchySpec, context: BuildContext): CsrMatrix[] {
  let { rows } = context.matrix;
  return prolongators.map((spec, k) => {
    const place = `preconditioner.prolongators[${k}]`;
    const P = context.loadMatrix(spec, place).csr;
    requireField(P, context.matrix, place);
    if (P.rows !== rows || P.cols > rows) {
      throw new InputError(
        'size-mismatch',
        `${place} is ${shapeText(P)}, but its level has ${rows} unknowns. Give it ${rows} rows, and no more columns.`,
      );
    }
    rows = P.cols;
    return P;
  });
}

function loadNearNullspace(
  spec: HierarchySpec,
  grouping: Grouping,
  context: BuildContext,
): DenseArray | undefined {
  const { matrix } = context;
  const body = context.hints.rigidBody;
  if (!spec.nearNullspace) {
    if (body && grouping === (body.starts ?? body.nodeSize)) return joinColumns([body.modes], matrix.field);
    return grouping === 1 ? undefined : componentVectors(matrix.rows, grouping as number, matrix.field);
  }
  const place = 'preconditioner.nearNullspace';
  const vectors = context.loadVectors(spec.nearNullspace, place, matrix.rows);
  requireField(vectors, matrix, place);
  if (vectors.cols > MAX_NODE_SIZE) {
    throw new InputError(
      'too-many-columns',
      `${place} has ${vectors.cols} vectors. Send at most ${MAX_NODE_SIZE}.`,
    );
  }
  return vectors.field === matrix.field ? vectors : joinColumns([vectors], matrix.field);
}

function refuseConflicts(spec: HierarchySpec, A: SparseMatrix, reorder: boolean): void {
  const system = spec.nearNullspace ? 'nearNullspace' : (spec.blockSize ?? 1) > 1 ? 'blockSize' : undefined;
  const rivals = {
    'classical coarsening': spec.coarsening === 'classical' && system,
    interpolation: spec.interpolation && (spec.coarsening === 'aggregation' ? 'aggregation' : system),
    prolongators: spec.prolongators?.length && (reorder ? 'reorder' : system),
  };
  for (const [option, rival] of Object.entries(rivals)) {
    if (rival)
      throw new InputError('conflicting-options', `${rival} does not go with ${option}. Leave one out.`);
  }
  if (A.rows % (spec.blockSize ?? 1) !== 0) {
    throw new InputError(
      'size-mismatch',
      `blockSize is ${spec.blockSize}, which does not divide the ${A.rows} rows of the matrix. Correct it, or leave it out.`,
    );
  }
}

/** `reorder` would part nodes of unlike sizes. */
function chooseGrouping(spec: HierarchySpec, { matrix, hints }: BuildContext, reorder: boolean): Grouping {
  if (spec.blockSize) return spec.blockSize;
  if (spec.coarsening === 'classical' || spec.interpolation || spec.prolongators?.length) return 1;
  const { nodeSize, starts } = hints.rigidBody ?? {};
  if (starts) return reorder ? 1 : starts;
  return nodeSize && matrix.rows % nodeSize === 0 ? nodeSize : detectBlockSize(matrix.csr);
}

function chooseCoarsening(
  spec: LevelsSpec,
  finest: Level,
  grouping: Grouping,
  vectors: DenseArray | undefined,
): { coarsening: Coarsening; choices: Partial<HierarchySpec> } {
  const wanted = spec.coarsening ?? (spec.interpolation && 'classical');
  const scalarStrength = vectors || wanted === 'classical' ? undefined : aggregationStrength(finest);
  const aggregates = wanted ? wanted === 'aggregation' : vectors || scalarStrength;
  if (aggregates) {
    const kind = !vectors ? 'scalar' : grouping === 2 ? 'planeVector' : 'vector';
    const strength = spec.strength ?? scalarStrength ?? DEFAULT_STRENGTH[kind];
    const smoothed = vectors ? vectorAggregation(vectors, grouping, strength) : scalarAggregation(strength);
    return {
      coarsening: spec.boxes && !vectors ? withBoxes(finest, smoothed) : smoothed,
      choices: {
        coarsening: 'aggregation',
        strength,
        ...(typeof grouping === 'number' && { blockSize: grouping }),
      },
    };
  }
  const { interpolation = 'extended', strength = DEFAULT_STRENGTH[interpolation] } = spec;
  return {
    coarsening: classicalCoarsening({ strength, interpolation }),
    choices: { coarsening: 'classical', strength, interpolation },
  };
}

function gathered(vectors: DenseArray, order: Int32Array): DenseArray {
  const result = denseZeros(vectors.rows, vectors.cols, vectors.field);
  gatherRows(order, vectors.data, result.data);
  return result;
}

/**
 * The hierarchy of the context's matrix, and `spec` with the choices filled in. `user` is named in errors.
 * With `reorder` it is that of A(order, order).
 */
export function buildHierarchy<Spec extends LevelsSpec>(
  spec: Spec,
  context: BuildContext,
  user: string,
  reorder = false,
): { hierarchy: Hierarchy; spec: Spec; order?: Int32Array } {
  const A = context.matrix;
  refuseConflicts(spec, A, reorder);
  const grouping = chooseGrouping(spec, context, reorder);
  const vectors = loadNearNullspace(spec, grouping, context);
  const prolongators = loadProlongators(spec, context);
  const { matrix, order } = reorder
    ? renumber(A.csr, grouping as number)
    : { matrix: A.csr, order: undefined };
  const finest = new Level(matrix, A.hermitian, order ? {} : { origin: A });
  // A coarse level may have a null row, but one of the user's is a fault, which this names.
  if (finest.inverseDiagonal.includes(0)) scoped(() => inverseDiagonal(A, user));
  const { previous } = context;
  if (previous?.transfers && previous.spec.type === user && !order)
    return { hierarchy: refreshedHierarchy(finest, previous.transfers), spec: { ...spec, ...previous.spec } };
  const { coarsening, choices } = chooseCoarsening(
    spec,
    finest,
    grouping,
    vectors && order ? gathered(vectors, order) : vectors,
  );
  const hierarchy = galerkinHierarchy(finest, { ...spec, coarsening, prolongators });
  const made = spec.boxes && { boxes: hierarchy.transfers.at(0)?.P.overcorrection !== undefined };
  return { hierarchy, spec: { ...spec, ...choices, ...made }, order };
}
