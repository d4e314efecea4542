// How the control follows the adjoint while it is held at some nodes: p -> M_FF^-1 B_F' p at the free nodes F, and 0
// at the held nodes H.
import type { CsrMatrix } from '../../../data/arrays.js';
import { float64, int32From } from '../../../runtime/arena.js';
import { nodesWhere, restrictMatrix } from '../../fem/dirichlet.js';
import { axpy, clear, copy, gatherRows, scaleRows, scatterRows } from '../../kernels/vector.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import { chebyshevStepsFor, massInverse } from '../problems/mass.js';
import type { NewtonSystem } from './systems.js';

type Response = (p: Float64Array, u: Float64Array) => void;

const MOST_STEPS = 200;

/** The held nodes beside a free one, and the free nodes that are at most `depth` entries of M away from those. */
function border({ rows, indptr, indices }: CsrMatrix, mask: Float64Array, depth: number): Int32Array[] {
  const rim = nodesWhere(rows, (i) => {
    if (mask[i] === 0)
      for (let k = indptr[i]; k < indptr[i + 1]; k++) if (mask[indices[k]] === 1) return true;
    return false;
  });
  const isNear = new Uint8Array(rows);
  for (let layer: Iterable<number> = rim, distance = 0; distance < depth; distance++) {
    const next: number[] = [];
    for (const i of layer) {
      for (let k = indptr[i]; k < indptr[i + 1]; k++) {
        const j = indices[k];
        if (mask[j] === 1 && !isNear[j]) next.push(j);
        isNear[j] = mask[j];
      }
    }
    layer = next;
  }
  return [rim, nodesWhere(rows, (i) => isNear[i] === 1)].map(int32From);
}

/** Where B is M, the map is p_F + M_FF^-1 M_FH p_H, and Chebyshev steps carry the second term only so far. */
function throughMass(system: NewtonSystem, steps: number): Response {
  const { M, isLumped, massSpectrum } = system.operators;
  const mask = system.freeMask();
  const masked: Response = (p, u) => scaleRows('real', mask, p, u);
  if (isLumped) return masked;
  const [rim, band] = border(M.csr, mask, steps);
  if (band.length === 0) return masked;
  const coupling = new SparseMatrix(restrictMatrix(M.csr, band, rim));
  const inverse = massInverse(new SparseMatrix(restrictMatrix(M.csr, band), 'mass'), massSpectrum, steps);
  const [held, pull, answer] = [rim, band, band].map(({ length }) => float64(length));
  return (p, u) => {
    gatherRows(rim, p, held);
    coupling.apply(held, pull);
    inverse.apply(pull, answer);
    gatherRows(band, p, pull);
    axpy(1, pull, answer);
    masked(p, u);
    scatterRows(band, answer, u);
  };
}

function throughControlMatrix(system: NewtonSystem, steps: number): Response {
  const { B, massSpectrum } = system.operators;
  const inverse = massInverse(system.freeMass(), massSpectrum, steps);
  const free = int32From(system.free);
  const [pull, answer] = [float64(free.length), float64(free.length)];
  return (p, u) => {
    B.applyAdjoint(p, u);
    gatherRows(free, u, pull);
    inverse.apply(pull, answer);
    clear(u);
    scatterRows(free, answer, u);
  };
}

/** A fixed linear map, within the relative `accuracy`. It allocates. */
export function freeControl(system: NewtonSystem, accuracy: number): Response {
  const { B, M, size, massSpectrum } = system.operators;
  if (system.free.length === 0) return (_p, u) => clear(u);
  if (system.free.length === size && B === M) return copy;
  const steps = Math.min(MOST_STEPS, chebyshevStepsFor(massSpectrum, accuracy));
  return (B === M ? throughMass : throughControlMatrix)(system, steps);
}
