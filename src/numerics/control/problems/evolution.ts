// A linear-quadratic problem over several time steps, whose vectors hold one step after the other:
//   K y_i = previous y_(i-1) + B u_i + source_i,   with a weight on the objective of each step.
// Its operators are those of one step, repeated. A steady problem is the case of a single step.
import { type CsrMatrix, entryCount } from '../../../data/arrays.js';
import { float64, int32, lazily, workspace } from '../../../runtime/arena.js';
import { combine, copy, scale } from '../../kernels/vector.js';
import { describe } from '../../operators/algebra.js';
import type { Side } from '../../operators/blocks.js';
import type { Operator } from '../../operators/operator.js';
import { csrFromRowLengths } from '../../sparse/csr.js';
import type { SparseMatrix } from '../../sparse/matrix.js';
import type { LinearQuadratic } from './linear-quadratic.js';

export interface Evolution extends Omit<LinearQuadratic, 'K' | 'M' | 'B'> {
  readonly K: SpaceTime;
  readonly M: SpaceTime;
  readonly B: SpaceTime;
}

/** The part of a vector that belongs to step i. */
export const atStep = (x: Float64Array, i: number, nodes: number): Float64Array =>
  x.subarray(i * nodes, (i + 1) * nodes);

/** Block i of its diagonal is weights_i times `block`. Below that lies -previous. */
export class SpaceTime implements Operator {
  readonly name: string;
  readonly rows: number;
  readonly cols: number;
  readonly field = 'real';
  readonly fixed = true;
  readonly positiveDefinite = undefined;
  private readonly product = workspace();

  readonly diagonal = lazily(() => {
    const d = float64(this.rows);
    this.weights.forEach((weight, i) => scale(weight, this.block.diagonal(), atStep(d, i, this.block.rows)));
    return d;
  });

  constructor(
    readonly block: SparseMatrix,
    readonly weights: readonly number[],
    readonly previous?: SparseMatrix,
  ) {
    this.name = block.name;
    this.rows = this.cols = block.rows * weights.length;
  }

  get hermitian(): boolean {
    return !this.previous && this.block.hermitian;
  }

  apply(x: Float64Array, y: Float64Array): void {
    this.multiply('apply', x, y);
  }

  applyAdjoint(x: Float64Array, y: Float64Array): void {
    this.multiply('applyAdjoint', x, y);
  }

  fusedAdd(alpha: number, x: Float64Array, z: Float64Array, y: Float64Array): void {
    this.apply(x, this.product(y.length));
    combine(alpha, this.product(y.length), 1, z, y);
  }

  /** Only a factorisation of the whole system needs it. */
  assemble(): CsrMatrix {
    const nodes = this.block.rows;
    const eachPart = (visit: (row: number, part: CsrMatrix, shift: number, factor: number) => void): void => {
      for (let row = 0; row < this.rows; row++) {
        const i = Math.floor(row / nodes);
        if (this.previous && i > 0) visit(row, this.previous.csr, (i - 1) * nodes, -1);
        visit(row, this.block.csr, i * nodes, this.weights[i]);
      }
    };
    const lengths = int32(this.rows + 1);
    eachPart((row, { indptr }) => (lengths[row + 1] += indptr[(row % nodes) + 1] - indptr[row % nodes]));
    const whole = csrFromRowLengths(this.rows, this.cols, 'real', lengths);
    let slot = 0;
    eachPart((row, { indptr, indices, data }, shift, factor) => {
      for (let k = indptr[row % nodes]; k < indptr[(row % nodes) + 1]; k++, slot++) {
        whole.indices[slot] = shift + indices[k];
        whole.data[slot] = factor * data[k];
      }
    });
    return whole;
  }

  /** The entries that `assemble` makes, at most. */
  get entries(): number {
    return (
      this.weights.length * (entryCount(this.block.csr) + (this.previous ? entryCount(this.previous.csr) : 0))
    );
  }

  /** The inverse of a matrix that is like this one but for its diagonal blocks, by a sweep through time. */
  sweep(inverses: readonly Operator[]): Operator {
    const [nodes, last] = [this.block.rows, inverses.length - 1];
    const carried = float64(nodes);
    const along = (side: Side) => (b: Float64Array, x: Float64Array) => {
      for (let count = 0; count <= last; count++) {
        const [i, before] = side === 'apply' ? [count, count - 1] : [last - count, last - count + 1];
        copy(atStep(b, i, nodes), carried);
        if (count > 0) this.coupling(side)?.fusedAdd(1, atStep(x, before, nodes), carried, carried, 1);
        inverses[i][side](carried, atStep(x, i, nodes));
      }
    };
    return {
      ...describe(this),
      hermitian: false,
      apply: along('apply'),
      applyAdjoint: along('applyAdjoint'),
    };
  }

  private coupling(side: Side): SparseMatrix | undefined {
    return side === 'apply' ? this.previous : this.previous?.adjoint();
  }

  private multiply(side: Side, x: Float64Array, y: Float64Array): void {
    const nodes = this.block.rows;
    this.weights.forEach((weight, i) => {
      const [part, other] = [atStep(y, i, nodes), side === 'apply' ? i - 1 : i + 1];
      this.block[side](atStep(x, i, nodes), part);
      if (weight !== 1) scale(weight, part);
      if (other in this.weights) this.coupling(side)?.fusedAdd(-1, atStep(x, other, nodes), part, part, 1);
    });
  }
}

export function singleStep(problem: LinearQuadratic): Evolution {
  const [K, M, B] = [problem.K, problem.M, problem.B].map((block) => new SpaceTime(block, [1]));
  return { ...problem, K, M, B };
}
