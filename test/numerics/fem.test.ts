import { describe, expect, test } from 'vitest';
import { integrate, sparsityPattern } from '../../src/numerics/fem/assembly.js';
import { boxMesh } from '../../src/numerics/fem/box.js';
import { extendVector, freeNodes, liftedLoad, restrictMatrix } from '../../src/numerics/fem/dirichlet.js';
import { ELEMENTS } from '../../src/numerics/fem/element.js';
import * as forms from '../../src/numerics/fem/forms.js';
import { boundaryPatch, cellCount, interpolate, mapPoints, nodeCount } from '../../src/numerics/fem/mesh.js';
import { quadrature } from '../../src/numerics/fem/quadrature.js';
import { discMesh, quadraticMesh, refine } from '../../src/numerics/fem/refine.js';
import { cellSubset, findBoundary } from '../../src/numerics/fem/topology.js';
import { toDense } from '../../src/numerics/sparse/assemble.js';

const kinds = Object.keys(ELEMENTS);
const box = (kind, n, corners = {}) =>
  boxMesh({ element: ELEMENTS[kind], cells: Array(ELEMENTS[kind].dimension).fill(n), ...corners });
const sum = (values) => values.reduce((a, b) => a + b, 0);
const measure = (patch) => sum(forms.lumpedMass(patch));
const times = ({ rows, indptr, indices, data }, x) =>
  Float64Array.from({ length: rows }, (_, i) =>
    sum(data.subarray(indptr[i], indptr[i + 1]).map((a, k) => a * x[indices[indptr[i] + k]])),
  );
const form = (v, A, u) => sum(times(A, u).map((value, i) => value * v[i]));

/** Moves the inner nodes of the unit box, so that no two cells are alike. */
const warped = (mesh) =>
  mapPoints(mesh, (x, y, z) => {
    const bump = x * (1 - x) * y * (1 - y) * (mesh.dimension === 3 ? 4 * z * (1 - z) : 1);
    return [x + bump, y - bump / 2, z + bump / 3].slice(0, mesh.dimension);
  });

function eliminate(A, b) {
  const { rows: n, data } = toDense(A);
  for (let k = 0; k < n; k++) {
    for (let i = k + 1; i < n; i++) {
      const factor = data[i * n + k] / data[k * n + k];
      if (factor === 0) continue;
      for (let j = k; j < n; j++) data[i * n + j] -= factor * data[k * n + j];
      b[i] -= factor * b[k];
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) b[i] -= data[i * n + j] * b[j];
    b[i] /= data[i * n + i];
  }
  return b;
}

function solve(mesh, transport, source, boundaryValue, fixedTags?) {
  const A = forms.transportMatrix(sparsityPattern(mesh), transport);
  const [free, g] = [freeNodes(mesh, fixedTags), interpolate(mesh, boundaryValue)];
  const b = liftedLoad(A, forms.loadVector(mesh, source, transport), free, g);
  return extendVector(eliminate(restrictMatrix(A, free), b), free, g);
}

describe.each(kinds)('%s', (kind) => {
  const { dimension, family } = ELEMENTS[kind];

  test.each([1, 2, 3, 4, 7])('quadrature of degree %i is exact', (degree) => {
    const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
    const { points, weights } = quadrature(ELEMENTS[kind], degree);
    for (let a = 0, b = degree; b >= 0; a++, b--) {
      const exact =
        family === 'tensor'
          ? 1 / ((a + 1) * (b + 1))
          : (factorial(a) * factorial(b)) / factorial(degree + dimension);
      expect(sum(points.map((p, q) => weights[q] * p[0] ** a * p.at(-1) ** b))).toBeCloseTo(exact, 14);
    }
  });

  test('a box numbers x fastest and tags its sides', () => {
    const mesh = boxMesh({
      element: ELEMENTS[kind],
      cells: [3, 2, 4].slice(0, dimension),
      lower: [1, 0, 0],
      upper: [4, 2, 1],
    });
    expect(interpolate(mesh, (x, y, z) => x - 1 + 4 * y + 48 * z)).toEqual(
      Float64Array.from({ length: nodeCount(mesh) }, (_, k) => k),
    );
    expect(measure(mesh)).toBeCloseTo(6, 12);
    expect(sum(forms.loadVector(boundaryPatch(mesh, ['right']), (x) => x))).toBeCloseTo(8, 12);
    expect(measure(boundaryPatch(mesh, ['left', 'top', 'left']))).toBeCloseTo(5, 12);
    expect(findBoundary(mesh).toSorted()).toEqual(mesh.boundary.toSorted());
    expect(() => boundaryPatch(mesh, ['north'])).toThrow(/no boundary "north".*"left"/);
  });

  test.each([
    ['uniform', box(kind, 2)],
    ['warped', warped(box(kind, 2))],
  ])('forms are exact on a %s mesh', (_, mesh) => {
    const pattern = sparsityPattern(mesh);
    const [one, x, y] = [() => 1, (x) => x, (_, y) => y].map((f) => interpolate(mesh, f));
    const u = interpolate(mesh, (x, y) => 2 * x + 3 * y);
    expect(form(u, forms.stiffnessMatrix(pattern), u)).toBeCloseTo(13, 12);
    expect(form(x, forms.stiffnessMatrix(pattern, y), u)).toBeCloseTo(1, 12);
    expect(form(y, forms.convectionMatrix(pattern, [1, -2, 5]), u)).toBeCloseTo(-2, 12);
    expect(form(one, forms.massMatrix(pattern), x)).toBeCloseTo(1 / 2, 12);
    expect(form(x, forms.transportMatrix(pattern, { reaction: (x) => x }, 5), y)).toBeCloseTo(1 / 6, 12);
    const boundaryMass = forms.massMatrix(sparsityPattern(boundaryPatch(mesh, ['top'])), x);
    expect(form(x, boundaryMass, x)).toBeCloseTo(1 / 4, 12);
  });

  test('refinement keeps the domain, and its prolongation the functions', () => {
    const coarse = warped(box(kind, 2));
    const { mesh, prolongation } = refine(coarse);
    expect([nodeCount(mesh), cellCount(mesh)]).toEqual([5 ** dimension, 2 ** dimension * cellCount(coarse)]);
    expect(findBoundary(mesh).toSorted()).toEqual(mesh.boundary.toSorted());
    expect(measure(boundaryPatch(mesh, ['left']))).toBeCloseTo(1, 12);
    const u = interpolate(coarse, (x, y, z) => Math.sin(3 * x + y * y - z));
    const energy = (patch, values) => integrate(patch, (cell, q) => cell.evaluate(values, q) ** 2, 5);
    expect(energy(mesh, times(prolongation, u))).toBeCloseTo(energy(coarse, u), 12);
  });

  test('a subset has a boundary of its own', () => {
    const mesh = cellSubset(box(kind, 4), (x, y) => x < 0.5 || y < 0.5);
    expect(nodeCount(mesh)).toBe(dimension === 2 ? 21 : 105);
    expect(measure(mesh)).toBeCloseTo(0.75, 12);
    expect(measure(boundaryPatch(mesh))).toBeCloseTo(dimension === 2 ? 4 : 5.5, 12);
    expect(measure(boundaryPatch(mesh, ['right']))).toBeCloseTo(0.5, 12);
  });
});

