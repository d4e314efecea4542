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
import { axpy, combine, copy, largest, scale, setColumn } from '../../kernels/vector.js';
import { describe } from '../../operators/algebra.js';
import type { Side } from '../../operators/blocks.js';
import type { Operator } from '../../operators/operator.js';
import { addMatrices } from '../../sparse/algebra.js';
import { csrFromRowLengths } from '../../sparse/csr.js';
import { rowMaxima } from '../../sparse/line-norms.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { LinearQuadratic, Operators, TrackingTerm } from './linear-quadratic.js';
import { absoluteProduct } from './residuals.js';

export type Evolution = LinearQuadratic<SpaceTime>;

/** Steady or in time. */
export type AnyProblem = LinearQuadratic<SparseMatrix | SpaceTime>;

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
    this.rows = block.rows * weights.length;
    this.cols = block.cols * weights.length;
  }

  get hermitian(): boolean {
    return !this.previous && this.block.hermitian;
  }

  apply(x: Float64Array, y: Float64Array, columns = 1): void {
    this.multiply('apply', x, y, columns);
  }

  applyAdjoint(x: Float64Array, y: Float64Array, columns = 1): void {
    this.multiply('applyAdjoint', x, y, columns);
  }

  fusedAdd(alpha: number, x: Float64Array, z: Float64Array, y: Float64Array, columns = 1): void {
    this.apply(x, this.product(y.length), columns);
    combine(alpha, this.product(y.length), 1, z, y);
  }

  /** Only a factorisation of the whole system needs it. */
  assemble(): CsrMatrix {
    const nodes = this.block.rows;
    const eachPart = (visit: (row: number, part: CsrMatrix, shift: number, factor: number) => void): void => {
      for (let row = 0; row < this.rows; row++) {
        const i = Math.floor(row / nodes);
        if (this.previous && i > 0) visit(row, this.previous.csr, (i - 1) * nodes, -1);
        visit(row, this.block.csr, i * this.block.cols, this.weights[i]);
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

  get largestEntry(): number {
    return largest(this.block.csr.data) * Math.max(...this.weights);
  }

  /** |A|' |x|, for the diagonal blocks. */
  absoluteAdjoint(x: Float64Array): Float64Array {
    const { block, weights } = this;
    const { csr } = block.adjoint();
    return stackSteps(weights.length, block.cols, (i) =>
      absoluteProduct(csr, atStep(x, i, block.rows)).map((sum) => weights[i] * sum),
    );
  }

  /** The inverse of a matrix that is like this one but for its diagonal blocks, by a sweep through time. */
  sweep(inverses: readonly Operator[]): Operator {
    const [last, space] = [inverses.length - 1, workspace()];
    const along =
      (side: Side) =>
      (b: Float64Array, x: Float64Array, columns = 1) => {
        const length = this.block.rows * columns;
        const carried = space(length);
        for (let count = 0; count <= last; count++, checkpoint()) {
          const [i, before] = side === 'apply' ? [count, count - 1] : [last - count, last - count + 1];
          copy(atStep(b, i, length), carried);
          if (count > 0)
            this.coupling(side)?.fusedAdd(1, atStep(x, before, length), carried, carried, columns);
          inverses[i][side](carried, atStep(x, i, length), columns);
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

  private multiply(side: Side, x: Float64Array, y: Float64Array, columns: number): void {
    const [given, made] = [x.length / this.weights.length, y.length / this.weights.length];
    this.weights.forEach((weight, i) => {
      const [part, other] = [atStep(y, i, made), side === 'apply' ? i - 1 : i + 1];
      this.block[side](atStep(x, i, given), part, columns);
      if (weight !== 1) scale(weight, part);
      if (other in this.weights)
        this.coupling(side)?.fusedAdd(-1, atStep(x, other, given), part, part, columns);
    });
  }
}

/** A steady matrix as that of a single step. */
export const inTime = (A: SparseMatrix | SpaceTime): SpaceTime =>
  A instanceof SpaceTime ? A : new SpaceTime(A, [1]);

export function asEvolution(problem: AnyProblem): Evolution {
  const [K, M, Q, B, R] = [problem.K, problem.M, problem.Q, problem.B, problem.R].map(inTime);
  return { ...(problem as Evolution), K, M, Q, B, R };
}

/** The data of each step on the free nodes. `carried` is what the state before it brings, beyond the free nodes. */
export interface StepData {
  /** Absent if only the last step is tracked. */
  tracking?(i: number): TrackingTerm;
  terminal?: TrackingTerm & { weight: number };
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
  const { K, M, Q, B, R, m, size, controls } = operators;
  const each = (weight: number): number[] => new Array<number>(steps).fill(weight);
  const weights = each(timeStep).map((whole, i) =>
    steps > 1 && (i === 0 || i === steps - 1) ? whole / 2 : whole,
  );
  const step = new SparseMatrix(addMatrices(1, inertia.csr, timeStep, K.csr), 'stiffness');
  const target = float64(size * steps);
  let constant = 0;
  const load = stackSteps(steps, size, (i) => {
    const term = data.tracking?.(i);
    if (!term) return new Float64Array(size);
    target.set(term.target, i * size);
    constant += weights[i] * term.constant;
    return term.load.map((value) => weights[i] * value);
  });
  const source = stackSteps(steps, size, (i) => {
    const carried = data.carried(i);
    axpy(timeStep, data.source(i), carried);
    return carried;
  });
  const running = { Q: new SpaceTime(Q, data.tracking ? weights : each(0)), target, load, constant };
  return {
    ...operators,
    size: size * steps,
    controls: controls * steps,
    K: new SpaceTime(step, each(1), inertia),
    rowSizes: stackSteps(steps, size, () => rowMaxima(step.csr)),
    M: new SpaceTime(M, weights),
    B: new SpaceTime(B, each(timeStep)),
    R: new SpaceTime(R, weights),
    isDistributed: operators.isDistributed && data.tracking !== undefined,
    m: stackSteps(steps, controls, (i) => m.map((sum) => weights[i] * sum)),
    source,
    ...running,
    ...(data.terminal && withTerminal(running, data.terminal)),
  };
}

function withTerminal(
  running: TrackingTerm & { Q: SpaceTime },
  { weight, target, load, constant }: TrackingTerm & { weight: number },
): Pick<Evolution, 'Q' | 'load' | 'split'> {
  const { block, weights } = running.Q;
  const terminal = {
    Q: new SpaceTime(block, [weight]),
    target,
    load: float64From(load.map((value) => weight * value)),
    constant: weight * constant,
  };
  const both = float64From(running.load);
  axpy(1, terminal.load, both.subarray(-load.length));
  return {
    Q: new SpaceTime(block, weights.with(-1, weights.at(-1)! + weight)),
    load: both,
    split: { tracking: running, terminal },
  };
}
