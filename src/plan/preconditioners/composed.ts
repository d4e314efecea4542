import { shapeText } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import { digest, pack } from '../../formats/pack.js';
import { adjoint, product, relabelled, scaled } from '../../numerics/operators/algebra.js';
import type { Operator, Traits } from '../../numerics/operators/operator.js';
import { blockDiagonal } from '../../numerics/preconditioners/block-diagonal.js';
import { indexRange, submatrix } from '../../numerics/sparse/algebra.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import type { MatrixSpec } from '../../schema/matrix.js';
import type { BuildContext, Needs, PreconditionerBuilders, PreconditionerOf } from '../context.js';
import { requireSizesToAddUp } from './basic.js';

type Factor = PreconditionerOf<'product'>['factors'][number];

interface BuiltFactor {
  /** Before any adjoint is taken. Equal factors share it. */
  operator: Operator;
  spec: Factor;
}

function buildFactor(factor: Factor, context: BuildContext, needs: Needs): BuiltFactor {
  if (factor.type === 'multiply')
    return { spec: factor, operator: context.loadMatrix(factor.matrix, 'matrix') };
  const { matrix, ...options } = factor.preconditioner;
  if (matrix && factor.matrix)
    throw new InputError(
      'conflicting-options',
      'matrix and preconditioner.matrix are both given. Leave one out.',
    );
  const operand = factor.matrix ?? (matrix as MatrixSpec | undefined);
  const place = matrix ? 'preconditioner.matrix' : 'matrix';
  const subject = operand ? context.with({ matrix: context.loadMatrix(operand, place) }) : context;
  const { operator, spec } = subject.preconditioner(options, needs);
  return { operator, spec: { ...factor, preconditioner: matrix ? { ...spec, matrix } : spec } };
}

function buildFactors(factors: Factor[], context: BuildContext, needs: Needs): BuiltFactor[] {
  const known = new Map<string, BuiltFactor>();
  return factors.map((factor, k) => {
    const key = digest(pack({ ...factor, adjoint: false }));
    const built = known.get(key) ?? locating(`factors[${k}]`, () => buildFactor(factor, context, needs));
    known.set(key, built);
    return { ...built, spec: { ...built.spec, adjoint: factor.adjoint } };
  });
}

/** X' C X is Hermitian if C is, and as definite as C unless X loses rank, which shows only in use. */
function mirrorTraits(factors: BuiltFactor[]): Partial<Traits> {
  const hermitian = factors.every(({ operator, spec }, k) => {
    const mirror = factors[factors.length - 1 - k];
    return operator === mirror.operator && (operator.hermitian || spec.adjoint !== mirror.spec.adjoint);
  });
  const centre = factors.length % 2 === 1 ? factors[factors.length >> 1].operator.positiveDefinite : true;
  // A part of an indefinite C may be definite, as a corner of the inverse of a saddle-point matrix is.
  const isPart = factors.some(({ operator }) => operator.rows !== operator.cols);
  return { hermitian, positiveDefinite: hermitian && (centre || !isPart) ? centre : undefined };
}

function requireChain(chain: Operator[], size: number): void {
  const needed = [size, ...chain.map(({ cols }) => cols)];
  if (chain.every(({ rows }, k) => rows === needed[k]) && needed.at(-1) === size) return;
  throw new InputError(
    'size-mismatch',
    `factors are ${chain.map(shapeText).join(', ')}, which do not multiply to ${size} x ${size}. Make them fit.`,
  );
}

export const composedBuilders: PreconditionerBuilders<'block-diagonal' | 'product'> = {
  'block-diagonal'(spec, context, needs) {
    const { csr, rows } = context.matrix;
    const sizes = spec.sizes ?? context.hints.blockSizes ?? [rows];
    requireSizesToAddUp(sizes, rows);
    if (spec.blocks && spec.blocks.length !== sizes.length) {
      throw new InputError(
        'size-mismatch',
        `blocks has ${spec.blocks.length} preconditioners for ${sizes.length} blocks. Send sizes, and one preconditioner for each.`,
      );
    }
    let start = 0;
    const blocks = sizes.map((size, k) => {
      const range = indexRange(start, (start += size));
      const block = context.with({ matrix: new SparseMatrix(submatrix(csr, range, range), `block ${k}`) });
      return locating(`blocks[${k}]`, () =>
        block.preconditioner(spec.blocks?.[k] ?? { type: 'auto' }, needs),
      );
    });
    return {
      spec: { ...spec, sizes, blocks: blocks.map((block) => block.spec) },
      operator: blockDiagonal(blocks.map((block) => block.operator)),
    };
  },

  product(spec, context, needs) {
    const factors = buildFactors(spec.factors, context, needs);
    const chain = factors.map((factor) => (factor.spec.adjoint ? adjoint(factor.operator) : factor.operator));
    requireChain(chain, context.matrix.rows);
    const whole = relabelled(product(...chain), { name: 'product', ...mirrorTraits(factors) });
    return {
      spec: { ...spec, factors: factors.map((factor) => factor.spec) },
      operator: spec.scale === 1 ? whole : scaled(spec.scale, whole),
    };
  },
};
