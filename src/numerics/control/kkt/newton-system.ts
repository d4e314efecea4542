// The linear system of a Newton step, in which the control moves only at the free nodes F:
//   [ L   0              K'    ] [dy]
//   [ 0   cost M_FF     -B_F'  ] [du]      L = M + the curvature of a penalty on the state
//   [ K  -B_F            0     ] [dp]
import type { CsrMatrix } from '../../../data/arrays.js';
import { float64, lazily } from '../../../runtime/arena.js';
import { restrictMatrix } from '../../fem/dirichlet.js';
import { indexRange, joinBlocks, scaleMatrix } from '../../sparse/algebra.js';
import { adjointOf } from '../../sparse/csr.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { Operators } from '../problems/linear-quadratic.js';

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

/** The nodes, ascending, that pass a test. */
export function nodesWhere(size: number, test: (i: number) => boolean): Int32Array {
  const nodes = new Int32Array(size);
  let count = 0;
  for (let i = 0; i < size; i++) if (test(i)) nodes[count++] = i;
  return nodes.subarray(0, count);
}
