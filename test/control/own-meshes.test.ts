// What the papers' methods do with a user's own mesh and masses.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { boxMesh } from '../../src/numerics/fem/box.js';
import { coarsen } from '../../src/numerics/fem/coarsen.js';
import { ELEMENTS } from '../../src/numerics/fem/element.js';
import { lumpedMass } from '../../src/numerics/fem/forms.js';
import { boundaryPatch, interpolate, nodeCount } from '../../src/numerics/fem/mesh.js';
import { heatedSquare } from '../../src/schema/control/define.js';
import { control } from '../support/control.js';
import {
  combined,
  denseSolve,
  dot,
  edgeMassOf,
  massOf,
  stiffnessOf,
  times,
  triangulation,
} from '../support/dense-control.js';
import { relativeDistance } from '../support/solve.js';

const measure = (patch) => lumpedMass(patch).reduce((a, b) => a + b);

it.each([
  ['triangle', [16, 16]],
  ['tetrahedron', [6, 6, 6]],
])('coarsens a mesh of %s cells, and keeps its shape and linear functions', (element, cells) => {
  const fine = boxMesh({ element: ELEMENTS[element], cells });
  const { mesh, prolong } = coarsen(fine);
  const linear = (x, y, z) => 1 + x - 2 * y + 3 * z;
  expect(nodeCount(mesh)).toBeLessThan(0.4 * nodeCount(fine));
  for (const patch of [mesh, boundaryPatch(mesh, ['left']), boundaryPatch(mesh, ['top'])])
    expect(measure(patch)).toBeCloseTo(1, 12);
  expect(
    relativeDistance([...prolong(interpolate(mesh, linear))], [...interpolate(fine, linear)]),
  ).toBeLessThan(1e-13);
});

describe('the sequential homotopy', () => {
  const { domain } = triangulation(20);
  const quasilinear = { type: 'quasilinear', diffusion: 0.01, nonlinearity: 100, controlCost: 1e-4 };
  it.each([
    [
      'vectors on a mesh',
      {
        ...quasilinear,
        domain,
        target: domain.points.map(([x, y]) => 12 * x * (1 - x) * y * (1 - y)),
        controlBounds: { upper: domain.points.map(([x]) => (x < 0.5 ? 10 : null)) },
      },
    ],
    [
      'regions of a Gmsh part with a hole',
      {
        type: 'linear-quadratic',
        domain: { type: 'gmsh', text: readFileSync('examples/hot-plate.msh', 'utf8') },
        coefficients: { diffusion: { regions: { steel: 45, aluminium: 200, heaters: 200 } } },
        boundary: [{ type: 'dirichlet', on: ['cooled'] }],
        target: 1,
        controlCost: 1e-12,
      },
    ],
  ])('starts from coarser levels with %s', (_, problem) => {
    const [flat, nested] = [1, 3].map((levels) =>
      control({ problem, method: { type: 'sequential-homotopy', levels } }),
    );
    const [coarsest, middle] = nested.details.coarseLevels.map(({ nodes }) => nodes);
    expect([nested.status, coarsest < middle, middle < 0.4 * nested.state.length]).toEqual([
      'converged',
      true,
      true,
    ]);
    expect(relativeDistance(nested.control, flat.control)).toBeLessThan(1e-5);
    expect(nested.iterations).toBeLessThan(flat.iterations);
  });

  it('says why it takes no state bounds', () => {
    const request = {
      problem: heatedSquare({ stateBounds: { upper: 0.1 } }),
      method: { type: 'sequential-homotopy' },
    };
    expect(() => control(request)).toThrow(
      /stateBounds\. It projects.*diagonal inner product.*Use interior-point/,
    );
  });
});

it.each(['gmres', 'bicg'])('solves reaction-diffusion with consistent masses by %s', (solver) => {
  const { domain } = triangulation(4);
  const [K, M] = [stiffnessOf(domain, () => 1), massOf(domain)];
  const area = edgeMassOf(domain, 'left').map((row) => row.reduce((a, b) => a + b));
  const [dt, cost, target] = [0.1, 1e-2, domain.points.map(([x, y]) => 1 - x * y)];
  const result = control({
    problem: {
      type: 'reaction-diffusion',
      domain,
      lumpMass: false,
      controlledBoundary: ['left'],
      timeStep: dt,
      steps: 2,
      controlCost: cost,
      u: { diffusion: 0.1, decay: 0.5, reaction: 2, target, finalWeight: 0.3, finalTarget: 0.2 },
      v: { diffusion: 0.2, reaction: 1, initial: 1 },
    },
    method: { type: 'sqp', solver },
    tolerance: 1e-10,
  });

  /** Steps through time with dense matrices, each step by iterating on the reaction. */
  function objectiveFor(controls) {
    const square = (x, from) =>
      dot(
        x.map((value, i) => value - from(i)),
        times(
          M,
          x.map((value, i) => value - from(i)),
        ),
      ) / 2;
    let [u, v, objective] = [area.map(() => 0), area.map(() => 1), 0];
    for (const c of controls) {
      const [u0, v0] = [u, v];
      for (let round = 0; round < 40; round++) {
        const load = (before, rate) =>
          times(
            M,
            before.map((value, i) => value - dt * rate * u[i] * v[i]),
          );
        [u, v] = [
          denseSolve(
            combined([1 + 0.5 * dt, M], [0.1 * dt, K]),
            load(u0, 2).map((value, i) => value + dt * area[i] * c[i]),
          ),
          denseSolve(combined([1, M], [0.2 * dt, K]), load(v0, 1)),
        ];
      }
      objective +=
        dt *
        (square(u, (i) => target[i]) +
          square(v, () => 0) +
          (cost *
            dot(
              area,
              c.map((value) => value ** 2),
            )) /
            2);
    }
    return objective + 0.3 * square(u, () => 0.2);
  }
  const moved = (by) =>
    objectiveFor(result.control.columns.map((c, i) => c.map((value, j) => value + by * Math.sin(i + j))));
  expect(result.status).toBe('converged');
  expect(result.objective).toBeCloseTo(moved(0), 10);
  expect(Math.abs(moved(1e-4) - moved(-1e-4)) / 2e-4).toBeLessThan(1e-8);
});
