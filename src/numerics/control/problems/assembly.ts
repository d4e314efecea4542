// The matrices of a scalar state equation on a mesh, on all its nodes.
import type { CsrMatrix } from '../../../data/arrays.js';
import { sparsityPattern } from '../../fem/assembly.js';
import type { Coefficient } from '../../fem/cell.js';
import type { Element } from '../../fem/element.js';
import {
  loadVector,
  lumpedMass,
  massMatrix,
  stabilisedMassMatrix,
  type Transport,
  transportMatrix,
} from '../../fem/forms.js';
import { type Mesh, nodeCount, type Patch, type PointFunction } from '../../fem/mesh.js';
import type { Interval } from '../../krylov/chebyshev.js';
import { addMatrices } from '../../sparse/algebra.js';

const ROUNDING = 1e-14;

/** B is absent if it is M. With `lumps` the reaction term is lumped, unless the wind is stabilised. */
export function assembleState(
  mesh: Mesh,
  transport: Transport,
  lumps: boolean,
): { K: CsrMatrix; M: CsrMatrix; B?: CsrMatrix } {
  const pattern = sparsityPattern(mesh);
  const lumpedReaction = lumps && !transport.supg && transport.reaction;
  const K = transportMatrix(pattern, lumpedReaction ? { ...transport, reaction: 0 } : transport);
  if (lumpedReaction)
    lumpedMass(mesh, lumpedReaction).forEach(
      (value, i) => (K.data[K.indices.indexOf(i, K.indptr[i])] += value),
    );
  const M = massMatrix(pattern);
  const B = transport.supg ? stabilisedMassMatrix(pattern, transport) : undefined;
  // A mesh that resolves the wind needs no stabilising, and the methods are quicker where B is M.
  const isPlain = !lumps && B?.data.every((entry, k) => Math.abs(entry / M.data[k] - 1) < ROUNDING);
  return { K, M, B: isPlain ? undefined : B };
}

/** A part of the boundary, or some cells of the mesh, which `mask` then marks. */
export interface Place {
  patch: Patch;
  mask?: Uint8Array;
}

export const patchMass = (patch: Patch, weight?: Coefficient): CsrMatrix =>
  massMatrix(sparsityPattern(patch), weight);

/** The load of a control that acts in some cells, under the test functions of a stabilised wind. */
export const stabilisedControl = (mesh: Mesh, transport: Transport, mask: Uint8Array): CsrMatrix =>
  stabilisedMassMatrix(sparsityPattern(mesh), transport, { inCell: (cell) => mask[cell] });

/** K with the boundary masses of Robin conditions. */
export const withRobin = (K: CsrMatrix, parts: [Patch, Coefficient][]): CsrMatrix =>
  parts.reduce((sum, [patch, coefficient]) => addMatrices(1, sum, 1, patchMass(patch, coefficient)), K);

/** The product of two functions, such as a Robin condition's coefficient and value. */
export function timesFunction(f: number | PointFunction, g: number | PointFunction): number | PointFunction {
  if (typeof f === 'number' && typeof g === 'number') return f * g;
  return (x, y, z) => (typeof f === 'number' ? f : f(x, y, z)) * (typeof g === 'number' ? g : g(x, y, z));
}

/** The load of a source, and of fluxes through parts of the boundary. */
export function assembleLoad(
  mesh: Mesh,
  transport: Transport,
  source: Coefficient,
  fluxes: [Patch, Coefficient][],
): Float64Array {
  const load = source ? loadVector(mesh, source, transport) : new Float64Array(nodeCount(mesh));
  for (const [patch, flux] of fluxes) loadVector(patch, flux).forEach((value, i) => (load[i] += value));
  return load;
}

/** Of diag(M)^-1 M (Wathen, "Realistic eigenvalue bounds for the Galerkin mass matrix"). A distorted tensor cell has others. */
export function impliedSpectrum({ family, dimension }: Element, isBox: boolean): Interval | undefined {
  if (family === 'simplex') return [0.5, 1 + dimension / 2];
  return isBox ? [0.5 ** dimension, 1.5 ** dimension] : undefined;
}
