import { describe, expect, it } from 'vitest';
import { convectionDiffusion } from '../../src/numerics/gallery/elliptic.js';
import { RandomStream } from '../../src/numerics/random.js';
import { TripletList } from '../../src/numerics/sparse/assemble.js';
import { csrSpec, dense, gallery, multiply, solve, trueResidual } from '../support/solve.js';

const run = (matrix, options = {}, more = {}, surroundings = {}) =>
  solve(
    { matrix, method: { type: 'cg' }, preconditioner: { type: 'amg', ...options }, ...more },
    surroundings,
  );

function steps(...args) {
  const result = run(...args);
  expect(result.status, result.diagnosis).toBe('converged');
  return result.iterations;
}

const random = (length) => [...new RandomStream(7).fillSigned(new Float64Array(length))];
const poisson = gallery('poisson-2d', { n: 48, rhs: 'random' });
const COARSENINGS = ['aggregation', 'classical'];

/** The Laplacian of an n x n grid graph with no boundary condition, each entry passed through `change`. */
function gridGraph(n, change = (_i, _j, value) => value, weight = (_i, _j) => 1) {
  const list = new TripletList(n * n, n * n);
  const add = (i, j, value) => list.add(i, j, change(i, j, value));
  for (let i = 0; i < n * n; i++) {
    for (const j of [(i + 1) % n ? i + 1 : Infinity, i + n].filter((other) => other < n * n)) {
      const w = weight(i, j);
      for (const row of [i, j]) for (const col of [i, j]) add(row, col, row === col ? w : -w);
    }
  }
  return csrSpec(list.toCsr());
}

/** Solves for a random solution, and checks the answer by plain arithmetic. */
function consistent(matrix, options, method = 'cg') {
  const rhs = multiply(matrix, random(matrix.shape[0]));
  const result = run(matrix, options, { rhs, method: { type: method } });
  expect(trueResidual(matrix, rhs, result.x), result.diagnosis).toBeLessThanOrEqual(1e-8);
  return result;
}

describe('with no options, CG', () => {
  it.each([
    ['poisson-2d', { n: 100 }, 20],
    ['poisson-2d', { n: 256 }, 20],
    ['poisson-3d', { n: 22 }, 20],
    ['poisson-2d', { n: 100, coefficient: 'jumps', contrast: 1e6 }, 30],
    ['poisson-3d', { n: 22, coefficient: 'jumps', contrast: 1e6 }, 30],
    ['poisson-2d', { n: 100, anisotropy: 1e3 }, 30],
    ['poisson-3d', { n: 22, anisotropy: 1e-3 }, 30],
    ['poisson-2d', { n: 100, shuffle: true }, 30],
    ['trilinear-diffusion', { n: 20, anisotropy: 1e3 }, 30],
    ['trilinear-diffusion', { n: 20, coefficient: 'jumps', contrast: 1e6 }, 30],
    ['irregular-poisson', { n: 100, coefficient: 'smooth' }, 30],
  ])('solves %s %j within %d steps', (name, parameters, most) => {
    expect(
      steps(gallery(name, { ...parameters, rhs: 'random-solution' }), {}, { inline: false }),
    ).toBeLessThanOrEqual(most);
  });

  it('takes classical coarsening where the coefficient jumps everywhere', () => {
    const cells = random(3600).map((value) => 1e3 ** value);
    const result = consistent(gridGraph(60, undefined, (i, j) => Math.min(cells[i], cells[j])));
    expect(result.preconditioner.coarsening).toBe('classical');
    expect(result.iterations).toBeLessThanOrEqual(20);
  });
});

