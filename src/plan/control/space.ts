// The matrices of a problem on all its nodes: the user's own, or assembled on a domain.
import { type CsrMatrix, shapeText } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import { readDomain } from '../../formats/domain.js';
import { sparsityPattern } from '../../numerics/fem/assembly.js';
import {
  loadVector,
  lumpedMass,
  massMatrix,
  stabilisedMassMatrix,
  type Transport,
  transportMatrix,
} from '../../numerics/fem/forms.js';
import { boundaryPatch, type Mesh, nodeCount, nodeMask } from '../../numerics/fem/mesh.js';
import type { Interval } from '../../numerics/krylov/chebyshev.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { DiscretisationSpec, NodalSpec } from '../../schema/control/define.js';
import type { DomainSpec } from '../../schema/domain.js';
import { loadMatrix, type Sources } from '../loader.js';
import { NodalReader, requireReal } from './nodal.js';

/** Nodes with a prescribed state. */
export interface Prescription {
  nodes: Int32Array;
  values(time?: number): Float64Array;
}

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

function refuseFields(spec: DiscretisationSpec, names: (keyof DiscretisationSpec)[], reason: string): void {
  const name = names.find((field) => spec[field] !== undefined);
  if (name) throw new InputError('conflicting-options', `problem.${name} ${reason}.`);
}

function ownSpace(spec: DiscretisationSpec, sources: Sources): Space {
  refuseFields(spec, ['coefficients', 'boundary'], 'needs a domain. Give one, or leave it out');
  const load = (name: 'stiffness' | 'mass' | 'controlMatrix', size?: number): CsrMatrix => {
    const [given, place] = [spec[name], `problem.${name}`];
    if (!given)
      throw new InputError('invalid-request', `${place} is missing. Send stiffness and mass, or a domain.`);
    const { csr } = loadMatrix(given, place, sources);
    requireReal(csr, place);
    if (csr.rows === csr.cols && csr.rows === (size ?? csr.rows)) return csr;
    throw new InputError(
      size ? 'size-mismatch' : 'not-square',
      `${place} is ${shapeText(csr)}. Make it ${size ? `${size} x ${size}, like the stiffness matrix` : 'square'}.`,
    );
  };
  const K = load('stiffness');
  const read = new NodalReader(K.rows, sources);
  return {
    read,
    K,
    M: load('mass', K.rows),
    B: spec.controlMatrix && load('controlMatrix', K.rows),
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

/** Wathen, "Realistic eigenvalue bounds for the Galerkin mass matrix". A distorted tensor cell has others. */
function impliedSpectrum({ element: { family, dimension } }: Mesh, domain: DomainSpec): Interval | undefined {
  if (family === 'simplex') return [0.5, 1 + dimension / 2];
  return domain.type === 'box' ? [0.5 ** dimension, 1.5 ** dimension] : undefined;
}

function addToDiagonal({ indptr, indices, data }: CsrMatrix, values: Float64Array): void {
  values.forEach((value, i) => (data[indices.indexOf(i, indptr[i])] += value));
}

function maskedNodes(mask: Uint8Array): Int32Array {
  const nodes: number[] = [];
  for (let node = mask.indexOf(1); node >= 0; node = mask.indexOf(1, node + 1)) nodes.push(node);
  return Int32Array.from(nodes);
}

const ROUNDING = 1e-14;

function meshSpace(spec: DiscretisationSpec, domain: DomainSpec, sources: Sources): Space {
  refuseFields(spec, ['stiffness', 'mass', 'controlMatrix'], 'does not go with a domain. Leave one out');
  const mesh = locating('problem.domain', () => readDomain(domain, sources.limits, checkpoint));
  const read = new NodalReader(nodeCount(mesh), sources, mesh);
  const conditions = (spec.boundary ?? [{ type: 'dirichlet', value: 0 }]).map((condition, k) => {
    const place = `problem.boundary[${k}]`;
    return { ...condition, place, patch: locating(place, () => boundaryPatch(mesh, condition.on)) };
  });
  const transport = transportOf(spec, read, mesh);
  const pattern = sparsityPattern(mesh);
  const lumpedReaction = spec.lumpMass && !transport.supg && transport.reaction;
  const K = transportMatrix(pattern, lumpedReaction ? { ...transport, reaction: 0 } : transport);
  if (lumpedReaction) addToDiagonal(K, lumpedMass(mesh, lumpedReaction));
  const M = massMatrix(pattern);
  const B = transport.supg ? stabilisedMassMatrix(pattern, transport) : undefined;
  // A mesh that resolves the wind needs no stabilising, and the methods are quicker where B is M.
  const isPlain = !spec.lumpMass && B?.data.every((entry, k) => Math.abs(entry / M.data[k] - 1) < ROUNDING);
  return {
    read,
    mesh,
    K,
    M,
    B: isPlain ? undefined : B,
    massSpectrum: impliedSpectrum(mesh, domain),
    dirichlet: conditions.flatMap((condition): Prescription[] => {
      if (condition.type !== 'dirichlet') return [];
      const nodes = maskedNodes(nodeMask(condition.patch));
      return [
        { nodes, values: (time) => read.values(condition.value, `${condition.place}.value`, time, nodes) },
      ];
    }),
    load(source, time) {
      const total = source
        ? loadVector(mesh, read.coefficient(source, 'problem.source', time), transport)
        : new Float64Array(read.count);
      for (const condition of conditions) {
        if (condition.type !== 'neumann') continue;
        const flux = read.formula(condition.flux, `${condition.place}.flux`, time);
        loadVector(condition.patch, flux).forEach((value, i) => (total[i] += value));
      }
      return total;
    },
  };
}

export function spaceOf(spec: DiscretisationSpec, sources: Sources): Space {
  return spec.domain ? meshSpace(spec, spec.domain, sources) : ownSpace(spec, sources);
}
