// The cycle against its definition, and the algebra that Krylov methods rely on.
import { describe, expect, it } from 'vitest';
import { Complex, widthOf } from '../../../src/data/scalar.js';
import { gridMatrix, shuffled } from '../../../src/numerics/gallery/grid.js';
import { dot, getColumn, norm } from '../../../src/numerics/kernels/vector.js';
import { scalarAggregation } from '../../../src/numerics/multigrid/aggregation.js';
import { classicalCoarsening } from '../../../src/numerics/multigrid/classical.js';
import { coarsestInverse } from '../../../src/numerics/multigrid/coarsest.js';
import { multigridCycle } from '../../../src/numerics/multigrid/cycle.js';
import { galerkinHierarchy } from '../../../src/numerics/multigrid/hierarchy.js';
import { Level } from '../../../src/numerics/multigrid/level.js';
import { inOriginalOrder, renumber } from '../../../src/numerics/multigrid/locality.js';
import { componentVectors, vectorAggregation } from '../../../src/numerics/multigrid/near-nullspace.js';
import {
  chebyshevSmoother,
  gaussSeidelSmoother,
  jacobiSmoother,
} from '../../../src/numerics/multigrid/smoothers.js';
import { RandomStream } from '../../../src/numerics/random.js';
import { addMatrices, identityMatrix } from '../../../src/numerics/sparse/algebra.js';
import { csrInArena, csrProduct } from '../../../src/numerics/sparse/csr.js';
import { SparseMatrix } from '../../../src/numerics/sparse/matrix.js';
import { float64, float64From, scoped } from '../../../src/runtime/arena.js';
import { relativeDistance } from '../../support/solve.js';

const diffusion = ([x, y]) => 1 + x + 2 * y;
const windy = (n) => gridMatrix({ n, dimension: 2, diffusion, wind: () => 40, upwind: true });
const MATRICES = {
  symmetric: () => gridMatrix({ n: 15, dimension: 2, diffusion }),
  nonsymmetric: () => windy(15),
  complex: () => addMatrices(new Complex(1, 0.3), windy(15), new Complex(0, 50), identityMatrix(225)),
};
const SMOOTHERS = {
  jacobi: (level) => jacobiSmoother(level, 1),
  chebyshev: (level) => chebyshevSmoother(level, 3),
  'gauss-seidel': (level) => gaussSeidelSmoother(level, 2),
};
const COARSENINGS = {
  direct: () => classicalCoarsening({ strength: 0.25, interpolation: 'direct' }),
  extended: () => classicalCoarsening({ strength: 0.25, interpolation: 'extended' }),
  scalar: () => scalarAggregation(0.3),
  vector: (A) => vectorAggregation(componentVectors(A.rows, 3, A.field), 3, 0.1),
};

function hierarchyOf(csr, coarsening, maxLevels = 10) {
  const A = new SparseMatrix(csr);
  const options = { coarsening: COARSENINGS[coarsening](A), coarsestSize: 12, maxLevels };
  return galerkinHierarchy(new Level(A.csr, A.hermitian), options);
}

const cycleOf = (hierarchy, options) =>
  multigridCycle('amg', hierarchy, { coarsest: coarsestInverse(hierarchy.levels.at(-1)), ...options });

const randomVector = (length, seed) => new RandomStream(seed).fillSigned(float64(length));

function applied(M, x, side = 'apply', columns = 1) {
  const y = float64(x.length).fill(NaN);
  M[side](x, y, columns);
  return y;
}

function times(A, x) {
  const y = float64(widthOf(A.field) * A.rows);
  csrProduct(A, float64From(x), y);
  return [...y];
}

function expectAdjointAndBlocks(M) {
  const length = widthOf(M.field) * M.rows;
  const [u, v] = [randomVector(length, 1), randomVector(length, 2)];
  const Mv = applied(M, v);
  const gap = dot(M.field, u, Mv).minus(dot(M.field, applied(M, u, 'applyAdjoint'), v));
  expect(gap.abs()).toBeLessThan(1e-12 * norm(u) * norm(Mv));

  const block = randomVector(3 * length, 3);
  getColumn(M.field, block, 1, u);
  getColumn(M.field, applied(M, block, 'apply', 3), 1, v);
  expect(relativeDistance([...v], [...applied(M, u)])).toBeLessThan(1e-12);
}