describe.each(COARSENINGS)('%s', (coarsening) => {
  it.each([1, -1, 1e-100, 1e100])('solves a singular Laplacian times %d', (factor) => {
    const result = consistent(
      gridGraph(40, (_i, _j, value) => factor * value),
      { coarsening },
    );
    expect(result.iterations).toBeLessThanOrEqual(15);
  });

  it('solves a singular system in single precision, and one of many separate pieces', () => {
    expect(
      consistent(
        gridGraph(170, undefined, (i) => 1 + Math.sin(i) / 3),
        { coarsening },
      ).iterations,
    ).toBeLessThanOrEqual(15);
    const piece = (i) => `${Math.floor((i % 60) / 3)} ${Math.floor(i / 180)}`;
    const pieces = gridGraph(60, undefined, (i, j) => (piece(i) === piece(j) ? 1 + Math.sin(i) / 3 : 0));
    expect(consistent(pieces, { coarsening }).iterations).toBeLessThanOrEqual(15);
  });

  it('copes with identity rows in a negative Laplacian, with their columns kept or cleared', () => {
    const withRows = (cleared) =>
      gridGraph(40, (i, j, value) => (i === j && i < 40 ? 0.25 : i < 40 || (cleared && j < 40) ? 0 : -value));
    for (const cleared of [false, true])
      expect(consistent(withRows(cleared), { coarsening }, 'gmres').iterations).toBeLessThanOrEqual(25);
  });

  it('only smooths a matrix that its diagonal dominates', () => {
    const result = consistent(
      gridGraph(40, (i, j, value) => (i === j ? 10 * value : value)),
      { coarsening },
    );
    expect(result.details.preconditioner).toMatchObject({ operatorComplexity: 1, coarsest: 'smoother' });
    expect(result.iterations).toBeLessThanOrEqual(10);
  });

  it('solves complex systems, and real ones with complex right-hand sides', () => {
    const damped = gallery('shifted-laplacian', { n: 48, shift: 0, damping: 500 });
    expect(steps(damped, { coarsening }, { method: { type: 'gmres' } })).toBeLessThanOrEqual(20);
    expect(
      steps(poisson, { coarsening }, { rhs: { real: random(2304), imag: random(2304).reverse() } }),
    ).toBeLessThanOrEqual(15);
  });

  it('keeps the levels of a random graph sparse', () => {
    const [n, stream] = [4000, new RandomStream(3)];
    const list = new TripletList(n, n);
    for (let k = 0; k < 4 * n; k++) {
      const [i, j] = [k % n, Math.floor(n * stream.uniform())];
      if (i !== j)
        for (const row of [i, j]) for (const col of [i, j]) list.add(row, col, row === col ? 1 : -1);
    }
    const result = consistent(csrSpec(list.toCsr()), { coarsening });
    expect(result.details.preconditioner.operatorComplexity).toBeLessThan(8);
  });

  it('gives the same bits on one thread and on three', () => {
    const matrix = gallery('poisson-3d', { n: 36, coefficient: 'smooth', shuffle: true });
    const options = { coarsening, smoother: coarsening === 'classical' ? 'gauss-seidel' : 'chebyshev' };
    const [three, one] = [3, 1].map((count) =>
      run(matrix, options, {}, { supervisor: { threads: () => count } }),
    );
    expect(one.status).toBe('converged');
    expect(three.x.every((value, i) => value === one.x[i])).toBe(true);
  });
});

it.each(['diagonal', 'recirculating'])('solves upwind convection with a %s wind', (wind) => {
  const options = { n: 64, dimension: 2, peclet: 20, wind, scheme: 'upwind', coefficient: 'constant' };
  expect(
    consistent(csrSpec(convectionDiffusion(options).matrix), {}, 'gmres').iterations,
  ).toBeLessThanOrEqual(20);
});

describe('elasticity', () => {
  const [matrix, modes] = [undefined, 'near-nullspace'].map((part) => gallery('elasticity', { n: 10 }, part));

  it('is found to have three unknowns to a node, and gains from its rigid-body modes', () => {
    const plain = run(matrix);
    expect(plain).toMatchObject({ status: 'converged', preconditioner: { blockSize: 3 } });
    const informed = steps(matrix, { nearNullspace: modes });
    expect(informed).toBeLessThanOrEqual(Math.min(20, 0.7 * plain.iterations));
    expect(steps(matrix, { nearNullspace: modes, reorder: true })).toBeLessThanOrEqual(20);
  });

  it('takes vectors that depend on one another', () => {
    expect(steps(matrix, { nearNullspace: { columns: [modes, modes] } })).toBeLessThanOrEqual(20);
  });
});

