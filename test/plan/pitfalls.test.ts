// Small inputs on which solvers go wrong. Every method in the table faces them, so a new one inherits them.
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/data/errors.js';
import { everyMethod, everyPreconditioner } from '../support/catalogue.js';
import { dense, relativeDistance, solve, trueResidual } from '../support/solve.js';

const T = dense([
  [4, 1, 0],
  [1, 3, 1],
  [0, 1, 2],
]);
const t = [6, 10, 8];
const L = dense([
  [1, -1, 0],
  [-1, 2, -1],
  [0, -1, 1],
]);
const none = { type: 'none' };
const jacobi = { type: 'jacobi' };

/** These need a block structure, which a 3 x 3 matrix alone does not give. */
const NEEDS_BLOCKS = ['bramble-pasciak-cg', 'saddle-point', 'presb', 'two-level'];
const methods = everyMethod.filter(({ type }) => !NEEDS_BLOCKS.includes(type));
const preconditioners = everyPreconditioner.filter(({ type }) => !NEEDS_BLOCKS.includes(type));
const named = (specs) => specs.map((spec) => [Object.values(spec).join(' '), spec]);
const isFinite = (x) => (Array.isArray(x) ? x : [...x.real, ...x.imag]).every(Number.isFinite);

const NEED_SYMMETRY = [
  'cg',
  'minres',
  'psdi',
  'psdi-1d',
  'flexible-cg',
  'steepest-descent',
  'block-cg',
  'block-minres',
];

/** The code of each refusal that is expected, by the type of the method or preconditioner. Any other fails its test. */
const REFUSALS = {
  skewMatrix: { 'flexible-cg': 'not-symmetric' },
  nonHermitian: Object.fromEntries(NEED_SYMMETRY.map((type) => [type, 'not-symmetric'])),
  singularWithCg: {
    'block-jacobi': 'singular-block',
    ilu: 'zero-pivot',
    krylov: 'unsound-pairing',
    'worst-case': 'unsound-pairing',
  },
  zeroDiagonal: {
    jacobi: 'zero-diagonal',
    chebyshev: 'zero-diagonal',
    amg: 'zero-diagonal',
    ic: 'not-positive-definite',
    'random-two-grid': 'not-positive-definite',
    'worst-case': 'not-positive-definite',
  },
};

/** Is refused with the code `refusal`, or else solves. Whatever the status, the result must be finite and tell the truth. */
function honest(request, refusal = undefined) {
  let result;
  try {
    result = solve(request);
  } catch (error) {
    if (!(error instanceof InputError && error.code === refusal)) throw error;
    return { status: 'refused', diagnosis: error.message };
  }
  expect(refusal, 'the refusal that did not come').toBeUndefined();
  const residual = trueResidual(request.matrix, request.rhs, result.x);
  expect(isFinite(result.x)).toBe(true);
  expect(Math.abs(result.relativeResidual - residual)).toBeLessThanOrEqual(1e-14 + 1e-6 * residual);
  expect(result.status === 'converged').toBe(result.relativeResidual <= 1e-8);
  if (result.status !== 'converged') expect(result.diagnosis).toMatch(/\w+ \w+/);
  return result;
}

function expectSolution(request, x) {
  const result = honest(request);
  expect(result.status, result.diagnosis).toBe('converged');
  expect(relativeDistance(result.x, x)).toBeLessThan(1e-6);
  return result;
}

