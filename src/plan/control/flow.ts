// The problem type flow.
import { type CsrMatrix, realArray, shapeText } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import { readDomain } from '../../formats/domain.js';
import {
  assessEquality,
  type EqualityProblem,
  type FlowIterate,
} from '../../numerics/control/problems/equality.js';
import { rowSums } from '../../numerics/control/problems/mass.js';
import { sparsityPattern } from '../../numerics/fem/assembly.js';
import { extendVector, freeNodes, restrictMatrix, restrictVector } from '../../numerics/fem/dirichlet.js';
import {
  divergenceMatrices,
  massMatrix,
  stiffnessMatrix,
  transportMatrix,
} from '../../numerics/fem/forms.js';
import { type Mesh, nodeCount } from '../../numerics/fem/mesh.js';
import { quadraticMesh } from '../../numerics/fem/refine.js';
import { largest, realDot } from '../../numerics/kernels/vector.js';
import { indexRange, joinBlocks, submatrix } from '../../numerics/sparse/algebra.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { float64, float64From } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { DomainSpec } from '../../schema/domain.js';
import { loadMatrix, type Sources } from '../loader.js';
import { requireHermitian } from '../soundness.js';
import type { ControlContext, ControlProblemOf, Posed, ProblemType } from './family.js';
import { NodalReader, requireReal } from './nodal.js';

type Spec = ControlProblemOf<'flow'>;

export interface FlowModel extends EqualityProblem {
  /** In an enclosed flow it lacks the first pressure node, at which the pressure is held to 0. */
  D: SparseMatrix;
  enclosed: boolean;
  viscosity: number;
  /** On all pressure nodes. */
  pressureMass?: CsrMatrix;
  pressureStiffness?: CsrMatrix;
}

/** The velocity matrices and the target are on all velocities, of which `free` are not held to 0. */
interface FlowSpace extends Pick<FlowModel, 'pressureMass' | 'pressureStiffness'> {
  K: CsrMatrix;
  M: CsrMatrix;
  D: CsrMatrix;
  target: Float64Array;
  free: Int32Array;
  mesh?: Mesh;
}

const OWN = ['stiffness', 'mass', 'divergence', 'pressureMass', 'pressureStiffness'] as const;

function ownSpace(spec: Spec, sources: Sources): FlowSpace {
  if (spec.wind)
    throw new InputError(
      'conflicting-options',
      'problem.wind needs a domain. Put the convection into stiffness.',
    );
  const load = (name: (typeof OWN)[number], rows?: number, cols?: number): CsrMatrix => {
    const [given, place] = [spec[name], `problem.${name}`];
    if (!given)
      throw new InputError(
        'invalid-request',
        `${place} is missing. Send stiffness, mass and divergence, or a domain.`,
      );
    const { csr } = loadMatrix(given, place, sources);
    requireReal(csr, place);
    const wanted = { rows: rows ?? csr.rows, cols: cols ?? csr.rows };
    if (shapeText(csr) === shapeText(wanted)) return csr;
    throw new InputError('size-mismatch', `${place} is ${shapeText(csr)}. Make it ${shapeText(wanted)}.`);
  };
  const K = load('stiffness');
  const D = load('divergence', undefined, K.rows);
  const { target } = spec;
  if (Array.isArray(target) && target.some((value) => typeof value === 'string')) {
    throw new InputError('conflicting-options', 'Formulas in problem.target need a domain. Send a vector.');
  }
  return {
    K,
    M: load('mass', K.rows, K.rows),
    D,
    pressureMass: spec.pressureMass && load('pressureMass', D.rows, D.rows),
    pressureStiffness: spec.pressureStiffness && load('pressureStiffness', D.rows, D.rows),
    target: new NodalReader(K.rows, sources).vector(
      Array.isArray(target) ? Float64Array.from(target as number[]) : target,
      'problem.target',
    ),
    free: indexRange(0, K.rows),
  };
}

