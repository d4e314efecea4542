// A problem's operators on the nodes whose state is free, and the way between those and all nodes.
import type { CsrMatrix } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import type { Bounds, LinearQuadratic, Operators } from '../../numerics/control/problems/linear-quadratic.js';
import {
  estimateMassSpectrum,
  isDiagonal,
  notDefinite,
  rowSums,
} from '../../numerics/control/problems/mass.js';
import {
  extendVector,
  liftedLoad,
  restrictMatrix,
  restrictVector,
  unmaskedNodes,
} from '../../numerics/fem/dirichlet.js';
import { diagonalMatrix, indexRange } from '../../numerics/sparse/algebra.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { float64From } from '../../runtime/arena.js';
import type { BoundsSpec, DiscretisationSpec, NodalSpec } from '../../schema/control/define.js';
import type { Sources } from '../loader.js';
import { requireHermitian } from '../soundness.js';
import { orderedBounds } from './bounds.js';
import type { NodalReader } from './nodal.js';
import { type Prescription, type Space, spaceOf } from './space.js';

type Spec = DiscretisationSpec & { source?: NodalSpec };

function identityRows({ rows, indptr, indices, data }: CsrMatrix): Int32Array {
  return indexRange(0, rows).filter((i) => {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) if ((indices[k] === i) === (data[k] === 0)) return false;
    return indptr[i + 1] > indptr[i];
  });
}

function fixedNodes({ fixed, source }: Spec, { K, read, load }: Space): Prescription[] {
  if (!fixed) return [];
  const nodes = fixed.nodes === 'identity-rows' ? identityRows(K) : fixed.nodes;
  const stray = nodes.findIndex((node) => node >= K.rows);
  if (stray >= 0) {
    throw new InputError(
      'index-out-of-range',
      `problem.fixed.nodes[${stray}] is ${nodes[stray]}, but the nodes run from 0 to ${K.rows - 1}. Correct it.`,
    );
  }
  const values = (time?: number): Float64Array => {
    if (fixed.values !== undefined || fixed.nodes !== 'identity-rows')
      return read.values(fixed.values ?? 0, 'problem.fixed.values', time, nodes);
    const [forcing, diagonal] = [load(source, time), rowSums(K)];
    return Float64Array.from(nodes, (node) => forcing[node] / diagonal[node]);
  };
  return nodes.length > 0 ? [{ nodes, values }] : [];
}

/** Arrays on the free nodes lie in the arena, and those on all nodes may lie outside it. */
export class Discretisation {
  readonly space: Space;
  readonly read: NodalReader;
  /** The nodes that are not prescribed, ascending. */
  readonly free: Int32Array;
  readonly operators: Operators;
  /** On all nodes, and lumped if that was asked for. */
  private readonly mass: CsrMatrix;
  private readonly prescriptions: Prescription[];

  constructor(
    private readonly spec: Spec,
    sources: Sources,
  ) {
    const space = (this.space = spaceOf(spec, sources));
    this.read = space.read;
    this.prescriptions = [...space.dirichlet, ...fixedNodes(spec, space)];
    const mask = new Uint8Array(space.read.count);
    for (const { nodes } of this.prescriptions) for (const node of nodes) mask[node] = 1;
    this.free = unmaskedNodes(mask);
    if (this.free.length === 0)
      throw new InputError(
        'nothing-to-control',
        'The state is prescribed at every node. Refine the mesh, or fix fewer nodes.',
      );
    const sums = rowSums(space.M);
    this.mass = spec.lumpMass ? diagonalMatrix('real', sums) : space.M;
    this.operators = this.restrictOperators(sums);
  }

  restrict(values: Float64Array): Float64Array {
    return float64From(restrictVector(values, this.free));
  }

  /** To all nodes, with `prescribed` or else zeros at those that are not free. */
  extend(values: Float64Array, prescribed: Float64Array = new Float64Array(this.read.count)): Float64Array {
    return extendVector(values, this.free, prescribed);
  }

  /** The state at the nodes that are not free, and 0 at the others. */
  prescribed(time?: number): Float64Array {
    const state = new Float64Array(this.read.count);
    for (const { nodes, values } of this.prescriptions)
      values(time).forEach((value, k) => (state[nodes[k]] = value));
    return state;
  }

