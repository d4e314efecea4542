// A problem's operators, bounds and data on the nodes whose state is free.
import type { CsrMatrix } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import {
  Elimination,
  identityRows,
  identityRowValues,
  type Prescription,
  type TrackingTerm,
} from '../../numerics/control/problems/elimination.js';
import type { Bounds, Operators } from '../../numerics/control/problems/linear-quadratic.js';
import {
  estimateMassSpectrum,
  isDiagonal,
  notDefinite,
  rowSums,
} from '../../numerics/control/problems/mass.js';
import { axpy } from '../../numerics/kernels/vector.js';
import { diagonalMatrix } from '../../numerics/sparse/algebra.js';
import { rowMaxima } from '../../numerics/sparse/line-norms.js';
import type { BoundsSpec, DiscretisationSpec, NodalSpec } from '../../schema/control/define.js';
import type { Sources } from '../loader.js';
import { readBounds } from './bounds.js';
import { NodalReader, requireNodes, requireSymmetric } from './nodal.js';
import { type Space, spaceOf } from './space.js';

type Spec = DiscretisationSpec & { source?: NodalSpec };

function fixedNodes({ fixed, source }: Spec, { K, read, load }: Space): Prescription[] {
  if (!fixed) return [];
  const nodes = fixed.nodes === 'identity-rows' ? identityRows(K) : fixed.nodes;
  requireNodes(nodes, 'problem.fixed.nodes', K.rows);
  const values = (time?: number): Float64Array =>
    fixed.values !== undefined || fixed.nodes !== 'identity-rows'
      ? read.values(fixed.values ?? 0, 'problem.fixed.values', time, nodes)
      : identityRowValues(K, nodes, load(source, time));
  return nodes.length > 0 ? [{ nodes, values }] : [];
}

export class Discretisation extends Elimination {
  readonly space: Space;
  readonly read: NodalReader;
  readonly operators: Operators;
  /** On all nodes, and lumped if that was asked for. */
  readonly mass: CsrMatrix;

  constructor(
    private readonly spec: Spec,
    sources: Sources,
  ) {
    const space = spaceOf(spec, sources);
    super(space.read.count, [...space.dirichlet, ...fixedNodes(spec, space)]);
    this.space = space;
    this.read = space.read;
    if (this.free.length === 0)
      throw new InputError(
        'nothing-to-control',
        'The state is prescribed at every node. Refine the mesh, or fix fewer nodes.',
      );
    const sums = rowSums(space.M);
    this.mass = spec.lumpMass ? diagonalMatrix('real', sums) : space.M;
    this.operators = this.restrictOperators(sums);
  }

  /** Of K y = B u + source on the free nodes: with the fluxes, and less what the prescribed state brings. */
  source(time?: number, given = this.spec.source): Float64Array {
    const load = this.space.load(given, time);
    return this.lift(this.space.K, this.prescribed(time), load);
  }

  /** For a target on all nodes, and perhaps a load on all nodes in its place. */
  tracking(target: Float64Array, load?: Float64Array, prescribed = this.prescribed()): TrackingTerm {
    const term = this.trackingTerm(this.mass, this.operators.M, target, prescribed);
    if (load) axpy(1, this.restrict(load), term.load);
    return term;
  }

  /** Absent if neither side is given. Those of the state must admit its prescribed values. */
  bounds(
    given: BoundsSpec | undefined,
    name: 'controlBounds' | 'stateBounds',
    time?: number,
  ): Bounds | undefined {
    const all = readBounds(given, `problem.${name}`, this.read, time);
    if (!all) return undefined;
    const state = this.prescribed(time);
    const node = name === 'stateBounds' ? this.firstExcluded(all, state) : undefined;
    if (node === undefined) return { lower: this.restrict(all.lower), upper: this.restrict(all.upper) };
    throw new InputError(
      'infeasible',
      `The state is prescribed as ${state[node]} at node ${node} (counting from 0), outside problem.stateBounds. Make them agree.`,
    );
  }

  requireConvex(sparsityCost: number): void {
    const row = sparsityCost > 0 ? this.operators.m.findIndex((sum) => sum < 0) : -1;
    if (row < 0) return;
    throw new InputError(
      'not-convex',
      `Row ${this.free[row]} of problem.mass (counting from 0) has a negative sum, which sparsityCost would reward. Use linear elements, or a diagonal mass matrix.`,
    );
  }

  private restrictOperators(sums: Float64Array): Operators {
    const { space, free } = this;
    const M = this.restrictMatrix(this.mass, 'mass');
    requireSymmetric(M, 'problem.mass');
    const bad = M.diagonal().findIndex((entry) => !(entry > 0));
    if (bad >= 0) {
      const what = this.spec.lumpMass ? 'the sum' : 'the diagonal entry';
      throw notDefinite(`${what} of row ${free[bad]} (counting from 0) is ${M.diagonal()[bad]}`);
    }
    const K = this.restrictMatrix(space.K, 'stiffness');
    const isLumped = isDiagonal(M);
    return {
      size: free.length,
      K,
      rowSizes: rowMaxima(K.csr),
      M,
      B: space.B ? this.restrictMatrix(space.B, 'controlMatrix') : M,
      m: this.restrict(sums),
      isLumped,
      massSpectrum: (!isLumped && space.massSpectrum) || estimateMassSpectrum(M),
    };
  }
}