test.each([...kinds.map((kind) => [kind, 1]), ['quadrilateral', 2]])(
  '%s of degree %i converges at its order',
  (kind, degree) => {
    const exact = (x, y, z) => Math.exp(x) * Math.sin(2 * y + z);
    const source = (x, y, z) => {
      const laplacian = ELEMENTS[kind].dimension === 2 ? -3 : -4;
      return (-(1 + x) * laplacian - 1 + 2 + 3) * exact(x, y, z) + 2 * x * Math.exp(x) * Math.cos(2 * y + z);
    };
    const [coarse, fine] = [4, 8].map((n) => {
      const mesh = degree === 2 ? quadraticMesh(warped(box(kind, n))) : warped(box(kind, n));
      const u = solve(mesh, { diffusion: (x) => 1 + x, wind: [2, (x) => x, 0], reaction: 3 }, source, exact);
      return Math.sqrt(
        integrate(mesh, (cell, q) => (cell.evaluate(u, q) - cell.evaluate(exact, q)) ** 2, 2 * degree + 2),
      );
    });
    expect(Math.abs(Math.log2(coarse / fine) - (degree + 1))).toBeLessThan(0.15);
  },
);

test('SUPG removes the wiggles at a boundary layer, and stays consistent', () => {
  const mesh = box('quadrilateral', 8);
  const transport = { diffusion: 1e-3, wind: [1, 0] };
  const layer = (supg) => solve(mesh, { ...transport, supg }, 0, (x) => x, ['left', 'right']);
  expect(Math.min(...layer(false))).toBeLessThan(-1);
  expect(Math.min(...layer(true))).toBeGreaterThan(-1e-12);
  const stabilised = { diffusion: 1e-3, wind: [(_, y) => y, (x) => 1 + x], reaction: 2, supg: true };
  const [u, f] = [(x, y) => x + y, (x, y) => 1 + 3 * (x + y)];
  solve(mesh, stabilised, f, u).forEach((value, k) => expect(value).toBeCloseTo(interpolate(mesh, u)[k], 12));
  const load = forms.loadVector(mesh, f, stabilised);
  times(forms.stabilisedMassMatrix(sparsityPattern(mesh), stabilised), interpolate(mesh, f)).forEach(
    (value, k) => expect(value).toBeCloseTo(load[k], 14),
  );
});

test('Q2-Q1 divergence is exact for a quadratic velocity', () => {
  const pressure = box('quadrilateral', 3);
  const velocity = quadraticMesh(pressure);
  expect(freeNodes(velocity)).toHaveLength(25);
  const [Dx, Dy] = forms.divergenceMatrices(sparsityPattern(pressure, velocity));
  const [p, u] = [interpolate(pressure, (x) => x), interpolate(velocity, (x, y) => x * x * y * y)];
  expect(form(p, Dx, u)).toBeCloseTo(2 / 9, 13);
  expect(form(p, Dy, u)).toBeCloseTo(1 / 4, 13);
});

test('the disc is the inscribed polygon', () => {
  const mesh = discMesh(3);
  expect(nodeCount(mesh)).toBe(145);
  expect(measure(mesh)).toBeCloseTo(16 * Math.sin(Math.PI / 16), 12);
  expect(measure(boundaryPatch(mesh))).toBeCloseTo(64 * Math.sin(Math.PI / 32), 12);
});

test('stiffness and mass are symmetric to the last bit', () => {
  const pattern = sparsityPattern(warped(box('hexahedron', 2)));
  const weight = (x, y) => 1 + x * y;
  for (const { rows, data } of [
    forms.stiffnessMatrix(pattern, weight),
    forms.massMatrix(pattern, weight),
  ].map(toDense)) {
    expect(data.map((_, k) => data[(k % rows) * rows + Math.floor(k / rows)])).toEqual(data);
  }
});
