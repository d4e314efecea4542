// The matrices of a two-level preconditioner, from whichever sources the request chooses.
import { type CsrMatrix, shapeText } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import { inverseDiagonal } from '../../numerics/preconditioners/jacobi.js';
import { diagonalMatrix, scaleMatrix } from '../../numerics/sparse/algebra.js';
import { adjointOf } from '../../numerics/sparse/csr.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { multiplyMatrices } from '../../numerics/sparse/product.js';
import { approximateSchur, neumannTerms } from '../../numerics/two-level/block-forms.js';
import { ElementSums } from '../../numerics/two-level/elements.js';
import { type Blocks, blocksOf } from '../../numerics/two-level/split.js';
import { lazily } from '../../runtime/arena.js';
import type { BuildContext } from '../context.js';
import { type Inputs, loadInField, type TwoLevelSpec } from './two-level-inputs.js';

export type Choices = Required<Pick<TwoLevelSpec, 'fineInverse' | 'coupling' | 'schur'>>;

const SCHUR_FOR = { elements: 'local', interpolation: 'galerkin', diagonal: 'product' } as const;

export function chooseSources(spec: TwoLevelSpec, { elements, interpolation }: Inputs): Choices {
  const coupling =
    spec.coupling ?? (elements?.matrices ? 'elements' : interpolation ? 'interpolation' : 'diagonal');
  if (coupling === 'interpolation' && !interpolation) {
    throw new InputError(
      'conflicting-options',
      'The coupling interpolation needs a split that multigrid has made from strong couplings. Leave it out.',
    );
  }
  return {
    coupling,
    fineInverse: spec.fineInverse ?? (elements ? 'restricted' : 'diagonal'),
    schur: spec.schur ?? (spec.z12 && coupling === 'diagonal' ? 'galerkin' : SCHUR_FOR[coupling]),
  };
}

/** Each is made when it is first asked for, in the scope in which this object was. */
export class Pieces {
  readonly blocks: Blocks;

  readonly B11 = lazily((): CsrMatrix => {
    const { fineInverse } = this.spec;
    if (fineInverse === 'diagonal') return this.jacobi();
    return fineInverse === 'element'
      ? this.sums().elementInverses()
      : this.sums().restrictedInverses(this.blocks.A11);
  });

  readonly Z = lazily((): CsrMatrix => {
    const { A12 } = this.blocks;
    if (this.spec.z12) return this.given('z12', A12);
    if (this.spec.coupling === 'elements') return this.sums().z12();
    return this.spec.coupling === 'diagonal'
      ? multiplyMatrices(this.jacobi(), A12)
      : this.inputs.interpolation!;
  });

  readonly L = lazily((): CsrMatrix => {
    const { A21 } = this.blocks;
    const { l21, z12, coupling } = this.spec;
    if (l21) return this.given('l21', A21);
    if (coupling === 'elements') return this.sums().l21();
    return coupling === 'diagonal' && !z12 ? multiplyMatrices(A21, this.jacobi()) : adjointOf(this.Z());
  });

  readonly S = lazily((): CsrMatrix => {
    const { blocks, spec } = this;
    if (spec.schur === 'local') return this.sums().schurComplements();
    if (spec.schur === 'product') return approximateSchur(blocks, this.L());
    if (spec.schur === 'galerkin') return approximateSchur(blocks, this.L(), this.Z());
    const B = scaleMatrix(spec.damping, this.B11());
    return approximateSchur(blocks, this.L(), neumannTerms(blocks, B, spec.schur === 'corrected' ? 1 : 2));
  });

  private readonly sums = lazily(() => {
    const { elements, split } = this.inputs;
    if (elements) return new ElementSums(elements, split);
    throw new InputError(
      'missing-elements',
      'These options need macro-elements. Send elements, or leave the choices out.',
    );
  });

  private readonly jacobi = lazily(() => {
    const A11 = new SparseMatrix(this.blocks.A11);
    return diagonalMatrix(
      A11.field,
      locating('The fine block', () => inverseDiagonal(A11, 'two-level')),
    );
  });

  constructor(
    private readonly spec: TwoLevelSpec & Choices,
    private readonly inputs: Inputs,
    private readonly context: BuildContext,
  ) {
    this.blocks = blocksOf(context.matrix.csr, inputs.split);
  }

  private given(option: 'z12' | 'l21', like: CsrMatrix): CsrMatrix {
    const place = `preconditioner.${option}`;
    const matrix = loadInField(this.spec[option]!, place, this.context);
    if (shapeText(matrix) === shapeText(like)) return matrix;
    throw new InputError(
      'size-mismatch',
      `${place} is ${shapeText(matrix)}, but the split calls for ${shapeText(like)}. Make them agree.`,
    );
  }
}
