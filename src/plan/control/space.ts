// The matrices of a problem on all its nodes: the user's own, or assembled on a domain.
import { type CsrMatrix, shapeText } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import { readDomain } from '../../formats/domain.js';
import {
  assembleLoad,
  assembleState,
  impliedSpectrum,
  timesFunction,
  withRobin,
} from '../../numerics/control/problems/assembly.js';
import type { Prescription } from '../../numerics/control/problems/elimination.js';
import type { Coefficient } from '../../numerics/fem/cell.js';
import { nodesOf } from '../../numerics/fem/dirichlet.js';
import type { Transport } from '../../numerics/fem/forms.js';
import {
  boundaryPatch,
  type Mesh,
  nodeCount,
  type Patch,
  type PointFunction,
} from '../../numerics/fem/mesh.js';
import type { Interval } from '../../numerics/krylov/chebyshev.js';
import { identityMatrix } from '../../numerics/sparse/algebra.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { DiscretisationSpec, NodalSpec, PiecewiseSpec } from '../../schema/control/define.js';
import type { DomainSpec, FormulaSpec } from '../../schema/domain.js';
import type { Sources } from '../loader.js';
import { checked, isPiecewise, NodalReader, realMatrix, refuseFields } from './nodal.js';
import { meshPlacement, ownPlacement, type Placement } from './placement.js';

export interface Space extends Placement {
  read: NodalReader;
  mesh?: Mesh;
  K: CsrMatrix;
  M: CsrMatrix;
  /** M under the test functions of a stabilised wind, if that differs. */
  stabilised?: CsrMatrix;
  /** Of diag(M)^-1 M, where the element implies it. */
  massSpectrum?: Interval;
  dirichlet: Prescription[];
  /** What the source and the fluxes add to the right-hand side. */
  load(source: NodalSpec | PiecewiseSpec | undefined, time?: number): Float64Array;
}

function ownSpace(spec: DiscretisationSpec, sources: Sources): Space {
  refuseFields(
    spec,
    ['coefficients', 'boundary', 'observation', 'control'],
    'needs a domain. Give one, or leave it out',
  );
  const K = realMatrix(spec.stiffness, 'problem.stiffness', sources);
  if (K.rows !== K.cols)
    throw new InputError('not-square', `problem.stiffness is ${shapeText(K)}. Make it square.`);
  // Where Q, B and R are all given, M only weighs the rows of the adjoint equation.
  const needsMass = spec.mass ?? !(spec.observationMatrix && spec.controlMatrix && spec.controlMass);
  const read = new NodalReader(K.rows, sources);
  return {
    read,
    K,
    M: needsMass ? realMatrix(spec.mass, 'problem.mass', sources, K.rows, K.rows) : identityMatrix(K.rows),
    ...ownPlacement(spec, K.rows, sources),
    dirichlet: [],
    load: (source = 0, time) =>
      isPiecewise(source)
        ? (read.coefficient(source, 'problem.source') as Float64Array)
        : read.values(source, 'problem.source', time),
  };
}

function transportOf(
  { coefficients }: DiscretisationSpec,
  read: NodalReader,
  { dimension }: Mesh,
): Transport {
  if (!coefficients) return { diffusion: 1 };
  const place = 'problem.coefficients';
  const { wind, supg } = coefficients;
  if (wind && wind.length !== dimension)
    throw new InputError('size-mismatch', `${place}.wind has ${wind.length} components. Send ${dimension}.`);
  const positive = (value: number): number => {
    if (value > 0) return value;
    throw new InputError(
      'not-elliptic',
      `${place}.diffusion takes the value ${value}. Make it positive everywhere.`,
    );
  };
  return {
    diffusion: read.coefficient(coefficients.diffusion, `${place}.diffusion`, { check: positive }),
    wind: wind?.map((component, axis) =>
      read.coefficient(component, `${place}.wind[${axis}]`, { elsewhere: 0 }),
    ),
    reaction: read.coefficient(coefficients.reaction, `${place}.reaction`, { elsewhere: 0 }),
    supg: supg && wind !== undefined,
  };
}

function transferOf(coefficient: FormulaSpec, place: string, read: NodalReader): number | PointFunction {
  return checked(read.formula(coefficient, `${place}.coefficient`), (value) => {
    if (value >= 0) return value;
    throw new InputError(
      'not-elliptic',
      `${place}.coefficient takes the value ${value}. Make it positive, or 0.`,
    );
  });
}

function meshSpace(spec: DiscretisationSpec, domain: DomainSpec, sources: Sources): Space {
  refuseFields(
    spec,
    ['stiffness', 'mass', 'observationMatrix', 'controlMatrix', 'controlMass'],
    'does not go with a domain. Leave one out',
  );
  const mesh = locating('problem.domain', () => readDomain(domain, sources, checkpoint));
  const read = new NodalReader(nodeCount(mesh), sources, mesh);
  const conditions = (spec.boundary ?? [{ type: 'dirichlet', value: 0 }]).map((condition, k) => {
    const place = `problem.boundary[${k}]`;
    return { ...condition, place, patch: locating(place, () => boundaryPatch(mesh, condition.on)) };
  });
  const transport = transportOf(spec, read, mesh);
  const { K, M, B: stabilised } = assembleState(mesh, transport, spec.lumpMass);
  const robin = conditions.flatMap((condition): [Patch, Coefficient][] =>
    condition.type === 'robin'
      ? [[condition.patch, transferOf(condition.coefficient, condition.place, read)]]
      : [],
  );
  return {
    read,
    mesh,
    K: withRobin(K, robin),
    M,
    stabilised,
    ...meshPlacement(spec, read, transport, stabilised),
    massSpectrum: impliedSpectrum(mesh.element, domain.type === 'box'),
    dirichlet: conditions.flatMap((condition): Prescription[] => {
      if (condition.type !== 'dirichlet') return [];
      const nodes = nodesOf(condition.patch);
      return [
        { nodes, values: (time) => read.values(condition.value, `${condition.place}.value`, time, nodes) },
      ];
    }),
    load(source = 0, time) {
      const fluxes = conditions.flatMap((condition): [Patch, Coefficient][] => {
        const { patch, place } = condition;
        if (condition.type === 'dirichlet') return [];
        if (condition.type === 'neumann')
          return [[patch, read.formula(condition.flux, `${place}.flux`, time)]];
        const value = read.formula(condition.value, `${place}.value`, time);
        return [[patch, timesFunction(transferOf(condition.coefficient, place, read), value)]];
      });
      return assembleLoad(
        mesh,
        transport,
        read.coefficient(source, 'problem.source', { time, elsewhere: 0 }),
        fluxes,
      );
    },
  };
}

export function spaceOf(spec: DiscretisationSpec, sources: Sources): Space {
  return spec.domain ? meshSpace(spec, spec.domain, sources) : ownSpace(spec, sources);
}
