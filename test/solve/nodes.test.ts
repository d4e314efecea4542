// Elasticity as finite-element codes number it, and meshes whose cells are stretched.
import { describe, expect, it } from 'vitest';
import { SetupCache } from '../../src/compute/setup-cache.js';
import { RandomStream } from '../../src/numerics/random.js';
import { geometryOf } from '../../src/numerics/sparse/levels.js';
import { solve } from '../support/solve.js';
import { add, csr, emptyRows, errorOf, mapEntries, times } from '../support/sparse.js';

/** Six tetrahedra in each cube of an n^3 grid with jittered nodes, and the gradients of their shape functions. */
function tetrahedra(n) {
  const stream = new RandomStream(3);
  const places = Array.from({ length: n ** 3 }, (_, k) => [
    k % n,
    Math.floor(k / n) % n,
    Math.floor(k / n / n),
  ]);
  const points = places.map((place) => place.map((value) => value + 0.2 * stream.uniform()));
  const cross = (a, b) =>
    [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
  const steps = [1, n, n * n];
  const paths = steps.flatMap((a) => steps.filter((b) => b !== a).map((b) => [0, a, a + b, 1 + n + n * n]));
  const cells = places.flatMap((place, corner) =>
    place.includes(n - 1)
      ? []
      : paths.map((path) => {
          const nodes = path.map((step) => corner + step);
          const edges = nodes
            .slice(1)
            .map((node) => points[node].map((value, k) => value - points[corner][k]));
          const normals = edges.map((_, k) => cross(edges[(k + 1) % 3], edges[(k + 2) % 3]));
          const determinant = edges[0].reduce((sum, value, k) => sum + value * normals[0][k], 0);
          const rest = normals.map((normal) => normal.map((value) => value / determinant));
          const first = [0, 1, 2].map((k) => -rest[0][k] - rest[1][k] - rest[2][k]);
          return { nodes, gradients: [first, ...rest], volume: Math.abs(determinant) / 6 };
        }),
  );
  return { places, points, cells };
}

const { places, points, cells } = tetrahedra(13);
const stiffness = emptyRows(3 * points.length);
for (const { nodes, gradients: g, volume } of cells)
  for (let a = 0; a < 4; a++)
    for (let b = 0; b < 4; b++)
      for (let k = 0; k < 9; k++) {
        const [i, j] = [k % 3, Math.floor(k / 3)];
        const shear = i === j ? g[a][0] * g[b][0] + g[a][1] * g[b][1] + g[a][2] * g[b][2] : 0;
        const value = 1.5 * g[a][i] * g[b][j] + g[a][j] * g[b][i] + shear;
        add(stiffness, 3 * nodes[a] + i, 3 * nodes[b] + j, volume * value);
      }

const all = [...stiffness.keys()];
const nodeOf = (unknown) => Math.floor(unknown / 3);
const clamped = all.filter((u) => places[nodeOf(u)][0] > 0);
const byComponent = [0, 1, 2].flatMap((c) => clamped.filter((u) => u % 3 === c));
const onRollers = all.filter((u) => places[nodeOf(u)][u % 3] > 0);

function rowsOn(unknowns) {
  const place = new Map(unknowns.map((u, k) => [u, k]));
  return unknowns.map(
    (u) =>
      new Map([...stiffness[u]].filter(([j]) => place.has(j)).map(([j, value]) => [place.get(j), value])),
  );
}

/** The steps of CG with multigrid on these unknowns, in this order. */
function stepsOn(unknowns, nodes = undefined) {
  const rows = rowsOn(unknowns);
  const exact = unknowns.map((u) => Math.sin(points[nodeOf(u)][0] / 5 + (u % 3)));
  const request = {
    matrix: csr(rows),
    rhs: times(rows, exact),
    method: { type: 'cg' },
    preconditioner: { type: 'amg' },
    coordinates: nodes && { columns: [0, 1, 2].map((axis) => nodes.map((node) => points[node][axis])) },
  };
  const result = solve(request);
  expect(result.status).toBe('converged');
  expect(errorOf(result.x, exact)).toBeLessThan(1e-6);
  expect(solve({ ...request, preconditioner: result.preconditioner }).x).toEqual(result.x);
  return result.iterations;
}

describe('multigrid finds the nodes of a body', () => {
  const nodes = clamped.filter((u) => u % 3 === 0).map(nodeOf);
  const [withModes, without] = [stepsOn(clamped, nodes), stepsOn(clamped)];

  it('that is numbered component by component', () => {
    expect(withModes).toBeLessThan(without - 5);
    expect(stepsOn(byComponent)).toBeLessThanOrEqual(without + 3);
    expect(stepsOn(byComponent, nodes)).toBeLessThanOrEqual(withModes + 2);
    expect(stepsOn(byComponent, byComponent.map(nodeOf))).toBeLessThanOrEqual(withModes + 2);
  });

  it('and keeps them through a sequence in which the coordinates move', () => {
    const rows = rowsOn(onRollers);
    const cache = new SetupCache(2 ** 30);
    const setups = [1, 1.01].map((stretch) => {
      const columns = [0, 1, 2].map((axis) => onRollers.map((u) => stretch * points[nodeOf(u)][axis]));
      const request = {
        matrix: csr(mapEntries(rows, (value) => stretch * value)),
        rhs: rows.map((_, i) => Math.sin(stretch * i)),
        preconditioner: { type: 'amg' },
        coordinates: { columns },
        sequence: 'moving',
      };
      const { status, reuse } = solve(request, { cache });
      return [status, reuse.setup];
    });
    while (cache.reclaim());
    expect(setups[1]).toEqual(['converged', 'kept']);
  });

  it('from which rollers have taken single components', () => {
    expect(stepsOn(onRollers)).toBeLessThanOrEqual(without + 3);
    expect(stepsOn(onRollers, onRollers.map(nodeOf))).toBeLessThanOrEqual(withModes + 2);
  });
});

it.each([
  ['nothing', clamped, false],
  ['two translations and a rotation', all.filter((u) => u % 3 > 0 || places[nodeOf(u)][0] > 0), true],
  ['the rotations about one node', all.slice(3), true],
])('warns of a body whose supports leave %s free', (_, unknowns, isSingular) => {
  const rows = rowsOn(unknowns);
  const { status, warnings, errorEstimate } = solve({
    matrix: csr(rows),
    rhs: times(rows, unknowns.map(Math.sin)),
    method: { type: 'cg' },
    preconditioner: { type: 'amg' },
    coordinates: { columns: [0, 1, 2].map((axis) => unknowns.map((u) => points[nodeOf(u)][axis])) },
  });
  expect([status, /singular/.test(warnings.join()), errorEstimate === undefined]).toEqual([
    'converged',
    isSingular,
    isSingular,
  ]);
});

/** Trilinear elements for -div grad on n^3 inner nodes, in cells with these sides. */
function bricks(n, sides) {
  const rows = emptyRows(n ** 3);
  const offsets = Array.from({ length: 27 }, (_, k) => [1, 3, 9].map((d) => (Math.floor(k / d) % 3) - 1));
  for (const offset of offsets) {
    const term = (axis) =>
      sides.reduce(
        (value, h, k) => value * (k === axis ? (offset[k] ? -1 : 2) / h : (offset[k] ? 1 : 4) * h),
        1,
      );
    const value = term(0) + term(1) + term(2);
    for (let i = 0; i < rows.length; i++) {
      const [x, y, z] = [1, n, n * n].map((d, k) => (Math.floor(i / d) % n) + offset[k]);
      if (Math.min(x, y, z) >= 0 && Math.max(x, y, z) < n) add(rows, i, x + n * y + n * n * z, value);
    }
  }
  return rows;
}

it('takes few steps and light levels on flat bricks', () => {
  const rows = bricks(28, [1, 1, 0.05]);
  const result = solve({ matrix: csr(rows), rhs: rows.map(() => 1), preconditioner: { type: 'amg' } });
  expect(result.iterations).toBeLessThan(20);
  expect(result.details.preconditioner.operatorComplexity).toBeLessThan(1.7);
});

it('tells the dimension of a mesh of which half the rows are prescribed', () => {
  const n = 40;
  const rows = Array.from({ length: n ** 3 }, (_, i) => {
    const neighbours = [1, n, n * n].flatMap((d) => [(i + d) % n ** 3, (i + n ** 3 - d) % n ** 3]);
    return new Map([i, ...neighbours].map((j) => [j, 1]));
  });
  const alone = rows.map((_, i) => new Map([[i, 1]]));
  const shifted = (part) =>
    part.map((row) => new Map([...row].map(([j, value]) => [j + rows.length, value])));
  for (const both of [
    [...rows, ...shifted(alone)],
    [...alone, ...shifted(rows)],
  ])
    expect(geometryOf({ ...csr(both), rows: both.length } as never)).toBe('solid');
});

it('does not take the bubbles of a very viscous flow for penalties', () => {
  // Each pressure constrains a velocity of a chain, and a bubble that is coupled to nothing else.
  const [n, viscosity] = [50, 1e13];
  const rows = emptyRows(3 * n);
  for (let i = 0; i < n; i++) {
    const [bubble, pressure] = [n + i, 2 * n + i];
    add(rows, i, i, 2 * viscosity);
    for (const j of [i - 1, i + 1]) if (j >= 0 && j < n) add(rows, i, j, -viscosity);
    add(rows, bubble, bubble, viscosity);
    for (const velocity of [i - (i % 2), bubble]) {
      add(rows, pressure, velocity, 1);
      add(rows, velocity, pressure, 1);
    }
  }
  const exact = rows.map((_, i) => (2 + Math.sin(i)) * (i < 2 * n ? 1 : viscosity));
  const result = solve({ matrix: csr(rows), rhs: times(rows, exact) });
  expect(result).toMatchObject({ status: 'converged', warnings: [] });
  expect(result.preparation.map(({ type }) => type)).not.toContain('eliminate');
  expect(errorOf(result.x.slice(0, 2 * n), exact.slice(0, 2 * n))).toBeLessThan(1e-10);
  expect(errorOf(result.x.slice(2 * n), exact.slice(2 * n))).toBeLessThan(1e-10);
});
