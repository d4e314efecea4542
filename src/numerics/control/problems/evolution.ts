// A linear-quadratic problem over several time steps, whose vectors hold one step after the other:
//   K y_i = previous y_(i-1) + B u_i + source_i,   with a weight on the objective of each step.
// Its operators are those of one step, repeated. A steady problem is the case of a single step.
import {
  type CsrMatrix,
  type DenseArray,
  entryCount,
  realArray,
  type ResultArray,
} from '../../../data/arrays.js';
import { float64, float64From, int32, lazily, scoped, workspace } from '../../../runtime/arena.js';
import { checkpoint } from '../../../runtime/supervision.js';
import { axpy, combine, copy, scale, setColumn } from '../../kernels/vector.js';
import { describe } from '../../operators/algebra.js';
import type { Side } from '../../operators/blocks.js';
import type { Operator } from '../../operators/operator.js';
import { addMatrices } from '../../sparse/algebra.js';
import { csrFromRowLengths } from '../../sparse/csr.js';
import { rowMaxima } from '../../sparse/line-norms.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { TrackingTerm } from './elimination.js';
import type { LinearQuadratic, Operators } from './linear-quadratic.js';

export interface Evolution extends Omit<LinearQuadratic, 'K' | 'M' | 'B'> {
  readonly K: SpaceTime;
  readonly M: SpaceTime;
  readonly B: SpaceTime;
}

/** The part of a vector that belongs to step i. */
export const atStep = (x: Float64Array, i: number, nodes: number): Float64Array =>
  x.subarray(i * nodes, (i + 1) * nodes);

/** One vector from the parts of all steps, which may allocate. */
export function stackSteps(steps: number, rows: number, partAt: (i: number) => Float64Array): Float64Array {
  const whole = float64(rows * steps);
  for (let i = 0; i < steps; i++, checkpoint()) scoped(() => whole.set(partAt(i), i * rows));
  return whole;
}

/** An array with a column for each step. */
export function stepColumns(steps: number, rows: number, columnAt: (i: number) => Float64Array): ResultArray {
  const data = float64(rows * steps);
  for (let i = 0; i < steps; i++) scoped(() => setColumn('real', data, i, float64From(columnAt(i))));
  return realArray(data, steps);
}

export const columnOf = ({ rows, cols, data }: DenseArray, i: number): Float64Array =>
  cols === 1 ? data : new Float64Array(rows).map((_, row) => data[row * cols + i]);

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

/** The data of each step on the free nodes. `carried` is what the state before it brings, beyond the free nodes. */
export interface StepData {
  tracking(i: number): TrackingTerm;
  source(i: number): Float64Array;
  carried(i: number): Float64Array;
}

/** Backward Euler for inertia y' + K y = B u + source, with the trapezoidal rule for the objective. */
export function backwardEuler(
  operators: Operators,
  inertia: SparseMatrix,
  { steps, timeStep }: { steps: number; timeStep: number },
  data: StepData,
): Omit<Evolution, 'controlCost' | 'sparsityCost'> {
  const { K, M, B, m, size } = operators;
  const each = (weight: number): number[] => new Array<number>(steps).fill(weight);
  const weights = each(timeStep).map((whole, i) =>
    steps > 1 && (i === 0 || i === steps - 1) ? whole / 2 : whole,
  );
  const step = new SparseMatrix(addMatrices(1, inertia.csr, timeStep, K.csr), 'stiffness');
  const target = float64(size * steps);
  let constant = 0;
  const load = stackSteps(steps, size, (i) => {
    const term = data.tracking(i);
    target.set(term.target, i * size);
    constant += weights[i] * term.constant;
    return term.load.map((value) => weights[i] * value);
  });
  const source = stackSteps(steps, size, (i) => {
    const carried = data.carried(i);
    axpy(timeStep, data.source(i), carried);
    return carried;
  });
  return {
    ...operators,
    size: size * steps,
    K: new SpaceTime(step, each(1), inertia),
    rowSizes: stackSteps(steps, size, () => rowMaxima(step.csr)),
    M: new SpaceTime(M, weights),
    B: new SpaceTime(B, each(timeStep)),
    m: stackSteps(steps, size, (i) => m.map((sum) => weights[i] * sum)),
    target,
    load,
    constant,
    source,
  };
}
