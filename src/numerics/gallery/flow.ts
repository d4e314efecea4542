// Incompressible flow in the unit square or cube, driven by a lid that slides along the x axis.
import type { CsrMatrix } from '../../data/arrays.js';
import { checkpoint } from '../../runtime/supervision.js';
import { sparsityPattern } from '../fem/assembly.js';
import { boxMesh } from '../fem/box.js';
import { freeNodes, liftedLoad, restrictMatrix } from '../fem/dirichlet.js';
import { ELEMENTS, gridIndex, range } from '../fem/element.js';
import { divergenceMatrices, massMatrix, transportMatrix } from '../fem/forms.js';
import { interpolate, nodeCount, type PointFunction } from '../fem/mesh.js';
import { quadraticMesh } from '../fem/refine.js';
import { indexRange, joinBlocks } from '../sparse/algebra.js';
import type { GalleryProblem } from './problem.js';
import { matrixByRows, multipleSaddlePoint, times, transposeOf } from './saddle-point.js';

/** From a momentum block and a divergence for each component. The lid loads the first component and the pressure. */
function flowProblem(
  momentum: CsrMatrix[],
  divergence: CsrMatrix[],
  loads: () => (Float64Array | null)[],
): GalleryProblem {
  const sizes = momentum.map(({ rows }) => rows);
  const A = joinBlocks(
    momentum.map((block, i) => sizes.map((_, j) => (i === j ? block : null))),
    sizes,
    sizes,
  );
  return multipleSaddlePoint([A, null], [joinBlocks([divergence], [divergence[0].rows], sizes)], loads);
}

/** The inner faces across `axis`, x fastest, with their viscous stencil and the pressure gradient on them. */
function staggeredComponent(
  n: number,
  dimension: number,
  axis: number,
): { viscous: CsrMatrix; gradient: CsrMatrix } {
  const axes = range(dimension);
  const counts = axes.map((d) => (d === axis ? n - 1 : n));
  const strides = axes.map((d) => counts.slice(0, d).reduce((stride, count) => stride * count, 1));
  const faces = (n - 1) * n ** (dimension - 1);
  const position = (face: number, d: number): number => Math.floor(face / strides[d]) % counts[d];
  const viscous = matrixByRows(faces, faces, (face) => {
    const entries = [[face, 2 * dimension]];
    for (const d of axes) {
      for (const step of [-1, 1]) {
        const next = position(face, d) + step;
        if (next >= 0 && next < counts[d]) entries.push([face + step * strides[d], -1]);
        // A wall along the flow lies half a cell away.
        else if (d !== axis) entries[0][1]++;
      }
    }
    return entries;
  });
  const gradient = matrixByRows(faces, n ** dimension, (face) => {
    const cell = axes.reduce((sum, d) => sum + position(face, d) * n ** d, 0);
    return [
      [cell, -1 / n],
      [cell + n ** axis, 1 / n],
    ];
  });
  return { viscous, gradient };
}

/** Harlow and Welch's marker-and-cell scheme, times h^2. */
export function stokes({ n, dimension }: { n: number; dimension: number }): GalleryProblem {
  const components = range(dimension).map((axis) => staggeredComponent(n, dimension, axis));
  const isUnderLid = (face: number): boolean => gridIndex(Math.floor(face / (n - 1)), 0, n) === n - 1;
  return flowProblem(
    components.map(({ viscous }) => viscous),
    components.map(({ gradient }) => transposeOf(gradient)),
    () => [new Float64Array(components[0].viscous.rows).map((_, face) => (isUnderLid(face) ? 2 : 0))],
  );
}

export function cavityFlow({ n, wind }: { n: number; wind: number }): GalleryProblem {
  const pressure = boxMesh({ cells: [n, n], element: ELEMENTS.quadrilateral }, checkpoint);
  const velocity = quadraticMesh(pressure, checkpoint);
  const circling: PointFunction[] = [
    (x, y) => 4 * wind * (2 * y - 1) * x * (1 - x),
    (x, y) => -4 * wind * (2 * x - 1) * y * (1 - y),
  ];
  const F = transportMatrix(sparsityPattern(velocity), { diffusion: 1, ...(wind > 0 && { wind: circling }) });
  const divergence = divergenceMatrices(sparsityPattern(pressure, velocity));
  const [free, pressures] = [freeNodes(velocity), indexRange(0, nodeCount(pressure))];
  const momentum = restrictMatrix(F, free);
  const lid = interpolate(velocity, (x, y) => (y > 1 - 0.25 / n ? 1 - (2 * x - 1) ** 4 : 0));
  const problem = flowProblem(
    [momentum, momentum],
    divergence.map((B) => restrictMatrix(B, pressures, free)),
    () => [
      liftedLoad(F, new Float64Array(F.rows), free, lid),
      times(divergence[0], lid).map((flux) => -flux),
    ],
  );
  return { ...problem, parts: { 'pressure-mass': () => massMatrix(sparsityPattern(pressure)) } };
}