function meshSpace(spec: Spec, domain: DomainSpec, sources: Sources): FlowSpace {
  const stray = OWN.find((name) => spec[name]);
  if (stray)
    throw new InputError('conflicting-options', `problem.${stray} does not go with a domain. Leave one out.`);
  const coarse = locating('problem.domain', () => readDomain(domain, sources.limits, checkpoint));
  if (coarse.element.family !== 'tensor') {
    throw new InputError(
      'unsupported-problem',
      'A flow needs a domain of quadrilaterals or hexahedra. On another mesh, send your own matrices.',
    );
  }
  const mesh = quadraticMesh(coarse, checkpoint);
  const read = new NodalReader(nodeCount(mesh), sources, mesh);
  const axes = Array.from({ length: mesh.dimension }, (_, axis) => axis);
  for (const name of ['wind', 'target'] as const) {
    const given = spec[name];
    if (Array.isArray(given) && given.length !== axes.length) {
      throw new InputError(
        'size-mismatch',
        `problem.${name} has ${given.length} components. Send ${axes.length}.`,
      );
    }
  }
  const sizes = axes.map(() => read.count);
  const forEachAxis = (A: CsrMatrix): CsrMatrix =>
    joinBlocks(
      axes.map((i) => axes.map((j) => (i === j ? A : null))),
      sizes,
      sizes,
    );
  const [velocity, pressure, inner] = [sparsityPattern(mesh), sparsityPattern(coarse), freeNodes(mesh)];
  const wind = spec.wind?.map((component, axis) => read.formula(component, `problem.wind[${axis}]`));
  const { target } = spec;
  return {
    K: forEachAxis(transportMatrix(velocity, { diffusion: spec.viscosity, wind })),
    M: forEachAxis(massMatrix(velocity)),
    D: joinBlocks([divergenceMatrices(sparsityPattern(coarse, mesh))], [nodeCount(coarse)], sizes),
    pressureMass: massMatrix(pressure),
    pressureStiffness: stiffnessMatrix(pressure),
    target: Array.isArray(target)
      ? Float64Array.from(
          target.flatMap((component, axis) => [...read.values(component, `problem.target[${axis}]`)]),
        )
      : read.vector(target, 'problem.target', axes.length * read.count),
    free: Int32Array.from(axes.flatMap((axis) => Array.from(inner, (node) => axis * read.count + node))),
    mesh,
  };
}

/** Whether a constant pressure exerts no force, which leaves the pressure open by a constant. */
function isEnclosed(D: SparseMatrix): boolean {
  const force = float64(D.cols);
  D.applyAdjoint(float64(D.rows).fill(1), force);
  return largest(force) <= 1e-10 * largest(D.csr.data);
}

function modelOf(spec: Spec, space: FlowSpace): FlowModel {
  const { free, target } = space;
  const M = new SparseMatrix(restrictMatrix(space.M, free), 'mass');
  locating('problem.mass', () => requireHermitian(M, 'the objective', 'Send a symmetric one'));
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
    K: new SparseMatrix(restrictMatrix(space.K, free), 'stiffness'),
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
function wholePressure({ enclosed, pressureMass }: FlowModel, multiplier: Float64Array): Float64Array {
  const pressure = Float64Array.from([...(enclosed ? [0] : []), ...multiplier], (value) => -value);
  if (!enclosed) return pressure;
  const weights = pressureMass ? rowSums(pressureMass) : pressure.map(() => 1);
  const mean =
    pressure.reduce((sum, value, i) => sum + value * weights[i], 0) /
    weights.reduce((sum, weight) => sum + weight);
  return pressure.map((value) => value - mean);
}

function pose(spec: Spec, { sources }: ControlContext): Posed<FlowModel, FlowIterate> {
  const space = spec.domain ? meshSpace(spec, spec.domain, sources) : ownSpace(spec, sources);
  const model = modelOf(spec, space);
  const { free, mesh, target } = space;
  const read = new NodalReader(target.length, sources);
  const extended = (values: Float64Array): Float64Array =>
    extendVector(values, free, new Float64Array(target.length));
  return {
    model,
    features: [],
    start(given) {
      const [state, control, adjoint] = (['state', 'control', 'adjoint'] as const).map((name) =>
        given[name]
          ? float64From(restrictVector(read.vector(given[name], `start.${name}`), free))
          : float64(free.length),
      );
      return {
        state,
        control,
        adjoint,
        pressure: float64(model.D.rows),
        adjointPressure: float64(model.D.rows),
      };
    },
    assess: (point) => assessEquality(model, point),
    present: ({ state, control, adjoint, pressure }) => ({
      arrays: {
        state: realArray(extended(state)),
        control: realArray(extended(control)),
        adjoint: realArray(extended(adjoint)),
        pressure: realArray(wholePressure(model, pressure)),
      },
    }),
    geometry: mesh && { mesh, downloads: { target: realArray(target) } },
  };
}

export const flow: ProblemType<FlowModel, FlowIterate, Spec> = {
  type: 'flow',
  pose,
};
