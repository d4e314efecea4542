// A problem's operators, bounds and data on the nodes whose state is free.
import type { CsrMatrix } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import {
  Elimination,
  identityRows,
  identityRowValues,
  type Prescription,
} from '../../numerics/control/problems/elimination.js';
import type { Bounds, Operators, TrackingTerm } from '../../numerics/control/problems/linear-quadratic.js';
import {
  estimateMassSpectrum,
  isDiagonal,
  lumped,
  notDefinite,
  rowSums,
} from '../../numerics/control/problems/mass.js';
import type { Iterate } from '../../numerics/control/shared/monitor.js';
import { extendVector, restrictMatrix, restrictVector } from '../../numerics/fem/dirichlet.js';
import { axpy } from '../../numerics/kernels/vector.js';
import { indexRange } from '../../numerics/sparse/algebra.js';
import { rowMaxima } from '../../numerics/sparse/line-norms.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { float64From, scoped } from '../../runtime/arena.js';
import type {
  BoundsSpec,
  DiscretisationSpec,
  NodalSpec,
  PiecewiseSpec,
} from '../../schema/control/define.js';
import type { VectorsSpec } from '../../schema/vector.js';
import { loadVectors, type Sources } from '../loader.js';
import { readBounds } from './bounds.js';
import { type NodalReader, requireNodes, requireSymmetric } from './nodal.js';
import { type Space, spaceOf } from './space.js';

type Spec = DiscretisationSpec & { source?: NodalSpec | PiecewiseSpec };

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
  /** Reads values for all controls: those of all nodes, unless B has another number of columns. */
  readonly readControl: NodalReader;
  /** Those of them that act: none does at a node whose state is prescribed. */
  readonly acting: Int32Array;

  constructor(
    readonly spec: Spec,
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
    const controls = space.B?.cols ?? this.count;
    this.readControl = controls === this.count ? space.read : space.read.of(controls, 'control');
    this.acting = controls === this.count ? this.freeAmong(space.controlled) : indexRange(0, controls);
    if (this.acting.length === 0)
      throw new InputError(
        'nothing-to-control',
        'The state is prescribed at every node of problem.control. By default it is on the whole boundary: send problem.boundary without that part.',
      );
    this.mass = spec.lumpMass ? lumped(space.M) : space.M;
    this.operators = this.restrictOperators();
  }

  /** The entries that count, of an array for all nodes or all controls. */
  keptOf(name: keyof Iterate): { kept: Int32Array; read: NodalReader } {
    return name === 'control'
      ? { kept: this.acting, read: this.readControl }
      : { kept: this.free, read: this.read };
  }

  /** To all nodes or all controls, with the prescribed state at `time` or else zeros. */
  extendPart(name: keyof Iterate, values: Float64Array, time?: number): Float64Array {
    const { kept, read } = this.keptOf(name);
    return extendVector(
      values,
      kept,
      name === 'state' ? this.prescribed(time) : new Float64Array(read.count),
    );
  }

  /** Reads targets. One that is a vector may have a value for each sensor instead of each node. */
  targetReader(given: unknown, place: string): NodalReader {
    const {
      read,
      space: { sensors },
    } = this;
    if (!sensors || typeof given !== 'object') return read;
    const { rows } = scoped(() => loadVectors(given as VectorsSpec, place, read.sources));
    return rows === read.count ? read : read.of(sensors.rows, `sensor, or ${read.count}, one for each node`);
  }

  /** Of K y = B u + source on the free nodes: with the fluxes, and less what the prescribed state brings. */
  source(time?: number, given = this.spec.source): Float64Array {
    const load = this.space.load(given, time);
    return this.lift(this.space.K, this.prescribed(time), load);
  }

  /** For a target on all nodes or at the sensors, and perhaps a load on all nodes in its place. */
  tracking(target: Float64Array, load?: Float64Array, prescribed = this.prescribed()): TrackingTerm {
    const { Q = this.mass, sensors } = this.space;
    const term =
      target.length === this.count
        ? this.trackingTerm(Q, this.operators.Q, target, prescribed)
        : this.sensorTerm(sensors!, target, prescribed);
    if (load) axpy(1, this.restrict(load), term.load);
    return term;
  }

  /** Absent if neither side is given. Those of the state must admit its prescribed values. */
  bounds(
    given: BoundsSpec | undefined,
    name: 'controlBounds' | 'stateBounds',
    time?: number,
  ): Bounds | undefined {
    const { kept, read } = this.keptOf(name === 'stateBounds' ? 'state' : 'control');
    const isEverywhere = name === 'stateBounds' || !this.space.controlled;
    const all = readBounds(given, `problem.${name}`, read, time, isEverywhere ? undefined : kept);
    if (!all) return undefined;
    const state = this.prescribed(time);
    const node = name === 'stateBounds' ? this.firstExcluded(all, state) : undefined;
    const restricted = (side: Float64Array): Float64Array =>
      float64From(isEverywhere ? restrictVector(side, kept) : side);
    if (node === undefined) return { lower: restricted(all.lower), upper: restricted(all.upper) };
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
      `Row ${this.acting[row]} of problem.${this.operators.R.name} (counting from 0) has a negative sum, which sparsityCost would reward. Use linear elements, or a diagonal mass matrix.`,
    );
  }

  /** A mass matrix on some of its rows and columns, checked. */
  private massOn(kept: Int32Array, all: CsrMatrix, name: 'mass' | 'controlMass'): SparseMatrix {
    const M = new SparseMatrix(restrictMatrix(all, kept), name);
    requireSymmetric(M, `problem.${name}`);
    const bad = M.diagonal().findIndex((entry) => !(entry > 0));
    if (bad < 0) return M;
    const what = this.spec.lumpMass && name === 'mass' ? 'the sum' : 'the diagonal entry';
    throw notDefinite(`${what} of row ${kept[bad]} (counting from 0) is ${M.diagonal()[bad]}`, name);
  }

  private restrictOperators(): Operators {
    const { space, free, acting } = this;
    const [K, M] = [this.restrictMatrix(space.K, 'stiffness'), this.massOn(free, this.mass, 'mass')];
    const R = space.R ? this.massOn(acting, space.R, 'controlMass') : M;
    const isLumped = isDiagonal(R);
    return {
      size: free.length,
      controls: acting.length,
      K,
      M,
      Q: space.Q ? this.restrictMatrix(space.Q, 'observationMatrix') : M,
      B: space.B ? new SparseMatrix(restrictMatrix(space.B, free, acting), 'controlMatrix') : M,
      R,
      isDistributed: !space.Q && !space.R,
      m: float64From(restrictVector(rowSums(space.R ?? space.M), acting)),
      rowSizes: rowMaxima(K.csr),
      isLumped,
      massSpectrum: (!isLumped && space.massSpectrum) || estimateMassSpectrum(R),
    };
  }
}