describe.each(Object.keys(MATRICES))('on a %s matrix', (matrix) => {
  const cases = Object.keys(COARSENINGS).flatMap((coarsening) =>
    Object.keys(SMOOTHERS).map((smoother) => [coarsening, smoother]),
  );
  it.each(cases)('%s with %s has an exact adjoint and block apply', (coarsening, smoother) =>
    scoped(() => {
      const hierarchy = hierarchyOf(MATRICES[matrix](), coarsening);
      expect(hierarchy.levels.length).toBeGreaterThan(2);
      for (const options of [{}, { shape: 'w', cycles: 2 }]) {
        const M = cycleOf(hierarchy, { smoother: SMOOTHERS[smoother], ...options });
        expect(M.hermitian).toBe(matrix === 'symmetric');
        expectAdjointAndBlocks(M);
      }
    }),
  );
});

it.each(['chebyshev', 'gauss-seidel'])(
  'keeps both in single precision, in parts and renumbered, with %s',
  (smoother) =>
    scoped(() => {
      const { matrix, order } = renumber(csrInArena(shuffled(windy(235), 1)), 1);
      const hierarchy = hierarchyOf(matrix, 'extended');
      expect(hierarchy.levels[0].operator.rounded).toBe(true);
      expectAdjointAndBlocks(inOriginalOrder(cycleOf(hierarchy, { smoother: SMOOTHERS[smoother] }), order));
    }),
);

describe('two levels', () => {
  /** x_i += weight (b - A x)_i / a_ii for the given rows in turn, reading `from`. */
  function relax({ indptr, indices, data }, b, x, rows, weight, from) {
    for (const i of rows) {
      let [r, diagonal] = [b[i], 0];
      for (let k = indptr[i]; k < indptr[i + 1]; k++) {
        r -= data[k] * from[indices[k]];
        if (indices[k] === i) diagonal = data[k];
      }
      x[i] += (weight * r) / diagonal;
    }
  }
  const richardson = (weights) => (A, b, x, rows) =>
    weights.forEach((weight) => relax(A, b, x, rows, weight, [...x]));
  // With Gershgorin's bound of 2, degree 3 damps [2 / 12, 2]. The polynomial is the product over its roots.
  const roots = [1, 3, 5].map((k) => 1 + 1 / 12 + (1 - 1 / 12) * Math.cos((k * Math.PI) / 6));
  const PLAIN = {
    jacobi: richardson([0.8]),
    chebyshev: richardson(roots.map((root) => 1 / root)),
    'gauss-seidel': (A, b, x, rows) => relax(A, b, x, [...rows, ...rows], 1, x),
  };

  it.each(Object.keys(PLAIN))('with %s are the textbook two-grid method', (smoother) =>
    scoped(() => {
      const hierarchy = hierarchyOf(MATRICES.symmetric(), 'direct', 2);
      const [{ matrix: A }, coarse] = hierarchy.levels;
      const [{ P, R }] = hierarchy.transfers;
      const b = randomVector(A.rows, 1);
      const rows = [...b.keys()];
      const x = rows.map(() => 0);
      PLAIN[smoother](A, b, x, rows);
      const restricted = times(
        R,
        times(A, x).map((value, i) => b[i] - value),
      );
      const correction = times(P, applied(coarsestInverse(coarse), float64From(restricted)));
      expect(relativeDistance(times(R, times(A, correction)), restricted)).toBeLessThan(1e-12);
      correction.forEach((value, i) => (x[i] += value));
      PLAIN[smoother](A, b, x, rows.toReversed());
      const M = cycleOf(hierarchy, { smoother: SMOOTHERS[smoother] });
      expect(relativeDistance([...applied(M, b)], x)).toBeLessThan(1e-12);
    }),
  );
});

it.each(['direct', 'extended'])(
  '%s interpolation on a line is linear, from every other point',
  (coarsening) =>
    scoped(() => {
      const [{ P }] = hierarchyOf(gridMatrix({ n: 15, dimension: 1 }), coarsening).transfers;
      expect(times(P, [2, 4, 6, 8, 10, 12, 14])).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 7]);
    }),
);
