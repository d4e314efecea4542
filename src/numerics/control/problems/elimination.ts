// From the matrices and data on all nodes to those on the nodes whose state is not prescribed.
import type { CsrMatrix } from '../../../data/arrays.js';
import { float64, float64From } from '../../../runtime/arena.js';
import {
  extendVector,
  liftedLoad,
  nodesWhere,
  restrictMatrix,
  restrictVector,
  unmaskedNodes,
} from '../../fem/dirichlet.js';
import { realDot } from '../../kernels/vector.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { Bounds, TrackingTerm } from './linear-quadratic.js';
import { rowSums } from './mass.js';

/** Nodes with a prescribed state. */
export interface Prescription {
  nodes: Int32Array;
  values(time?: number): Float64Array;
}

/** Formulas that agree on the boundary, such as 0 and sin(pi*x), do so only to rounding. */
const ROUNDING = 1e-14;

/** The nodes whose row holds only its diagonal entry. */
export function identityRows({ rows, indptr, indices, data }: CsrMatrix): Int32Array {
  return nodesWhere(rows, (i) => {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) if ((indices[k] === i) === (data[k] === 0)) return false;
    return indptr[i + 1] > indptr[i];
  });
}

/** The state that a load gives at such rows. */
export function identityRowValues(K: CsrMatrix, nodes: Int32Array, load: Float64Array): Float64Array {
  const diagonal = rowSums(K);
  return Float64Array.from(nodes, (node) => load[node] / diagonal[node]);
}

/** Arrays on the free nodes lie in the arena, and those on all nodes may lie outside it. */
export class Elimination {
  /** The nodes that are not prescribed, ascending. */
  readonly free: Int32Array;

  constructor(
    readonly count: number,
    private readonly prescriptions: Prescription[],
  ) {
    const mask = new Uint8Array(count);
    for (const { nodes } of prescriptions) for (const node of nodes) mask[node] = 1;
    this.free = unmaskedNodes(mask);
  }

  /** Those of some nodes that are free, or all free nodes. */
  freeAmong(nodes?: Int32Array): Int32Array {
    const members = nodes && new Set(nodes);
    return members ? this.free.filter((node) => members.has(node)) : this.free;
  }

  restrict(values: Float64Array): Float64Array {
    return float64From(restrictVector(values, this.free));
  }

  restrictMatrix(A: CsrMatrix, name: string): SparseMatrix {
    return new SparseMatrix(restrictMatrix(A, this.free), name);
  }

  /** To all nodes, with `prescribed` or else zeros at those that are not free. */
  extend(values: Float64Array, prescribed: Float64Array = new Float64Array(this.count)): Float64Array {
    return extendVector(values, this.free, prescribed);
  }

  /** The state at the nodes that are not free, and 0 at the others. */
  prescribed(time?: number): Float64Array {
    const state = new Float64Array(this.count);
    for (const { nodes, values } of this.prescriptions)
      values(time).forEach((value, k) => (state[nodes[k]] = value));
    return state;
  }

  /** load_F - A_FD g, for the state g at the prescribed nodes D. */
  lift(
    A: CsrMatrix,
    prescribed: Float64Array,
    load: Float64Array = new Float64Array(this.count),
  ): Float64Array {
    return float64From(liftedLoad(A, load, this.free, prescribed));
  }

  /** A (before - now) on the free nodes, for two states on all nodes. */
  carried(A: SparseMatrix, before: Float64Array, now: Float64Array): Float64Array {
    const image = float64(this.count);
    A.apply(float64From(before.map((value, node) => value - now[node])), image);
    return this.restrict(image);
  }

  /** Of (y - target)' Q (y - target) / 2, with Q on all nodes and on the free ones. */
  trackingTerm(
    all: CsrMatrix,
    Q: SparseMatrix,
    target: Float64Array,
    prescribed: Float64Array,
  ): TrackingTerm {
    const { indptr, indices, data } = all;
    const inner = this.restrict(target);
    const miss = this.extend(inner, prescribed).map((value, i) => value - target[i]);
    const lifted = new Float64Array(target.length);
    let constant = 0;
    for (let i = 0; i < target.length; i++) {
      let weighted = 0;
      for (let k = indptr[i]; k < indptr[i + 1]; k++) weighted += data[k] * miss[indices[k]];
      constant += (miss[i] * weighted) / 2;
      lifted[i] = -weighted;
    }
    const load = this.restrict(lifted);
    Q.fusedAdd(1, inner, load, load, 1);
    return { target: inner, load, constant };
  }

  /** Of |C y - readings|^2 / 2, where the rows of C sample the state at sensors. */
  sensorTerm(C: SparseMatrix, readings: Float64Array, prescribed: Float64Array): TrackingTerm {
    const [miss, load] = [float64From(readings), float64(this.count)];
    C.fusedAdd(-1, float64From(prescribed), miss, miss, 1);
    C.applyAdjoint(miss, load);
    return {
      target: float64(this.free.length),
      load: this.restrict(load),
      constant: realDot(miss, miss) / 2,
    };
  }

  /** A node whose prescribed state lies outside the bounds, if there is one. */
  firstExcluded({ lower, upper }: Bounds, state: Float64Array): number | undefined {
    const larger = (size: number, value: number): number =>
      Number.isFinite(value) ? Math.max(size, Math.abs(value)) : size;
    const slack = ROUNDING * Math.max(...[lower, upper, state].map((values) => values.reduce(larger, 0)));
    const isOutside = (i: number): boolean => state[i] < lower[i] - slack || state[i] > upper[i] + slack;
    return this.prescriptions.map(({ nodes }) => nodes.find(isOutside)).find((node) => node !== undefined);
  }
}
