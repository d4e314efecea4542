// The matrices of a problem on all its nodes: the user's own, or assembled on a domain.
import { type CsrMatrix, shapeText } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import { readDomain } from '../../formats/domain.js';
import { assembleLoad, assembleState, impliedSpectrum } from '../../numerics/control/problems/assembly.js';
import type { Prescription } from '../../numerics/control/problems/elimination.js';
import type { Coefficient } from '../../numerics/fem/cell.js';
import { nodesOf } from '../../numerics/fem/dirichlet.js';
import type { Transport } from '../../numerics/fem/forms.js';
import { boundaryPatch, type Mesh, nodeCount, type Patch } from '../../numerics/fem/mesh.js';
import type { Interval } from '../../numerics/krylov/chebyshev.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { DiscretisationSpec, NodalSpec } from '../../schema/control/define.js';
import type { DomainSpec } from '../../schema/domain.js';
import type { Sources } from '../loader.js';
import { NodalReader, realMatrix, refuseFields } from './nodal.js';

export interface Space {
  read: NodalReader;
  mesh?: Mesh;
  K: CsrMatrix;
  M: CsrMatrix;
  /** Absent if it is M. */
  B?: CsrMatrix;
  /** Of diag(M)^-1 M, where the element implies it. */
  massSpectrum?: Interval;
  dirichlet: Prescription[];
  /** What the source and the fluxes add to the right-hand side. */
  load(source: NodalSpec | undefined, time?: number): Float64Array;
}

function ownSpace(spec: DiscretisationSpec, sources: Sources): Space {
  refuseFields(spec, ['coefficients', 'boundary'], 'needs a domain. Give one, or leave it out');
  const K = realMatrix(spec.stiffness, 'problem.stiffness', sources);
  if (K.rows !== K.cols)
    throw new InputError('not-square', `problem.stiffness is ${shapeText(K)}. Make it square.`);
  const load = (name: 'mass' | 'controlMatrix'): CsrMatrix =>
    realMatrix(spec[name], `problem.${name}`, sources, K.rows, K.rows);
  const read = new NodalReader(K.rows, sources);
  return {
    read,
    K,
    M: load('mass'),
    B: spec.controlMatrix && load('controlMatrix'),
    dirichlet: [],
    load: (source = 0, time) => read.values(source, 'problem.source', time),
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
  const diffusion = read.formula(coefficients.diffusion, `${place}.diffusion`);
  const positive = (value: number): number => {
    if (value > 0) return value;
    throw new InputError(
      'not-elliptic',
      `${place}.diffusion takes the value ${value}. Make it positive everywhere.`,
    );
  };
  return {
    diffusion:
      typeof diffusion === 'number' ? positive(diffusion) : (x, y, z) => positive(diffusion(x, y, z)),
    wind: wind?.map((component, axis) => read.formula(component, `${place}.wind[${axis}]`)),
    reaction: read.formula(coefficients.reaction, `${place}.reaction`),
    supg: supg && wind !== undefined,
  };
}

function meshSpace(spec: DiscretisationSpec, domain: DomainSpec, sources: Sources): Space {
  refuseFields(spec, ['stiffness', 'mass', 'controlMatrix'], 'does not go with a domain. Leave one out');
  const mesh = locating('problem.domain', () => readDomain(domain, sources, checkpoint));
  const read = new NodalReader(nodeCount(mesh), sources, mesh);
  const conditions = (spec.boundary ?? [{ type: 'dirichlet', value: 0 }]).map((condition, k) => {
    const place = `problem.boundary[${k}]`;
    return { ...condition, place, patch: locating(place, () => boundaryPatch(mesh, condition.on)) };
  });
  const transport = transportOf(spec, read, mesh);
  return {
    read,
    mesh,
    ...assembleState(mesh, transport, spec.lumpMass),
    massSpectrum: impliedSpectrum(mesh.element, domain.type === 'box'),
    dirichlet: conditions.flatMap((condition): Prescription[] => {
      if (condition.type !== 'dirichlet') return [];
      const nodes = nodesOf(condition.patch);
      return [
        { nodes, values: (time) => read.values(condition.value, `${condition.place}.value`, time, nodes) },
      ];
    }),
    load(source = 0, time) {
      const fluxes = conditions.flatMap((condition): [Patch, Coefficient][] =>
        condition.type === 'neumann'
          ? [[condition.patch, read.formula(condition.flux, `${condition.place}.flux`, time)]]
          : [],
      );
      return assembleLoad(mesh, transport, read.coefficient(source, 'problem.source', time), fluxes);
    },
  };
}

export function spaceOf(spec: DiscretisationSpec, sources: Sources): Space {
  return spec.domain ? meshSpace(spec, spec.domain, sources) : ownSpace(spec, sources);
}
