import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import type { Field } from '../../data/scalar.js';
import { float32, float64, lazily, workspace } from '../../runtime/arena.js';
import { asSetup, checkpoint } from '../../runtime/supervision.js';
import type { MixedCsr } from '../kernels/records.js';
import type { Operator } from '../operators/operator.js';
import { adjointOf, csrProduct } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import type { Relaxation } from '../sparse/product-layout.js';
import { sliceMatrix } from '../sparse/sliced.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** Y = gain diag(d) R + own X + old Y, where X may be absent. */
export function addScaledResidual(
  field: Field,
  { d, gain, own, old }: Relaxation,
  r: Float64Array,
  x: Float64Array | undefined,
  y: Float64Array,
): void {
  const vectors = [d, r, x, y, y.length / d.length] as const;
  kernels.addScaledResidual(field, ...vectors, gain, own, old);
}

/**
 * A level's matrix or a transfer as a cycle reads it: `rounded` to single precision, which halves the traffic.
 *
 * That is safe even for a singular matrix, because the coarse matrices come from the exact one. A V-cycle then
 * meets the rounding only as a relative error of 1e-7 in a smoothed vector, whose energy is 1e-14 of the
 * matrix's size, and it is definite whenever its smoothers converge.
 */
export class CycleMatrix implements Operator {
  readonly name = 'multigrid level';
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly fixed = true;
  readonly positiveDefinite = undefined;

  /** The same values in compressed rows, for blocks of columns and for Gauss-Seidel. */
  readonly csr: () => CsrMatrix = lazily(() => {
    const { exact } = this;
    if (!this.rounded) return exact;
    const data = float64(entryCount(exact));
    kernels.roundValues(exact.data, data);
    return { ...exact, data };
  });
  readonly adjoint: () => CycleMatrix = lazily(() =>
    this.hermitian ? this : new CycleMatrix(adjointOf(this.exact), this.rounded),
  );
  readonly sliced = lazily(() => {
    checkpoint();
    return asSetup(() => {
      const known = this.origin?.sliced();
      if (!known) return sliceMatrix(this.exact, this.rounded);
      return this.rounded ? known.inSinglePrecision() : known;
    });
  });
  /** The same real matrix for packed blocks (see block/single-precision.ts). */
  readonly packed: () => CycleMatrix = lazily(() => {
    const values = float32(entryCount(this.exact));
    values.set(this.exact.data.subarray(0, values.length));
    return new CycleMatrix(this.exact, true, this.hermitian, undefined, values);
  });
  private readonly residual = workspace();

  constructor(
    readonly exact: CsrMatrix,
    readonly rounded: boolean,
    readonly hermitian = false,
    /** The operator of the same entries, whose slices this one shares. */
    private readonly origin?: SparseMatrix,
    private readonly packedValues?: Float32Array,
  ) {
    ({ rows: this.rows, cols: this.cols, field: this.field } = exact);
  }

  apply(x: Float64Array, y: Float64Array, columns = 1): void {
    this.fusedAdd(1, x, undefined, y, columns);
  }

  applyAdjoint(x: Float64Array, y: Float64Array, columns = 1): void {
    this.adjoint().apply(x, y, columns);
  }

  fusedAdd(
    alpha: number,
    x: Float64Array,
    z: Float64Array | undefined,
    y: Float64Array,
    columns: number,
  ): void {
    const sliced = columns === 1 && this.sliced();
    if (sliced) sliced.multiply(x, y, alpha, z);
    else if (!this.isRealBlock(columns)) csrProduct(this.csr(), x, y, columns, alpha, z);
    else kernels.multiplyBlock(...this.blockArguments(columns), x, alpha, z, y);
  }

  isRealBlock(columns: number): boolean {
    return this.field === 'real' && columns > 1;
  }

  /** The matrix and the bytes in a row of the block, as the kernels for real blocks take them. */
  blockArguments(columns: number): [single: boolean, matrix: MixedCsr, width: number] {
    const { exact, packedValues } = this;
    const data = packedValues ?? this.csr().data;
    return [packedValues !== undefined, { ...exact, data }, 8 * columns];
  }

  /** Y = gain diag(d) (B - A X) + own X + old Y, where X may be absent. */
  relax(
    relaxation: Relaxation,
    b: Float64Array,
    x: Float64Array | undefined,
    y: Float64Array,
    columns: number,
  ): void {
    if (this.isRealBlock(columns)) {
      const { d, gain, own, old } = relaxation;
      const operands = [...this.blockArguments(columns), d, b, x, y] as const;
      return kernels.relaxBlock(...operands, gain, own, old);
    }
    if (!x) return addScaledResidual(this.field, relaxation, b, undefined, y);
    const sliced = columns === 1 && this.sliced();
    if (sliced) {
      sliced.multiply(x, y, -1, b, undefined, relaxation);
      return;
    }
    const r = relaxation.old === 0 ? y : this.residual(y.length);
    csrProduct(this.csr(), x, r, columns, -1, b);
    addScaledResidual(this.field, relaxation, r, x, y);
  }
}
