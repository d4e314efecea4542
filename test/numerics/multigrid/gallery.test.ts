// The finite-element problems against what their equations imply.
import { expect, it } from 'vitest';
import {
  elasticity,
  irregularPoisson,
  trilinearDiffusion,
} from '../../../src/numerics/gallery/finite-element.js';
import { timesReal } from '../../../src/numerics/gallery/problem.js';
import { detectBlockSize } from '../../../src/numerics/multigrid/sampling.js';

const options = { coefficient: 'constant', contrast: 100, rhs: 'ones', columns: 1, seed: 1 };
const column = (values) => ({ rows: values.length, cols: 1, field: 'real', data: Float64Array.from(values) });
const energy = (A, u) => timesReal(A, column(u)).data.reduce((sum, value, i) => sum + value * u[i], 0);

it('trilinear diffusion has the stencil h (8/3, 0, -1/6, -1/12)', () => {
  const { matrix } = trilinearDiffusion({ ...options, n: 3, anisotropy: 1 });
  const centre = [...matrix.data.subarray(matrix.indptr[13], matrix.indptr[14])].sort((a, b) => a - b);
  const expected = [...Array(12).fill(-1 / 6), ...Array(8).fill(-1 / 12), 8 / 3];
  expect(centre).toEqual(expected.map((value) => expect.closeTo(value / 4, 14)));
});

it('elasticity has the energy of a uniform stretch, and rigid motions strain only the clamped layer', () => {
  const n = 4;
  const { matrix } = elasticity({ ...options, n, poissonRatio: 0.25 });
  const layerOf = (row) => Math.floor(row / 3) % n;
  const stretch = Array.from({ length: matrix.rows }, (_, row) => (row % 3 ? 0 : (layerOf(row) + 1) / n));
  // lambda + 2 mu, where both are 0.4.
  expect(energy(matrix, stretch)).toBeCloseTo(1.2, 12);

  const varying = elasticity({ ...options, n, poissonRatio: 0.3, coefficient: 'smooth' });
  const forces = timesReal(varying.matrix, varying.parts['near-nullspace']()).data;
  forces.forEach((force, k) => layerOf(Math.floor(k / 6)) > 0 && expect(force).toBeCloseTo(0, 10));
  expect(detectBlockSize(varying.matrix)).toBe(3);
});

it('the irregular mesh gives the torsion integral of the square', () => {
  const n = 16;
  const { matrix } = irregularPoisson({ ...options, n, shuffle: true });
  const u = Array(n * n).fill(0);
  const load = 1 / (n + 1) ** 2;
  for (let step = 0; step < 1500; step++)
    timesReal(matrix, column(u)).data.forEach((value, i) => (u[i] += (load - value) / 6));
  expect(energy(matrix, u) / 0.035144).toBeCloseTo(1, 1);
  expect(detectBlockSize(matrix)).toBe(1);
});
