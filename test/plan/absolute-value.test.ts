import { describe, expect, it } from 'vitest';
import { sparsityPattern } from '../../src/numerics/fem/assembly.js';
import { boxMesh } from '../../src/numerics/fem/box.js';
import { freeNodes, restrictMatrix } from '../../src/numerics/fem/dirichlet.js';
import { ELEMENTS } from '../../src/numerics/fem/element.js';
import { massMatrix, stiffnessMatrix } from '../../src/numerics/fem/forms.js';
import { gridMatrix } from '../../src/numerics/gallery/grid.js';
import { gridProlongator } from '../../src/numerics/multigrid/geometric.js';
import { addMatrices, scaleMatrix } from '../../src/numerics/sparse/algebra.js';
import { scoped } from '../../src/runtime/arena.js';
import { csrSpec, dense, gallery, solve, trueResidual } from '../support/solve.js';

const wave = (size) => Array.from({ length: size }, (_, i) => Math.sin(i * i + 1));
const stencil = (n, shift) => gridMatrix({ n, dimension: 2, reaction: () => -shift });

function run(matrix, options = {}, rhs = wave(matrix.shape?.[0] ?? matrix.data.length)) {
  const result = solve({
    matrix,
    rhs,
    method: { type: 'minres' },
    preconditioner: { type: 'absolute-value', ...options },
  });
  expect(result.status).toBe('converged');
  expect(trueResidual(matrix, rhs, result.x)).toBeLessThan(1.01e-8);
  return result;
}

/** The same spectrum under a diagonal unitary similarity. */
function twisted(matrix) {
  const angles = matrix.indices.map(
    (j, k) => 0.01 * (matrix.indptr.findLastIndex((start) => start <= k) - j),
  );
  const part = (of) => matrix.data.map((value, k) => value * of(angles[k]));
  return { ...matrix, data: part(Math.cos), imag: part(Math.sin) };
}

function negativeEigenvalues(N, shift) {
  const line = Array.from(
    { length: N - 1 },
    (_, k) => (2 * N * Math.sin((Math.PI * (k + 1)) / (2 * N))) ** 2,
  );
  return line.flatMap((a) => line.filter((b) => a + b < shift)).length;
}

describe('absolute-value', () => {
  const A = csrSpec(stencil(31, 200));

  it.each(['exact', 'ldl'])('ends in two steps as %s, also with complex pivots of order 2', (form) => {
    const matrix = dense(
      [
        [0, 2, 1],
        [2, 0, 0],
        [1, 0, -3],
      ],
      [
        [0, 1, 0],
        [-1, 0, 2],
        [0, -2, 0],
      ],
    );
    expect(run(matrix, { form }).iterations).toBeLessThanOrEqual(2);
  });

  it.each([
    ['real', A],
    ['complex', twisted(A)],
  ])('finds all negative modes of a sparse %s matrix', (_, matrix) => {
    const { iterations, details } = run(matrix, { form: 'algebraic', maxLevels: 1, floor: 0 });
    expect(details.preconditioner.negativeModes).toBe(negativeEigenvalues(32, 200));
    expect(iterations).toBeLessThanOrEqual(2);
  });

  it('solves a consistent singular system', () => {
    run(
      dense([
        [1, 1, 0],
        [1, 1, 0],
        [0, 0, -2],
      ]),
      {},
      [1, 1, 2],
    );
  });

  it('takes either sign alike, and repeats itself from what it returns', () => {
    const matrix = csrSpec(stencil(63, 400));
    const first = run(matrix);
    const { coarsestUnknowns, negativeModes } = first.details.preconditioner;
    expect(coarsestUnknowns).toBeGreaterThanOrEqual(20 * negativeModes);
    expect(first.iterations).toBeLessThan(run(matrix, { coarsest: 'companion' }).iterations / 2);
    expect(run(matrix, first.preconditioner).x).toEqual(first.x);
    expect(run(scoped(() => csrSpec(scaleMatrix(-1, stencil(63, 400))))).iterations).toBe(first.iterations);
  });

  it('serves finite elements from A alone, from a companion, and from a shift and a mass matrix', () => {
    const [matrix, companion, mass] = scoped(() => {
      const mesh = boxMesh({ cells: [48, 48], element: ELEMENTS.quadrilateral }, () => {});
      const pattern = sparsityPattern(mesh);
      const [K, M] = [stiffnessMatrix(pattern, 1), massMatrix(pattern)].map((B) =>
        restrictMatrix(B, freeNodes(mesh)),
      );
      return [addMatrices(1, K, -100, M), K, M].map(csrSpec);
    });
    for (const options of [{}, { companion }, { shift: 100, mass }, { companion, shift: 100, mass }])
      expect(run(matrix, options).iterations).toBeLessThan(35);
  });

  it('counts the negative modes of a large matrix, whose shift it lumps', () => {
    const matrix = gallery('shifted-laplacian', { n: 255, shift: 150 });
    const { details, iterations } = solve({
      matrix,
      method: { type: 'minres' },
      preconditioner: { type: 'absolute-value' },
    });
    expect(details.preconditioner.negativeModes).toBe(negativeEigenvalues(256, 150));
    expect(iterations).toBeLessThan(30);
  });

  it('takes a grid of any sides, or prolongators', () => {
    const even = run(csrSpec(stencil(40, 100)), { grid: [40, 40], coarsestSize: 400 });
    expect(even.preconditioner.rediscretise).toBe(false);
    const prolongators = [scoped(() => csrSpec(gridProlongator([40, 40])))];
    expect(run(csrSpec(stencil(40, 100)), { form: 'geometric', prolongators }).x).toEqual(even.x);
  });

  it.each([16, 32])('survives a singular coarsest level at N = %i', (N) => {
    const shift = 8 * (N * Math.sin((2 * Math.PI) / N)) ** 2;
    const { iterations } = run(csrSpec(stencil(63, shift)), { grid: [63, 63], coarsestSize: (N - 1) ** 2 });
    expect(iterations).toBeLessThan(45);
  });

  it('warns if the coarsest level is too small, or the matrix not elliptic', () => {
    expect(run(A, { coarsestSize: 50 }).warnings.join()).toMatch(/raise coarsestSize/);
    const request = {
      method: { type: 'minres' },
      preconditioner: { type: 'absolute-value' },
      maxIterations: 1,
    };
    const { warnings } = solve({ ...request, matrix: gallery('control-saddle-point', { n: 25 }) });
    expect(warnings.join()).toMatch(/only scales its rows/);
  });

  it.each([
    [{ grid: [30, 31] }, /961 points, not 30 x 31/],
    [{ form: 'geometric' }, /needs prolongators, or a grid/],
    [{ form: 'exact', shift: 1 }, /shift does not go with the form exact/],
    [{ mass: A }, /mass needs a shift/],
    [{ companion: dense([[1]]) }, /companion is 1 x 1/],
    [{ sizes: [3] }, /sizes add up to 3/],
  ])('refuses %#', (options, message) => {
    expect(() => run(A, options)).toThrow(message);
  });
});