describe('the options', () => {
  it('take fewer steps for more work', () => {
    const irregular = gallery('irregular-poisson', { n: 64 });
    const weak = { smoother: 'jacobi', sweeps: 1, coarsestSize: 1 };
    for (const more of [{ cycle: 'w' }, { cycles: 2 }, { sweeps: 3 }])
      expect(steps(irregular, { ...weak, ...more })).toBeLessThan(steps(irregular, weak));
  });

  it('replace the coarsest solve, and report what was built', () => {
    const result = run(poisson, { maxLevels: 2, coarsest: { type: 'ssor' } });
    expect(result.preconditioner.coarsest).toMatchObject({ type: 'ssor' });
    expect(result.iterations).toBeGreaterThan(steps(poisson, { maxLevels: 2 }));
    const { levels, operatorComplexity } = result.details.preconditioner;
    expect(levels).toEqual([{ unknowns: 2304, nonzeros: 11328 }, expect.anything()]);
    expect(operatorComplexity).toBeCloseTo(1 + levels[1].nonzeros / 11328, 12);
  });

  it('use the prolongators that are given', () => {
    const linear = (coarse) => {
      const hat = (i, j) => Math.max(0, 1 - Math.abs(i - 2 * j - 1) / 2);
      const fine = 2 * coarse + 1;
      const row = (i) =>
        Array.from(
          { length: coarse ** 2 },
          (_, j) => hat(i % fine, j % coarse) * hat(Math.floor(i / fine), Math.floor(j / coarse)),
        );
      return dense(Array.from({ length: fine ** 2 }, (_, i) => row(i)));
    };
    const result = run(gallery('poisson-2d', { n: 15 }), { prolongators: [linear(7), linear(3)] });
    expect(result.details.preconditioner.levels.map((level) => level.unknowns)).toEqual([225, 49, 9]);
    expect(result.iterations).toBeLessThanOrEqual(10);
  });

  it.each([
    [{ blockSize: 5 }, /does not divide the 2304 rows/],
    [{ blockSize: 2, coarsening: 'classical' }, /blockSize does not go with classical/],
    [{ omega: 1, smoother: 'chebyshev' }, /omega does not go with/],
    [{ nearNullspace: [1, 1] }, /nearNullspace has 2 values/],
    [{ nearNullspace: { real: random(2304), imag: random(2304) } }, /nearNullspace is complex/],
    [{ prolongators: [dense([[1], [1]])] }, /prolongators\[0\] is 2 x 1, but its level has 2304/],
  ])('are refused with the reason: case %#', (options, message) => {
    expect(() => run(poisson, options)).toThrow(message);
  });
});

it('names the row of a zero on the diagonal', () => {
  const matrix = gridGraph(20, (i, j, value) => (i === 17 && j === 17 ? 0 : value));
  expect(() => run(matrix, { reorder: true }, { rhs: random(400) })).toThrow(/row 17 /);
});

describe('boxes', () => {
  const cube = (parameters) => gallery('poisson-3d', { rhs: 'random', ...parameters });

  it('keep the 7-point stencil on the second level', () => {
    const { preconditioner, details } = run(cube({ n: 20 }), { boxes: true });
    expect(preconditioner.boxes).toBe(true);
    expect(details.preconditioner.levels[1]).toEqual({ unknowns: 1000, nonzeros: 7 * 1000 - 6 * 100 });
  });

  it.each([
    [{ n: 25 }, 14],
    [{ n: 40, coefficient: 'smooth' }, 14],
    [{ n: 40, coefficient: 'jumps', contrast: 1e6 }, 22],
    [{ n: 30, anisotropy: 3 }, 22],
    [{ n: 30, anisotropy: 1e3 }, 22],
  ])('take few steps on %j', (parameters, most) => {
    expect(steps(cube(parameters), { boxes: true })).toBeLessThanOrEqual(most);
  });

  it('give way to smoothed aggregation on a mesh of triangles', () => {
    const mesh = gallery('irregular-poisson', { n: 40 });
    const result = run(mesh, { boxes: true });
    expect(result.preconditioner.boxes).toBe(false);
    expect(result.x).toEqual(run(mesh).x);
  });
});
