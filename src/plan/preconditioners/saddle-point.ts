import { InputError, locating } from '../../data/errors.js';
import { inOriginalOrder } from '../../numerics/multigrid/locality.js';
import { sum } from '../../numerics/operators/algebra.js';
import type { Operator } from '../../numerics/operators/operator.js';
import { saddlePointPreconditioner } from '../../numerics/preconditioners/saddle-point.js';
import { blockOrder, type Partition } from '../../numerics/saddle-point/partition.js';
import { int32From } from '../../runtime/arena.js';
import type { AnySpec } from '../../schema/nested.js';
import type {
  BuildContext,
  BuiltPreconditioner,
  Needs,
  PreconditionerBuilders,
  PreconditionerOf,
} from '../context.js';
import { buildSystem, type SaddlePointSystem } from '../saddle-point/system.js';
import { requirePreconditioner } from '../soundness.js';

type Spec = PreconditionerOf<'saddle-point'>;
type BuiltSaddlePoint = BuiltPreconditioner & { system: SaddlePointSystem };

/** An operator on the unknowns block by block as one on the unknowns as they stand. */
export function fromBlockOrder(partition: Partition, blockwise: Operator): Operator {
  const order = blockOrder(partition);
  return order ? inOriginalOrder(blockwise, int32From(order)) : blockwise;
}

/** With two inexact blocks, the product form's second solve with the leading one costs about what it saves. */
function defaultForm(
  { hermitian, inverses, schur }: SaddlePointSystem,
  spec: Spec,
): NonNullable<Spec['form']> {
  if (spec.triangle || !hermitian) return 'triangular';
  return inverses.length > 2 || schur[0] === 'exact' ? 'product' : 'diagonal';
}

function buildSaddlePoint(spec: Spec, context: BuildContext, needs: Needs): BuiltSaddlePoint {
  if (spec.triangle && spec.form && spec.form !== 'triangular')
    throw new InputError(
      'conflicting-options',
      `triangle does not go with the form ${spec.form}. Leave one out.`,
    );
  const system = buildSystem(spec, context, needs);
  const { partition, blocks, schur, signs } = system;
  const form = spec.form ?? defaultForm(system, spec);
  const triangle = spec.triangle ?? 'upper';
  const sizes = partition.map(({ length }) => length);
  // Interleaved blocks that were found are found again, which spares the result their indices.
  const layout = spec.indices || blockOrder(partition) ? {} : { sizes };
  return {
    system,
    operator: fromBlockOrder(
      partition,
      saddlePointPreconditioner(system, form === 'triangular' ? triangle : form),
    ),
    spec: { ...spec, ...layout, form, ...(form === 'triangular' && { triangle }), blocks, schur },
    details: { sizes, signs },
  };
}

/** `saddle-point` with its parts, for a `user` that needs each of them to be a fixed, positive definite map. */
export function definiteSaddlePoint(spec: AnySpec, context: BuildContext, user: string): BuiltSaddlePoint {
  if (spec.type !== 'saddle-point' && spec.type !== 'auto') {
    throw new InputError(
      'unsound-pairing',
      `${user} works with the preconditioner saddle-point, not ${spec.type}. Put ${spec.type} in its blocks.`,
    );
  }
  const needs: Needs = { matrix: 'hermitian', preconditioner: 'definite' };
  const built = context.preconditioner({ ...spec, type: 'saddle-point' }, needs) as BuiltSaddlePoint;
  built.system.inverses.forEach((M, j) =>
    locating(`blocks[${j}]`, () => requirePreconditioner(M, user, needs)),
  );
  return built;
}

export const saddlePointPreconditionerBuilders: PreconditionerBuilders<'saddle-point' | 'sum'> = {
  'saddle-point': buildSaddlePoint,

  sum(spec, context, needs) {
    const terms = spec.terms.map((term, k) =>
      locating(`terms[${k}]`, () => context.preconditioner(term, needs)),
    );
    return {
      spec: { ...spec, terms: terms.map((term) => term.spec) },
      operator: sum(...terms.map((term) => term.operator)),
    };
  },
};