describe.each(named(methods))('%s', (_name, method) => {
  const mustSolve = (...types) => types.includes(method.type);
  const attempt = (types, request, x, refusals = {}) =>
    mustSolve('auto', ...types) ? expectSolution(request, x) : honest(request, refusals[method.type]);

  it('does not scale its test by ||A|| ||x||', () => {
    const matrix = dense([
      [1e9, 0, 0],
      [0, 1, 0],
      [0, 0, -2],
    ]);
    attempt(['minres', 'gmres'], { matrix, rhs: [1, 1, 1], method, preconditioner: none }, [1e-9, 1, -0.5]);
  });

  it('does not stop on the preconditioned residual', () => {
    const request = {
      matrix: dense([
        [1e10, 0],
        [0, 1],
      ]),
      rhs: [1, 1],
      x0: [0, 1],
      method,
      preconditioner: jacobi,
    };
    const result = attempt(['gmres', 'cg', 'minres', 'bicgstab'], request, [1e-10, 1]);
    if (result.status === 'converged') expect(result.x[0] / 1e-10).toBeCloseTo(1, 6);
  });

  it.each([undefined, [1, 2, 3]])('answers a zero right-hand side with zero, from x0 = %j', (x0) => {
    const result = solve({ matrix: T, rhs: [0, 0, 0], x0, method });
    expect(result).toMatchObject({ status: 'converged', x: [0, 0, 0], iterations: 0, relativeResidual: 0 });
  });

  it.each([1e-20, 1e-170, 1e170])('solves for a right-hand side of size %d', (s) => {
    expectSolution({ matrix: T, rhs: t.map((value) => s * value), method }, [s, 2 * s, 3 * s]);
  });

  it('returns an exact x0 untouched', () => {
    expect(solve({ matrix: T, rhs: t, x0: [1, 2, 3], method })).toMatchObject({
      status: 'converged',
      x: [1, 2, 3],
      iterations: 0,
    });
  });

  it.each(['auto', 'none'])(
    'takes a solution in the first step for success, with the preconditioner %s',
    (type) => {
      const matrix = dense([
        [3, 0, 0],
        [0, 3, 0],
        [0, 0, 3],
      ]);
      expectSolution({ matrix, rhs: [3, 6, -9], method, preconditioner: { type } }, [1, 2, -3]);
    },
  );

  it('recovers from a true breakdown, or reports it', () => {
    attempt(
      ['gmres'],
      {
        matrix: dense([
          [0, 2],
          [-3, 0],
        ]),
        rhs: [2, 0],
        method,
        preconditioner: none,
      },
      [0, 1],
      REFUSALS.skewMatrix,
    );
  });

  it.each(['auto', 'none'])(
    'does not converge where there is no solution, with the preconditioner %s',
    (type) => {
      const result = honest({ matrix: L, rhs: [2, 1, 0], method, preconditioner: { type } });
      expect(result.status).not.toBe('converged');
      expect(result.relativeResidual).toBeLessThanOrEqual(1);
    },
  );

  it('names an indefinite preconditioner or matrix, unless it solves the system', () => {
    const result = honest({
      matrix: dense([
        [2, 1],
        [1, -2],
      ]),
      rhs: [5, 5],
      method,
      preconditioner: jacobi,
    });
    if (result.status === 'converged') expect(relativeDistance(result.x, [3, -1])).toBeLessThan(1e-6);
    else if (mustSolve('cg', 'minres', 'auto'))
      expect(result.diagnosis).toMatch(/indefinite|not positive definite/);
  });

  it('is not fooled by a matrix that only looks symmetric', () => {
    const request = {
      matrix: dense([
        [1, 0, 0],
        [1, -2, 1],
        [0, 0, 1],
      ]),
      rhs: [2, 0, 8],
      method,
    };
    attempt(['gmres', 'bicgstab', 'cg', 'minres'], request, [2, 5, 8]);
  });

  it('conjugates in complex arithmetic', () => {
    const matrix = dense(
      [
        [2, 1],
        [0, 3],
      ],
      [
        [1, 0],
        [-1, 0],
      ],
    );
    const request = { matrix, rhs: { real: [2, 0], imag: [2, 2] }, method, preconditioner: none };
    const result = attempt(
      ['gmres', 'bicgstab'],
      request,
      { real: [1, 0], imag: [0, 1] },
      REFUSALS.nonHermitian,
    );
    if (mustSolve('gmres')) expect(result.iterations).toBeLessThanOrEqual(2);
  });

  it('solves a Hermitian system, and a real one with a complex right-hand side', () => {
    const hermitian = dense(
      [
        [4, 1],
        [1, 3],
      ],
      [
        [0, 1],
        [-1, 0],
      ],
    );
    expectSolution(
      { matrix: hermitian, rhs: { real: [3, 1], imag: [1, 2] }, method },
      { real: [1, 0], imag: [0, 1] },
    );
    expectSolution(
      { matrix: T, rhs: { real: t, imag: [4, 1, 0] }, method },
      { real: [1, 2, 3], imag: [1, 0, 0] },
    );
  });
});

describe.each(named(preconditioners))('the preconditioner %s', (_name, preconditioner) => {
  it('solves a singular but consistent system, or says why not', () => {
    const request = { matrix: L, rhs: [1, 0, -1], method: { type: 'cg' }, preconditioner };
    const result = honest(request, REFUSALS.singularWithCg[preconditioner.type]);
    if (['amg', 'auto', 'none', 'jacobi', 'ssor', 'ic'].includes(preconditioner.type))
      expect(result.status).toBe('converged');
  });

  it.each([true, false])('solves despite a zero on the diagonal (stored: %s), or names its row', (stored) => {
    const kept = stored ? 7 : 6;
    const [indices, data] = [[0, 2, 1, 2, 0, 1, 2].slice(0, kept), [2, 1, 2, 1, 1, 1, 0].slice(0, kept)];
    const matrix = { format: 'csr', shape: [3, 3], indptr: [0, 2, 4, kept], indices, data };
    const result = honest(
      { matrix, rhs: [5, 7, 3], preconditioner },
      REFUSALS.zeroDiagonal[preconditioner.type],
    );
    if (result.status === 'refused') expect(result.diagnosis).toMatch(/row 2/);
    else expect(relativeDistance(result.x, [1, 2, 3])).toBeLessThan(1e-6);
  });

  it('adds up duplicate and unsorted entries', () => {
    const matrix = {
      format: 'csr',
      shape: [3, 3],
      indptr: [0, 3, 7, 9],
      indices: [1, 0, 0, 2, 1, 1, 0, 2, 1],
      data: [1, 3, 1, 1, 1, 2, 1, 2, 1],
    };
    expectSolution({ matrix, rhs: t, preconditioner }, [1, 2, 3]);
  });
});
