// Control of a Stokes or Oseen flow by a force. A velocity holds one component after the other.
import type { CsrMatrix } from '../../../data/arrays.js';
import { InputError } from '../../../data/errors.js';
import { float64, float64From } from '../../../runtime/arena.js';
import { sparsityPattern } from '../../fem/assembly.js';
import { extendVector, freeNodes, restrictMatrix, restrictVector } from '../../fem/dirichlet.js';
import { range } from '../../fem/element.js';
import {
  divergenceMatrices,
  massMatrix,
  stiffnessMatrix,
  type Transport,
  transportMatrix,
} from '../../fem/forms.js';
import { concatenate, type Mesh, nodeCount } from '../../fem/mesh.js';
import { largest, realDot } from '../../kernels/vector.js';
import { indexRange, joinBlocks, submatrix } from '../../sparse/algebra.js';
import { rowMaxima } from '../../sparse/line-norms.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { EqualityProblem } from './equality.js';
import { rowSums } from './mass.js';

export interface FlowModel extends EqualityProblem {
  /** In an enclosed flow it lacks the first pressure node, at which the pressure is held to 0. */
  D: SparseMatrix;
  enclosed: boolean;
  viscosity: number;
  /** On all pressure nodes. */
  pressureMass?: CsrMatrix;
  pressureStiffness?: CsrMatrix;
}

/** The velocity matrices are on all velocities, of which `free` are not held to 0. */
export interface FlowSpace extends Pick<FlowModel, 'pressureMass' | 'pressureStiffness'> {
  K: CsrMatrix;
  M: CsrMatrix;
  D: CsrMatrix;
  free: Int32Array;
}

/** Q2 velocities on `mesh` and Q1 pressures on `coarse`, with no slip on the whole boundary. */
export function taylorHood(coarse: Mesh, mesh: Mesh, transport: Transport): FlowSpace {
  const [axes, count] = [range(mesh.dimension), nodeCount(mesh)];
  const sizes = axes.map(() => count);
  const forEachAxis = (A: CsrMatrix): CsrMatrix =>
    joinBlocks(
      axes.map((i) => axes.map((j) => (i === j ? A : null))),
      sizes,
      sizes,
    );
  const [velocity, pressure, inner] = [sparsityPattern(mesh), sparsityPattern(coarse), freeNodes(mesh)];
  return {
    K: forEachAxis(transportMatrix(velocity, transport)),
    M: forEachAxis(massMatrix(velocity)),
    D: joinBlocks([divergenceMatrices(sparsityPattern(coarse, mesh))], [nodeCount(coarse)], sizes),
    pressureMass: massMatrix(pressure),
    pressureStiffness: stiffnessMatrix(pressure),
    free: concatenate(axes.map((axis) => inner.map((node) => axis * count + node))),
  };
}

/** Whether a constant pressure exerts no force, which leaves the pressure open by a constant. */
function isEnclosed(D: SparseMatrix): boolean {
  const force = float64(D.cols);
  D.applyAdjoint(float64(D.rows).fill(1), force);
  return largest(force) <= 1e-10 * largest(D.csr.data);
}

export function flowModel(
  space: FlowSpace,
  target: Float64Array,
  spec: Pick<FlowModel, 'viscosity' | 'controlCost'>,
): FlowModel {
  const { free } = space;
  const K = new SparseMatrix(restrictMatrix(space.K, free), 'stiffness');
  const M = new SparseMatrix(restrictMatrix(space.M, free), 'mass');
  const whole = new SparseMatrix(restrictMatrix(space.D, indexRange(0, space.D.rows), free));
  const enclosed = isEnclosed(whole);
  if (whole.rows - Number(enclosed) === 0 || whole.rows - Number(enclosed) > free.length) {
    throw new InputError(
      'nothing-to-control',
      `With ${free.length} free velocities and ${whole.rows} pressure nodes the flow is not posed. Refine the mesh.`,
    );
  }
  const [everywhere, load] = [new SparseMatrix(space.M), float64(target.length)];
  const weighted = (values: Float64Array): Float64Array => (everywhere.apply(values, load), load);
  const inner = float64From(restrictVector(target, free));
  const onWalls = float64From(extendVector(new Float64Array(free.length), free, target));
  return {
    K,
    rowSizes: rowMaxima(K.csr),
    M,
    D: enclosed
      ? new SparseMatrix(submatrix(whole.csr, indexRange(1, whole.rows), indexRange(0, whole.cols)))
      : whole,
    enclosed,
    viscosity: spec.viscosity,
    pressureMass: space.pressureMass,
    pressureStiffness: space.pressureStiffness,
    target: inner,
    constant: realDot(onWalls, weighted(onWalls)) / 2,
    load: float64From(restrictVector(weighted(float64From(target)), free)),
    source: float64(free.length),
    controlCost: spec.controlCost,
  };
}

/** With the sign of -viscosity Laplace y + grad pressure for D y = div y, and with mean 0 if it is open by a constant. */
export function wholePressure({ enclosed, pressureMass }: FlowModel, multiplier: Float64Array): Float64Array {
  const pressure = Float64Array.from([...(enclosed ? [0] : []), ...multiplier], (value) => -value);
  if (!enclosed) return pressure;
  const weights = pressureMass ? rowSums(pressureMass) : pressure.map(() => 1);
  const mean =
    pressure.reduce((sum, value, i) => sum + value * weights[i], 0) /
    weights.reduce((sum, weight) => sum + weight);
  return pressure.map((value) => value - mean);
}
