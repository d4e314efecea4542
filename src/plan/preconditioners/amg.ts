import { InputError, locating } from '../../data/errors.js';
import {
  type CoarsestInverse,
  coarsestInverse,
  isNullOnFinest,
  LARGEST_DENSE_LEVEL,
} from '../../numerics/multigrid/coarsest.js';
import { multigridCycle } from '../../numerics/multigrid/cycle.js';
import { reportHierarchy } from '../../numerics/multigrid/hierarchy.js';
import type { Level } from '../../numerics/multigrid/level.js';
import { inOriginalOrder } from '../../numerics/multigrid/locality.js';
import { isScattered } from '../../numerics/multigrid/sampling.js';
import {
  chebyshevSmoother,
  gaussSeidelSmoother,
  jacobiSmoother,
} from '../../numerics/multigrid/smoothers.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import type {
  BuildContext,
  BuiltPreconditioner,
  Needs,
  PreconditionerBuilders,
  PreconditionerOf,
} from '../context.js';
import { buildHierarchy } from './amg-hierarchy.js';

type AmgSpec = PreconditionerOf<'amg'>;

const SMOOTHERS = {
  chebyshev: chebyshevSmoother,
  jacobi: jacobiSmoother,
  'gauss-seidel': gaussSeidelSmoother,
};

function chooseSmoother(spec: AmgSpec, hermitian: boolean): keyof typeof SMOOTHERS {
  const smoother = spec.smoother ?? (spec.omega ? 'jacobi' : hermitian ? 'chebyshev' : 'gauss-seidel');
  if (spec.omega && smoother !== 'jacobi') {
    throw new InputError(
      'conflicting-options',
      `omega does not go with the smoother ${smoother}. Leave one out.`,
    );
  }
  return smoother;
}

/** Absent where coarsening ended on a large level because smoothing is all that it needs. */
function coarsestSolve(
  spec: AmgSpec,
  level: Level,
  stalled: boolean,
  context: BuildContext,
  needs: Needs,
): (Partial<BuiltPreconditioner> & { operator: CoarsestInverse }) | undefined {
  if (!spec.coarsest && level.matrix.rows <= LARGEST_DENSE_LEVEL) return { operator: coarsestInverse(level) };
  if (!spec.coarsest && stalled) return undefined;
  const matrix = new SparseMatrix(level.matrix, 'the coarsest level');
  const coarse = context.with({ matrix, field: matrix.field });
  return locating('preconditioner.coarsest', () =>
    coarse.preconditioner(spec.coarsest ?? { type: 'direct' }, needs),
  );
}

export const amgPreconditionerBuilders: PreconditionerBuilders<'amg'> = {
  amg(given, context, needs) {
    const smoother = chooseSmoother(given, context.matrix.hermitian);
    const reorder =
      given.reorder ??
      (!given.prolongators?.length &&
        !context.hints.rigidBody?.starts &&
        isScattered(context.matrix.csr) &&
        context.matrix.geometry() !== 'network');
    const { hierarchy, spec, order } = buildHierarchy({ ...given, reorder }, context, 'amg', reorder);
    const last = hierarchy.levels.at(-1)!;
    const stalled = last.matrix.rows > spec.coarsestSize && hierarchy.levels.length < spec.maxLevels;
    const coarsest = coarsestSolve(spec, last, stalled, context, needs);
    const nullVector = coarsest?.operator.nullVector;
    const cycle = multigridCycle('amg', hierarchy, {
      smoother: (level) => SMOOTHERS[smoother](level, spec.sweeps, spec.omega),
      coarsest: coarsest?.operator,
      shape: spec.cycle,
      cycles: spec.cycles,
    });
    return {
      operator: order ? inOriginalOrder(cycle, order) : cycle,
      spec: { ...spec, smoother, ...(coarsest?.spec && { coarsest: coarsest.spec }) },
      transfers: order ? undefined : hierarchy.transfers,
      details: {
        ...reportHierarchy(hierarchy),
        coarsest: coarsest ? (coarsest.spec?.type ?? 'dense') : 'smoother',
        ...(nullVector && isNullOnFinest(hierarchy, nullVector) && { singular: true }),
      },
    };
  },
};
