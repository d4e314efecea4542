// The problem type quasilinear.
import { realArray } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { withinBounds } from '../../numerics/control/problems/linear-quadratic.js';
import { QuasilinearDiffusion } from '../../numerics/control/problems/nonlinear/diffusion.js';
import {
  assessQuasilinear,
  type QuasilinearTracking,
} from '../../numerics/control/problems/nonlinear/optimality.js';
import { energyOf, unitNear } from '../../numerics/control/problems/nonlinear/tracking.js';
import { type Iterate } from '../../numerics/control/shared/monitor.js';
import { restrictMatrix } from '../../numerics/fem/dirichlet.js';
import { largest } from '../../numerics/kernels/vector.js';
import { indexRange, scaleMatrix } from '../../numerics/sparse/algebra.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { float64From } from '../../runtime/arena.js';
import type { DomainSpec } from '../../schema/domain.js';
import { readBounds } from './bounds.js';
import { Discretisation } from './discretisation.js';
import type { ControlContext, ControlProblemOf, Posed, ProblemType } from './family.js';

type Spec = ControlProblemOf<'quasilinear'>;

export interface QuasilinearModel extends QuasilinearTracking {
  readonly spec: Spec;
  readonly discretisation: Discretisation;
}

function withSimplices(domain: DomainSpec): DomainSpec {
  if (domain.type !== 'box') return domain;
  return { ...domain, element: domain.element ?? (domain.cells.length === 2 ? 'triangle' : 'tetrahedron') };
}

function modelOf(spec: Spec, nodes: Discretisation, target: Float64Array): QuasilinearModel {
  const { free, space, operators } = nodes;
  const { K, M, massSpectrum } = operators;
  const { diffusion: a, nonlinearity: b } = spec;
  const prescribed = float64From(nodes.prescribed());
  const diffusionAt = (state: Float64Array): [number, number] => [
    a,
    a + b * Math.max(largest(state), largest(prescribed)) ** 2,
  ];
  const tracking = nodes.tracking(target);
  const [least, greatest] = diffusionAt(tracking.target);
  // With no prescribed node the stiffness matrix is singular.
  const laplacian = free.length < nodes.read.count ? K : energyOf(K, M);
  return {
    A: new QuasilinearDiffusion({ mesh: space.mesh!, a, b, free, prescribed, M: M.csr }),
    diffusionAt,
    rowSizes: laplacian.diagonal(),
    energy: new SparseMatrix(scaleMatrix(unitNear(Math.sqrt(least * greatest)), laplacian.csr)),
    unit: 1,
    M,
    B: new SparseMatrix(restrictMatrix(space.M, free, indexRange(0, nodes.read.count))),
    controlMass: new SparseMatrix(space.M),
    massSpectrum,
    ...tracking,
    source: nodes.restrict(space.load(spec.source)),
    controlCost: spec.controlCost,
    // At all nodes, since the control is not eliminated where the state is.
    controlBounds: readBounds(spec.controlBounds, 'problem.controlBounds', nodes.read),
    spec,
    discretisation: nodes,
  };
}

function pose(spec: Spec, { sources }: ControlContext): Posed<QuasilinearModel> {
  const robin = spec.boundary?.findIndex(({ type }) => type === 'robin') ?? -1;
  if (robin >= 0)
    throw new InputError(
      'unsupported-problem',
      `problem.boundary[${robin}] is a Robin condition, which a quasilinear problem does not take. Use dirichlet or neumann.`,
    );
  const domain = withSimplices(spec.domain);
  const nodes = new Discretisation({ domain, boundary: spec.boundary, lumpMass: false }, sources);
  const { read, space } = nodes;
  const mesh = space.mesh!;
  if (mesh.element.family !== 'simplex')
    throw new InputError(
      'unsupported-problem',
      'problem.domain has quadrilaterals or hexahedra. A quasilinear problem needs triangles or tetrahedra.',
    );
  const target = read.values(spec.target, 'problem.target');
  const model = modelOf(spec, nodes, target);
  return {
    model,
    features: model.controlBounds ? ['controlBounds'] : [],
    start: (given) =>
      withinBounds(model, (name) => {
        const values = read.values(given[name] ?? 0, `start.${name}`);
        return name === 'control' ? float64From(values) : nodes.restrict(values);
      }),
    assess: (point) => assessQuasilinear(model, point),
    present: ({ state, control, adjoint }) => ({
      arrays: {
        state: realArray(nodes.extend(state, nodes.prescribed())),
        control: realArray(control),
        adjoint: realArray(nodes.extend(adjoint)),
      },
    }),
    geometry: { mesh, domain, downloads: { target: realArray(target) } },
  };
}

export const quasilinear: ProblemType<QuasilinearModel, Iterate, Spec> = {
  type: 'quasilinear',
  pose,
};
