// Block preconditioners for saddle-point systems of any number of blocks (Pearson and Potschka, "On symmetric positive
// definite preconditioners for multiple saddle-point systems"). Eliminating the blocks in turn leaves s_j S_j on the
// diagonal, where s_j is a sign and the Schur complement S_j is positive definite. With those pivots,
//   P_D = diag(S_j),  P_L = diag(s_j S_j) + the blocks below,  P_U = diag(s_j S_j) + the blocks above.
import { commonField } from '../../data/scalar.js';
import { workspace } from '../../runtime/arena.js';
import { combine, scale } from '../kernels/vector.js';
import { adjoint, type Apply, describe, inField, relabelled } from '../operators/algebra.js';
import {
  type BlockLayout,
  blockRowProduct,
  layoutInField,
  type Side,
  splitRows,
  transposed,
} from '../operators/blocks.js';
import type { Operator } from '../operators/operator.js';
import { blockDiagonal } from './block-diagonal.js';

export interface SaddlePoint {
  /** An approximation of each S_j^-1, the leading block first. */
  inverses: readonly Operator[];
  /** The blocks of the system. Those on the diagonal are not read. */
  couplings: BlockLayout;
  /** The blocks above the diagonal are the adjoints of those below. */
  hermitian: boolean;
  /** By default +1, -1, +1, ... */
  signs?: readonly number[];
}

/** `product` is P_L P_D^-1 P_U. It and `diagonal` are positive definite; `lower` and `upper` are for GMRES. */
export type SaddlePointForm = 'diagonal' | 'product' | 'lower' | 'upper';

/** A block tridiagonal system, in which `below[j]` takes block j to row j + 1. `above` defaults to the adjoints. */
export function tridiagonalSaddlePoint(
  inverses: readonly Operator[],
  below: readonly Operator[],
  above?: readonly Operator[],
): SaddlePoint {
  const blockAt = (i: number, j: number): Operator | null => {
    if (i === j + 1) return below[j];
    return j === i + 1 ? (above?.[i] ?? adjoint(below[i])) : null;
  };
  return {
    inverses,
    couplings: inverses.map((_, i) => inverses.map((_, j) => blockAt(i, j))),
    hermitian: !above,
  };
}

/** The three solves with a system, or with its adjoint if `side` says so and the couplings come transposed. */
function substitutions(
  { inverses, couplings, signs }: Required<SaddlePoint>,
  side: Side,
): Record<Exclude<SaddlePointForm, 'diagonal'>, Apply> {
  const sizes = inverses.map(({ rows }) => rows);
  const forwards = [...inverses.keys()];
  const backwards = forwards.toReversed();
  const below = couplings.map((row, i) => row.slice(0, i));
  const above = couplings.map((row, i) => row.map((block, j) => (j > i ? block : null)));
  const multiply = blockRowProduct();
  const [load, correction] = [workspace(), workspace()];

  const sweep =
    (order: number[], triangle: BlockLayout): Apply =>
    (r, y, columns = 1) => {
      const [rs, ys] = [splitRows(r, sizes), splitRows(y, sizes)];
      for (const j of order) {
        if (triangle[j].some(Boolean)) {
          const t = load(rs[j].length);
          multiply(triangle[j], side, ys, t, columns);
          combine(signs[j], rs[j], -signs[j], t, t);
          inverses[j][side](t, ys[j], columns);
        } else {
          inverses[j][side](rs[j], ys[j], columns);
          if (signs[j] < 0) scale(-1, ys[j]);
        }
      }
    };
  const lower = sweep(forwards, below);

  // P_U^-1 P_D needs no product with S_j, which is known only by its inverse.
  const product: Apply = (r, x, columns = 1) => {
    lower(r, x, columns);
    const xs = splitRows(x, sizes);
    for (const j of backwards) {
      if (above[j].some(Boolean)) {
        const [t, z] = [load(xs[j].length), correction(xs[j].length)];
        multiply(above[j], side, xs, t, columns);
        inverses[j][side](t, z, columns);
        combine(signs[j], xs[j], -signs[j], z, xs[j]);
      } else if (signs[j] < 0) scale(-1, xs[j]);
    }
  };
  return { lower, upper: sweep(backwards, above), product };
}

const ADJOINT_FORM = { lower: 'upper', upper: 'lower', product: 'product' } as const;

/** The inverse of the chosen form. The parts may be of either field. */
export function saddlePointPreconditioner(system: SaddlePoint, form: SaddlePointForm): Operator {
  const parts = [...system.inverses, ...system.couplings.flat()].filter((part) => part !== null);
  const field = commonField(...parts.map((part) => part.field));
  const inverses = system.inverses.map((inverse) => inField(inverse, field));
  const diagonal = relabelled(blockDiagonal(inverses), { name: `saddle-point (${form})` });
  if (form === 'diagonal') return diagonal;

  const signs = system.signs ?? inverses.map((_, j) => (-1) ** j);
  const couplings = layoutInField(system.couplings, field);
  const whole = { ...system, inverses, couplings, signs };
  const hermitian = form === 'product' && system.hermitian && diagonal.hermitian;
  return {
    ...describe(diagonal),
    hermitian,
    positiveDefinite: hermitian ? diagonal.positiveDefinite : undefined,
    apply: substitutions(whole, 'apply')[form],
    applyAdjoint: substitutions({ ...whole, couplings: transposed(couplings) }, 'applyAdjoint')[
      ADJOINT_FORM[form]
    ],
  };
}
