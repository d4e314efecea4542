import type { DenseArray } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { regroup } from '../../numerics/block/over-the-reals.js';
import { withPackedPreconditioner } from '../../numerics/block/single-precision.js';
import { orthonormalized, stoppedByFrobeniusNorm, unlessDependent } from '../../numerics/block/wrappers.js';
import { joinColumns } from '../../numerics/dense/join.js';
import { columnwiseBicg } from '../../numerics/krylov/bicg.js';
import { columnwiseBicgstab } from '../../numerics/krylov/bicgstab.js';
import { blockBicg } from '../../numerics/krylov/block-bicg.js';
import { blockBicgstab } from '../../numerics/krylov/block-bicgstab.js';
import { GLOBAL, SEPARATE } from '../../numerics/krylov/shadow.js';
import { type BlockRecurrence, forOneColumn } from '../../numerics/monitor/block-recurrence.js';
import { checkedBlockSolver } from '../../numerics/monitor/checked-block-solve.js';
import type { Solver } from '../../numerics/monitor/solver.js';
import type { Operator } from '../../numerics/operators/operator.js';
import { float64 } from '../../runtime/arena.js';
import type { Details } from '../../schema/job-options.js';
import type { BuildContext, MethodBuilders, MethodOf } from '../context.js';
import { type Bound, iterative } from './iterative.js';

type Types = 'bicg' | 'qmr' | 'bicgstab';
type Spec = MethodOf<Types>;

function loadShadow({ shadow }: Spec, A: Operator, context: BuildContext): DenseArray | undefined {
  if (!shadow) return undefined;
  const place = 'method.shadow';
  const given = context.loadVectors(shadow, place, context.matrix.rows);
  if (given.cols !== context.columns)
    throw new InputError(
      'size-mismatch',
      `${place} has ${given.cols} columns, but rhs has ${context.columns}. Send one for each.`,
    );
  if (given.field === 'complex' && context.field === 'real')
    throw new InputError('field-mismatch', `${place} is complex, but the system is real. Send a real one.`);
  const block = given.field === context.field ? given : joinColumns([given], context.field);
  if (A.field === context.field) return block;
  const data = float64(block.data.length);
  regroup('real', block.cols, block.data, data);
  return { rows: A.rows, cols: block.cols, field: 'real', data };
}

function recurrenceOf(
  A: Operator,
  M: Operator,
  type: Types,
  variant: Spec['variant'],
  shadow?: DenseArray,
): BlockRecurrence {
  const smoothed = type === 'qmr';
  if (variant === 'block' || variant === 'block-qr') {
    const options = { shadow, smoothed, qr: smoothed || variant === 'block-qr' };
    return type === 'bicgstab' ? blockBicgstab(A, M, options) : blockBicg(A, M, options);
  }
  const coupling = variant === 'loop-interchanged' ? SEPARATE : GLOBAL;
  return type === 'bicgstab'
    ? withPackedPreconditioner(M, (rough) => columnwiseBicgstab(A, rough, coupling, { shadow }))
    : columnwiseBicg(A, M, coupling, { shadow, smoothed, economic: variant === 'economic' });
}

function bind<Own extends Spec>(A: Operator, M: Operator, spec: Own, context: BuildContext): Bound<Own> {
  const shadow = loadShadow(spec, A, context);
  // On one column all variants are the same method.
  const recurrence = forOneColumn(recurrenceOf(A, M, spec.type, 'loop-interchanged', shadow));
  if (context.columns === 1) return { recurrence };
  let method = recurrenceOf(A, M, spec.type, spec.variant, shadow);
  let details: Details | undefined;
  if (spec.variant === 'block' && spec.type !== 'qmr') {
    const robust = recurrenceOf(A, M, spec.type, 'block-qr', shadow);
    method = unlessDependent(A, method, () => ((details = { switchedTo: 'block-qr' }), robust));
  }
  if (spec.stopping === 'frobenius') method = stoppedByFrobeniusNorm(A, method);
  if (spec.orthonormalize) method = orthonormalized(A, method);
  const checked = checkedBlockSolver(A, M, method, spec.panelWidth);
  const solver: Solver = (task) => {
    details = undefined;
    return checked(task);
  };
  return { recurrence, solver, details: () => details };
}

const NEEDS = { matrix: 'square', preconditioner: 'fixed' } as const;

export const shortRecurrenceBuilders: MethodBuilders<Types> = {
  bicg: iterative(NEEDS, bind),
  qmr: iterative(NEEDS, bind),
  bicgstab: iterative(NEEDS, bind),
};