  /** Of K y = B u + source on the free nodes: with the fluxes, and less what the prescribed state brings. */
  source(time?: number, given = this.spec.source): Float64Array {
    const { K, load } = this.space;
    return float64From(liftedLoad(K, load(given, time), this.free, this.prescribed(time)));
  }

  /** -M_FD g on the free nodes F, for the state g at the others. */
  massLift(prescribed: Float64Array): Float64Array {
    return liftedLoad(this.mass, new Float64Array(prescribed.length), this.free, prescribed);
  }

  /** The tracking term on the free nodes, for a target on all nodes. */
  tracking(
    target: Float64Array,
    prescribed = this.prescribed(),
  ): Pick<LinearQuadratic, 'target' | 'load' | 'constant'> {
    const { indptr, indices, data } = this.mass;
    const inner = this.restrict(target);
    const miss = this.extend(inner, prescribed).map((value, i) => value - target[i]);
    const load = new Float64Array(target.length);
    let constant = 0;
    for (let i = 0; i < target.length; i++) {
      let weighted = 0;
      for (let k = indptr[i]; k < indptr[i + 1]; k++) weighted += data[k] * miss[indices[k]];
      constant += (miss[i] * weighted) / 2;
      load[i] = -weighted;
    }
    const innerLoad = this.restrict(load);
    this.operators.M.fusedAdd(1, inner, innerLoad, innerLoad, 1);
    return { target: inner, load: innerLoad, constant };
  }

  /** Absent if neither side is given. Those of the state must admit its prescribed values. */
  bounds(
    given: BoundsSpec | undefined,
    name: 'controlBounds' | 'stateBounds',
    time?: number,
  ): Bounds | undefined {
    if (given?.lower === undefined && given?.upper === undefined) return undefined;
    const place = `problem.${name}`;
    const lower = this.read.side(given.lower, `${place}.lower`, -Infinity, time);
    const upper = this.read.side(given.upper, `${place}.upper`, Infinity, time);
    orderedBounds({ lower, upper }, `${place}.lower`, (i) => `node ${i} (counting from 0)`);
    if (name === 'stateBounds') this.requireAdmitted({ lower, upper }, time);
    return { lower: this.restrict(lower), upper: this.restrict(upper) };
  }

  private requireAdmitted({ lower, upper }: Bounds, time?: number): void {
    const state = this.prescribed(time);
    // Formulas that agree on the boundary, such as 0 and sin(pi*x), do so only to rounding.
    const slack =
      [lower, upper, state].reduce(
        (most, values) =>
          values.reduce(
            (size, value) => (Number.isFinite(value) ? Math.max(size, Math.abs(value)) : size),
            most,
          ),
        0,
      ) * 1e-14;
    for (const { nodes } of this.prescriptions) {
      const node = nodes.find((i) => state[i] < lower[i] - slack || state[i] > upper[i] + slack);
      if (node === undefined) continue;
      throw new InputError(
        'infeasible',
        `The state is prescribed as ${state[node]} at node ${node} (counting from 0), outside problem.stateBounds. Make them agree.`,
      );
    }
  }

  private restrictOperators(sums: Float64Array): Operators {
    const { space, free } = this;
    const restricted = (A: CsrMatrix, name: string): SparseMatrix =>
      new SparseMatrix(restrictMatrix(A, free), name);
    const M = restricted(this.mass, 'mass');
    locating('problem.mass', () => requireHermitian(M, 'the objective', 'Send a symmetric one'));
    const bad = M.diagonal().findIndex((entry) => !(entry > 0));
    if (bad >= 0) {
      const what = this.spec.lumpMass ? 'the sum' : 'the diagonal entry';
      throw notDefinite(`${what} of row ${free[bad]} (counting from 0) is ${M.diagonal()[bad]}`);
    }
    const isLumped = isDiagonal(M);
    return {
      size: free.length,
      K: restricted(space.K, 'stiffness'),
      M,
      B: space.B ? restricted(space.B, 'controlMatrix') : M,
      m: this.restrict(sums),
      isLumped,
      massSpectrum: (!isLumped && space.massSpectrum) || estimateMassSpectrum(M),
    };
  }
}
