// The problem type flow.
import { type CsrMatrix, realArray, shapeText } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import { readDomain } from '../../formats/domain.js';
import { assessEquality, type FlowIterate } from '../../numerics/control/problems/equality.js';
import {
  type FlowModel,
  flowModel,
  type FlowSpace,
  taylorHood,
  wholePressure,
} from '../../numerics/control/problems/flow.js';
import { eachPart } from '../../numerics/control/shared/monitor.js';
import { extendVector, restrictVector } from '../../numerics/fem/dirichlet.js';
import { type Mesh, nodeCount } from '../../numerics/fem/mesh.js';
import { quadraticMesh } from '../../numerics/fem/refine.js';
import { indexRange } from '../../numerics/sparse/algebra.js';
import { float64, float64From } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { DomainSpec } from '../../schema/domain.js';
import type { Sources } from '../loader.js';
import type { ControlContext, ControlProblemOf, Posed, ProblemType } from './family.js';
import { conflict, NodalReader, realMatrix, refuseFields, requireSymmetric } from './nodal.js';

type Spec = ControlProblemOf<'flow'>;

type Read = FlowSpace & { target: Float64Array; mesh?: Mesh };

const OWN = ['stiffness', 'mass', 'divergence', 'pressureMass', 'pressureStiffness'] as const;

function ownSpace(spec: Spec, sources: Sources): Read {
  refuseFields(spec, ['wind'], 'needs a domain. Put the convection into stiffness');
  const load = (name: (typeof OWN)[number], rows?: number, cols?: number): CsrMatrix =>
    realMatrix(spec[name], `problem.${name}`, sources, rows, cols);
  const K = load('stiffness');
  if (K.rows !== K.cols)
    throw new InputError('size-mismatch', `problem.stiffness is ${shapeText(K)}. Make it square.`);
  const D = load('divergence', undefined, K.rows);
  const { target } = spec;
  if (Array.isArray(target) && target.some((value) => typeof value === 'string')) {
    throw conflict('Formulas in problem.target need a domain. Send a vector.');
  }
  return {
    K,
    M: load('mass', K.rows, K.rows),
    D,
    pressureMass: spec.pressureMass && load('pressureMass', D.rows, D.rows),
    pressureStiffness: spec.pressureStiffness && load('pressureStiffness', D.rows, D.rows),
    target: new NodalReader(K.rows, sources, undefined, 'velocity').vector(
      Array.isArray(target) ? Float64Array.from(target as number[]) : target,
      'problem.target',
    ),
    free: indexRange(0, K.rows),
  };
}

function meshSpace(spec: Spec, domain: DomainSpec, sources: Sources): Read {
  refuseFields(spec, OWN, 'does not go with a domain. Leave one out');
  const coarse = locating('problem.domain', () => readDomain(domain, sources, checkpoint));
  if (coarse.element.family !== 'tensor') {
    throw new InputError(
      'unsupported-problem',
      'A flow needs a domain of quadrilaterals or hexahedra. On another mesh, send your own matrices.',
    );
  }
  const mesh = quadraticMesh(coarse, checkpoint);
  const read = new NodalReader(nodeCount(mesh), sources, mesh);
  for (const name of ['wind', 'target'] as const) {
    const given = spec[name];
    if (Array.isArray(given) && given.length !== mesh.dimension) {
      throw new InputError(
        'size-mismatch',
        `problem.${name} has ${given.length} components. Send ${mesh.dimension}.`,
      );
    }
  }
  const wind = spec.wind?.map((component, axis) => read.formula(component, `problem.wind[${axis}]`));
  const { target } = spec;
  return {
    ...taylorHood(coarse, mesh, { diffusion: spec.viscosity, wind }),
    target: Array.isArray(target)
      ? Float64Array.from(
          target.flatMap((component, axis) => [...read.values(component, `problem.target[${axis}]`)]),
        )
      : read.of(mesh.dimension * read.count, 'component at each node').vector(target, 'problem.target'),
    mesh,
  };
}

function pose(spec: Spec, { sources }: ControlContext): Posed<FlowModel, FlowIterate> {
  const space = spec.domain ? meshSpace(spec, spec.domain, sources) : ownSpace(spec, sources);
  const model = flowModel(space, space.target, spec);
  requireSymmetric(model.M, 'problem.mass');
  const { free, mesh, target } = space;
  const read = new NodalReader(target.length, sources, undefined, 'velocity');
  const extended = (values: Float64Array): Float64Array =>
    extendVector(values, free, new Float64Array(target.length));
  return {
    model,
    features: [],
    start: (given) => ({
      ...eachPart((name) =>
        float64From(restrictVector(read.values(given[name] ?? 0, `start.${name}`), free)),
      ),
      pressure: float64(model.D.rows),
      adjointPressure: float64(model.D.rows),
    }),
    assess: (point) => assessEquality(model, point),
    present: (point) => ({
      arrays: {
        ...eachPart((name) => realArray(extended(point[name]))),
        pressure: realArray(wholePressure(model, point.pressure)),
      },
    }),
    geometry: mesh && { mesh, downloads: { target: realArray(target) } },
  };
}

export const flow: ProblemType<FlowModel, FlowIterate, Spec> = {
  type: 'flow',
  pose,
};
