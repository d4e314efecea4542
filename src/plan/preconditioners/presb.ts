import type { CsrMatrix } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import { Complex } from '../../data/scalar.js';
import { adjoint, inField } from '../../numerics/operators/algebra.js';
import type { Operator } from '../../numerics/operators/operator.js';
import {
  alternatingSplitting,
  equalBlockDiagonal,
  onComplexVectors,
  presb,
  tuningFor,
} from '../../numerics/preconditioners/presb.js';
import {
  areEqual,
  looksTwoByTwo,
  realIfPossible,
  splitInHalves,
  splitInParts,
  traceOf,
  type TwoByTwo,
} from '../../numerics/preconditioners/two-by-two.js';
import { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import { addMatrices } from '../../numerics/sparse/algebra.js';
import { adjointOf, copyMatrix } from '../../numerics/sparse/csr.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { ritzValues } from '../../numerics/spectrum/lanczos.js';
import { scoped, withScratch } from '../../runtime/arena.js';
import type { Details } from '../../schema/job-options.js';
import type { AnySpec } from '../../schema/nested.js';
import type {
  BuildContext,
  BuiltPreconditioner,
  PreconditionerBuilders,
  PreconditionerOf,
} from '../context.js';
import { factorsBeat } from '../cost/factor-price.js';
import { iterationWork } from '../cost/prices.js';
import { requireHermitian } from '../soundness.js';

type Spec = PreconditionerOf<'presb'>;

interface Variant {
  operator: Operator;
  inner: BuiltPreconditioner;
  details?: Details;
  choices?: Partial<Spec>;
}

/** About the cycles of one solve. With multigrid there are a few more than with factors. */
const INNER_SOLVES = 24;
/** From here on the modified variant takes at least twice the steps of the standard one. */
const HARMFUL_SKEW = 0.5;

/** An inverse that is as exact as is cheap. The matrix is copied, so it may be a temporary. */
export function accurateInverse(sum: CsrMatrix, given: AnySpec, context: BuildContext): BuiltPreconditioner {
  const matrix = new SparseMatrix(copyMatrix(sum), 'a sum of blocks');
  const own = context.with({ matrix, field: matrix.field });
  const needs = matrix.hermitian ? ({ matrix: 'definite', preconditioner: 'definite' } as const) : undefined;
  if (given.type !== 'auto' || given.matrix) return locating('inner', () => own.preconditioner(given, needs));
  const properties = new MatrixProperties(matrix);
  const small = factorsBeat(matrix, iterationWork(matrix, 'amg', 1.3 * INNER_SOLVES), INNER_SOLVES);
  return own.preconditioner({
    type: !small && properties.oneSignedDiagonal && !properties.shifted ? 'amg' : 'direct',
  });
}

function split(spec: Spec, context: BuildContext): TwoByTwo & { form: Spec['form'] } {
  const { matrix, hints } = context;
  const [first, second, third] = hints.blockSizes ?? [];
  const hasHalves = (first && first === second && !third) || looksTwoByTwo(matrix.csr);
  const form = spec.form ?? (matrix.field === 'real' || hasHalves ? 'two-by-two' : 'complex');
  if (form === 'complex' && matrix.field === 'complex')
    return { ...splitInParts(matrix.csr, spec.balance), form };
  const blocks = form === 'two-by-two' && matrix.rows % 2 === 0 && splitInHalves(matrix.csr, spec.balance);
  if (!blocks) {
    const fault =
      form === 'complex'
        ? 'is real'
        : matrix.rows % 2
          ? `has ${matrix.rows} rows, an odd number`
          : 'has diagonal blocks with nothing in common';
    throw new InputError(
      'not-two-by-two',
      `presb needs a complex matrix, or one of the form [A, B; C, d A], and this one ${fault}. Use saddle-point, or leave the choice to auto.`,
    );
  }
  if (!blocks.isExact)
    context.warn(
      'The last diagonal block is no multiple of the first, so presb’s bound on the steps does not hold.',
    );
  return { ...blocks, form };
}

/** `temporary` runs what only the set-up needs. */
class Variants {
  constructor(
    private readonly spec: Spec,
    private readonly blocks: TwoByTwo,
    private readonly context: BuildContext,
    private readonly temporary: <T>(make: () => T) => T,
  ) {}

  standard(): Variant {
    const { A, G1, G2 } = this.blocks;
    const details = this.tuning();
    const [H1, H2] = [G1, G2].map((G) => this.sum(1, A, 1 / details.tuning, G));
    const inner = this.inverse(H1);
    const [same, mirrored] = scoped(() => [areEqual(H1, H2), areEqual(adjointOf(H1), H2)]);
    const second = same ? inner.operator : mirrored ? adjoint(inner.operator) : this.inverse(H2).operator;
    const operator = presb(this.leading(), [inner.operator, second], this.blocks, details.tuning);
    // What was chosen for the first sum need not suit a second that differs from it.
    const innerSpec = same || mirrored ? inner.spec : this.spec.inner;
    return {
      operator,
      inner,
      details,
      choices: { tuning: details.tuning, range: undefined, inner: innerSpec },
    };
  }

  modified(): Variant {
    const inner = this.inverse(this.sum(1, this.blocks.A, 1, this.hermitianPart()));
    const skewness = this.skewness(inner.operator);
    if (skewness > HARMFUL_SKEW) {
      this.context.warn(
        `The modified presb is a poor choice here: the skew part that it drops has the size ${skewness.toPrecision(3)} beside ` +
          'the rest, and the steps grow with that. Use the variant standard.',
      );
    }
    return {
      operator: presb(this.leading(), [inner.operator, inner.operator], this.blocks),
      inner,
      details: { skewness },
    };
  }

  'block-diagonal'(): Variant {
    const inner = this.inverse(
      this.sum(1 + Math.abs(this.frequency()), this.blocks.A, 1, this.hermitianPart()),
    );
    return { operator: equalBlockDiagonal(inner.operator, this.blocks), inner };
  }

  bas(): Variant {
    const w = this.frequency();
    const { alpha = (1 + w * w) / (1 + Math.abs(w)) } = this.spec;
    const inner = this.inverse(this.sum(alpha, this.blocks.A, 1, this.hermitianPart()));
    return {
      operator: alternatingSplitting(inner.operator, w, alpha, this.blocks),
      inner,
      choices: { alpha },
    };
  }

  private leading(): SparseMatrix {
    return new SparseMatrix(copyMatrix(this.blocks.A));
  }

  private sum(a: number, A: CsrMatrix, b: number, B: CsrMatrix): CsrMatrix {
    return this.temporary(() => realIfPossible(addMatrices(a, A, b, B)));
  }

  private inverse(sum: CsrMatrix): BuiltPreconditioner {
    return accurateInverse(sum, this.spec.inner, this.context);
  }

  private hermitianPart(): CsrMatrix {
    const { G1 } = this.blocks;
    return this.sum(
      0.5,
      G1,
      0.5,
      this.temporary(() => adjointOf(G1)),
    );
  }

  /** w in G = H + i w A. */
  private frequency(): number {
    return scoped(() => traceOf(this.blocks.G1).im / traceOf(this.blocks.A).re) || 0;
  }

  /** The spectral radius of (A + H)^-1 (G - G') / 2i: the imaginary parts that dropping the skew part brings. */
  private skewness(inverse: Operator): number {
    const { G1 } = this.blocks;
    return scoped(() => {
      const skew = new SparseMatrix(
        realIfPossible(addMatrices(new Complex(0, -0.5), G1, new Complex(0, 0.5), adjointOf(G1))),
      );
      const field = inverse.field === 'real' ? skew.field : 'complex';
      const ritz = ritzValues(inField(skew, field), inField(inverse, field), G1.rows < 5000 ? 80 : 8);
      return Math.max(0, ...ritz.map(Math.abs).filter(Number.isFinite));
    });
  }

  private tuning(): { tuning: number; ratio?: number } {
    const { range, tuning = 1 } = this.spec;
    if (!range) return { tuning };
    const [lowest, highest] = range === 'estimate' ? scoped(() => this.estimateRange()) : range;
    const m = Math.max(0, -lowest);
    if (highest > m && highest > 1e-6) return tuningFor(m, highest);
    throw new InputError(
      'invalid-request',
      `range is [${lowest}, ${highest}]. Tuning needs its upper end to be positive, and the larger in size. Leave it out.`,
    );
  }

  private estimateRange(): [number, number] {
    const G = new SparseMatrix(realIfPossible(this.blocks.G1));
    requireHermitian(G, 'an estimate of range, in its coupling block,', 'Give the tuning instead');
    const { operator } = this.inverse(this.blocks.A);
    const field = operator.field === 'real' ? G.field : 'complex';
    const ritz = ritzValues(inField(G, field), inField(operator, field), 60);
    return [ritz[0], ritz[ritz.length - 1]];
  }
}

function refuseConflicts({ variant, tuning, range, alpha }: Spec): void {
  const stray =
    (variant !== 'standard' && (range ? 'range' : tuning && 'tuning')) ||
    (variant !== 'bas' && alpha && 'alpha');
  const rival = stray ? `the variant ${variant}` : range && tuning && 'tuning';
  if (rival)
    throw new InputError(
      'conflicting-options',
      `${stray || 'range'} does not go with ${rival}. Leave one out.`,
    );
}

export const presbPreconditionerBuilders: PreconditionerBuilders<'presb'> = {
  presb(spec, context) {
    refuseConflicts(spec);
    return withScratch((scratch) => {
      const blocks = scratch.run(() => split(spec, context));
      const { operator, inner, details, choices } = new Variants(spec, blocks, context, (make) =>
        scratch.run(make),
      )[spec.variant]();
      return {
        operator: blocks.form === 'complex' ? onComplexVectors(operator) : operator,
        spec: { ...spec, form: blocks.form, balance: blocks.c, inner: inner.spec, ...choices },
        details: { ...details, inner: inner.details },
      };
    });
  },
};
