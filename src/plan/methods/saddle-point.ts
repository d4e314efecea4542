import { InputError } from '../../data/errors.js';
import { bramblePasciakCg } from '../../numerics/krylov/bramble-pasciak.js';
import { checkedSolver } from '../../numerics/monitor/checked-solve.js';
import { inField, scaled } from '../../numerics/operators/algebra.js';
import { blockOperator } from '../../numerics/operators/blocks.js';
import type { Operator } from '../../numerics/operators/operator.js';
import { blockDiagonal } from '../../numerics/preconditioners/block-diagonal.js';
import { saddlePointPreconditioner } from '../../numerics/preconditioners/saddle-point.js';
import { ritzEnds } from '../../numerics/spectrum/pencil.js';
import { scoped } from '../../runtime/arena.js';
import type { MethodBuilders } from '../context.js';
import { definiteSaddlePoint, fromBlockOrder } from '../preconditioners/saddle-point.js';
import type { SaddlePointSystem } from '../saddle-point/system.js';
import { requireHermitian } from '../soundness.js';
import { planOf } from './iterative.js';

const ESTIMATE_STEPS = [12, 50, 200, 800];
/** The lowest Ritz value is trusted once its residual is at most this share of it. */
const SETTLED = 0.1;
const MARGIN = 0.9;

/** A little below the smallest eigenvalue of M A, where A is made of the blocks `leading`. */
function estimateScaling(
  { couplings, partition, signs }: SaddlePointSystem,
  leading: number[],
  M: Operator,
): number {
  return scoped(() => {
    const layout = leading.map((i) => leading.map((j) => couplings[i][j]));
    const blocks = blockOperator(layout, { sizes: leading.map((j) => partition[j].length) });
    const A = inField(scaled(signs[0], blocks), M.field);
    for (const steps of ESTIMATE_STEPS) {
      const [lowest, highest] = ritzEnds(A, M, steps) ?? [];
      if (!lowest || !highest || !(lowest.value > 1e-12 * highest.value)) break;
      if (lowest.residual <= SETTLED * lowest.value) return MARGIN * (lowest.value - lowest.residual);
    }
    throw new InputError(
      'unsound-pairing',
      leading.length > 1
        ? `bramble-pasciak-cg finds no scaling: the diagonal blocks ${leading.join(', ')} lead together, and one of them ` +
            'is not definite, or is badly approximated. Use minres.'
        : 'bramble-pasciak-cg finds no scaling: the leading block is not definite, or is badly approximated. Use minres, ' +
            'or a better preconditioner in blocks[0].',
    );
  });
}

export const saddlePointMethodBuilders: MethodBuilders<'bramble-pasciak-cg'> = {
  'bramble-pasciak-cg'(spec, given, context) {
    requireHermitian(context.matrix, spec.type, 'Use gmres with the preconditioner saddle-point');
    const triangular = { ...given, form: 'triangular', triangle: 'lower' };
    const preconditioner = definiteSaddlePoint(triangular, context, spec.type);
    const { system } = preconditioner;
    const { inverses, partition, signs } = system;
    // The blocks of each sign together make one of the method's two.
    const [leading, trailing] = [1, -1].map((side) =>
      [...signs.keys()].filter((j) => signs[j] === side * signs[0]),
    );
    if (trailing.length === 0) {
      throw new InputError(
        'not-a-saddle-point',
        'All blocks have the same sign, so the matrix may be definite. Use cg, or correct the sizes.',
      );
    }
    const [first, second] = [leading, trailing].map((group) => blockDiagonal(group.map((j) => inverses[j])));
    const scaling = spec.scaling ?? estimateScaling(system, leading, first);

    const K = inField(context.matrix, context.field);
    const grouped = [...leading, ...trailing].map((j) => partition[j]);
    const recurrence = bramblePasciakCg(K, scaled(1 / scaling, first), second, {
      sign: signs[0],
      reorder: (blockwise) => fromBlockOrder(grouped, blockwise),
    });
    const rescaled = inverses.map((inverse, j) =>
      leading.includes(j) ? scaled(1 / scaling, inverse) : inverse,
    );
    const M = fromBlockOrder(
      partition,
      saddlePointPreconditioner({ ...system, inverses: rescaled }, 'lower'),
    );
    return planOf(
      { recurrence, spec: { ...spec, scaling }, solver: checkedSolver(K, M, recurrence) },
      preconditioner,
    );
  },
};
