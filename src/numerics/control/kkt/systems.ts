// The Newton systems that the methods hand to a KktSolver.
import type { CsrMatrix } from '../../../data/arrays.js';
import { float64, lazily } from '../../../runtime/arena.js';
import { restrictMatrix } from '../../fem/dirichlet.js';
import { concatenate } from '../../fem/mesh.js';
import { scaled } from '../../operators/algebra.js';
import { blockOperator } from '../../operators/blocks.js';
import type { Operator } from '../../operators/operator.js';
import { blockDiagonal } from '../../preconditioners/block-diagonal.js';
import { addMatrices, indexRange, joinBlocks, scaleMatrix, submatrix } from '../../sparse/algebra.js';
import { adjointOf } from '../../sparse/csr.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { Evolution } from '../problems/evolution.js';
import type { Operators } from '../problems/linear-quadratic.js';
import { saddlePoint, saddlePointMatrix, twoByTwo } from './blocks.js';
import type { KktSolver } from './solver.js';

/** [Q + diag(D), A'; A, 0], of the interior point method. */
export interface BarrierSystem {
  D: Float64Array;
  /** D fixes some variables. */
  hasFixed: boolean;
}

/** [lambda MX + H, G'; G, -damping MY], of the homotopy. Its solver takes a mask that is 1 at the free unknowns. */
export interface HomotopyMatrix {
  apply(z: Float64Array, image: Float64Array): void;
  solver: KktSolver<Float64Array>;
}

export interface HomotopySystems {
  /** Freezes the derivatives at (x, y), in the current scope. */
  linearise(x: Float64Array, y: Float64Array, lambda: number, damping: number): HomotopyMatrix;
  /** Applies MY^-1. */
  riesz: Operator;
}

/** [Q, 0, K'; 0, controlCost R, -B'; K, -B, 0] */
export function assembleControl({
  K,
  Q,
  R,
  B,
  size,
  controls,
  controlCost,
  isDistributed,
}: Evolution): CsrMatrix {
  const [state, cost] = [K.assemble(), scaleMatrix(controlCost, R.assemble())];
  const coupling = joinBlocks([[state, scaleMatrix(-1, B.assemble())]], [size], [size, controls]);
  if (isDistributed) return saddlePointMatrix(twoByTwo(Q.assemble(), null, null, cost), coupling);
  // Where Q vanishes, a node's state and adjoint must form one pivot. Stored zeros keep them together in the ordering.
  const pattern = addMatrices(0, state, 0, adjointOf(state));
  return saddlePointMatrix(
    twoByTwo(addMatrices(1, Q.assemble(), 1, pattern), null, null, cost),
    coupling,
    pattern,
  );
}

/** That matrix with `cost` for the control cost and L for Q, and only with the free controls, which ascend. */
export interface ActiveSetSystem {
  cost: number;
  free: Int32Array;
  L?: SparseMatrix;
}

export function assembleActiveSet(problem: Evolution, { cost, free }: ActiveSetSystem): CsrMatrix {
  const { size, controls } = problem;
  const kept = concatenate([
    indexRange(0, size),
    free.map((j) => size + j),
    indexRange(size + controls, 2 * size + controls),
  ]);
  return submatrix(assembleControl({ ...problem, controlCost: cost }), kept, kept);
}

/**
 * The same for a steady distributed problem, whose control moves only at the free nodes F:
 *   [ L   0              K'    ] [dy]
 *   [ 0   cost M_FF     -B_F'  ] [du]      L = M + the curvature of a penalty on the state
 *   [ K  -B_F            0     ] [dp]
 */
export class NewtonSystem {
  readonly sizes: [state: number, control: number, adjoint: number];

  /** 1 at the free nodes, and 0 at the others. */
  readonly freeMask: () => Float64Array = lazily(() => {
    const { free } = this;
    const mask = float64(this.operators.size);
    for (let k = 0; k < free.length; k++) mask[free[k]] = 1;
    return mask;
  });

  readonly freeMass: () => SparseMatrix = lazily(() => {
    const { M, size } = this.operators;
    return this.free.length === size ? M : new SparseMatrix(restrictMatrix(M.csr, this.free), 'mass');
  });

  readonly freeColumns: () => SparseMatrix = lazily(() => {
    const { B, size } = this.operators;
    return this.free.length === size
      ? B
      : new SparseMatrix(restrictMatrix(B.csr, indexRange(0, size), this.free));
  });

  constructor(
    readonly operators: Operators,
    readonly cost: number,
    /** Ascending. */
    readonly free: Int32Array,
    readonly L: SparseMatrix = operators.M,
  ) {
    this.sizes = [operators.size, free.length, operators.size];
  }

  /** [K, -B_F] */
  coupling(): Operator {
    const { K } = this.operators;
    return blockOperator([this.free.length > 0 ? [K, scaled(-1, this.freeColumns())] : [K]]);
  }

  operator(): Operator {
    const masses = this.free.length > 0 ? [this.L, scaled(this.cost, this.freeMass())] : [this.L];
    return saddlePoint(blockDiagonal(masses), this.coupling());
  }

  assemble(): CsrMatrix {
    const { K } = this.operators;
    const coupling = scaleMatrix(-1, this.freeColumns().csr);
    const blocks = [
      [this.L.csr, null, K.adjoint().csr],
      [null, scaleMatrix(this.cost, this.freeMass().csr), adjointOf(coupling)],
      [K.csr, coupling, null],
    ];
    return joinBlocks(blocks, this.sizes, this.sizes);
  }
}
