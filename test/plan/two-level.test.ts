import { describe, expect, it } from 'vitest';
import { jumpDiffusion } from '../../src/numerics/gallery/two-level.js';
import { csrSpec, dense, gallery, solve, trueResidual } from '../support/solve.js';

const parameters = { cells: 16, jump: 1e3, anisotropy: 1, wind: 0 };
const problem = jumpDiffusion(parameters);
const rowsOf = ({ rows, cols, data }) =>
  Array.from({ length: rows }, (_, i) => Array.from(data.subarray(i * cols, (i + 1) * cols)));
const A = csrSpec(problem.matrix);
const coarse = Array.from(problem.parts.coarse().data);
const elements = {
  nodes: rowsOf(problem.parts['element-nodes']()),
  matrices: rowsOf(problem.parts['element-matrices']()),
};
const ones = Array(A.shape[0]).fill(1);

function run(options, matrix = A, rhs = ones) {
  const result = solve({
    matrix,
    rhs,
    method: { type: 'gcg-mr' },
    preconditioner: { type: 'two-level', ...options },
  });
  expect(result.status).toBe('converged');
  expect(trueResidual(matrix, rhs, result.x)).toBeLessThan(1.01e-8);
  return result;
}

describe('two-level', () => {
  it('takes elements as rows or as gallery parts, and repeats itself from what it returns', () => {
    const first = run({ coarse, elements });
    expect(first.iterations).toBeLessThan(14);
    const part = (name) => gallery('jump-diffusion', parameters, name);
    const named = {
      coarse: part('coarse'),
      elements: { nodes: part('element-nodes'), matrices: part('element-matrices') },
    };
    expect(run(named).x).toEqual(first.x);
    expect(run(first.preconditioner).x).toEqual(first.x);
    const fine = [...ones.keys()].filter((i) => !coarse.includes(i));
    expect(run({ fine, elements }).x).toEqual(first.x);
  });

  it.each(['lower', 'upper'])('takes complex elements in the %s form', (form) => {
    const times = (factor) => elements.matrices.map((row) => row.map((value) => factor * value));
    const matrix = { ...A, imag: A.data.map((value) => 2 * value) };
    const complex = run(
      { form, coarse, elements: { ...elements, matrices: dense(times(1), times(2)) } },
      matrix,
    );
    expect(complex.iterations).toBeLessThan(15);
  });

  it.each(['lower', 'upper'])('is exact in the %s form if its pieces are', (form) => {
    const matrix = dense([
      [2, 1, 3],
      [1, 1, 1],
      [4, 2, 1],
    ]);
    const pieces = {
      coarse: [2],
      z12: dense([[2], [-1]]),
      l21: dense([[2, 0]]),
      fineSolve: { type: 'direct' },
    };
    expect(run({ form, ...pieces }, matrix, [1, 2, 3]).iterations).toBe(1);
    const schurSolve = { type: 'direct', matrix: dense([[-5]]) };
    expect(run({ form, ...pieces, schurSolve }, matrix, [1, 2, 3]).iterations).toBe(1);
  });

  it('needs only index groups for B11, and solves S by any preconditioner', () => {
    expect(run({ coarse, elements: { nodes: elements.nodes } }).preconditioner.fineInverse).toBe(
      'restricted',
    );
    for (const type of ['amg', 'two-level'])
      expect(run({ coarse, elements, schurSolve: { type } }).iterations).toBeLessThan(16);
  });

  it('takes as many steps on a fine mesh as on a coarse one, from the matrix alone', () => {
    const [few, many] = [20, 80].map(
      (n) =>
        solve({ matrix: gallery('irregular-poisson', { n }), preconditioner: { type: 'two-level' } })
          .iterations,
    );
    expect(many).toBeLessThanOrEqual(few + 3);
  });

  it('warns of elements that do not add up to the matrix', () => {
    const matrices = elements.matrices.map((row) => row.map((value) => 2 * value));
    expect(run({ coarse, elements: { ...elements, matrices } }).warnings.join()).toMatch(/do not add up/);
  });

  const firstReplaced = (rows, row) => [row, ...rows.slice(1)];
  it.each([
    [{ coarse: [1, 225] }, /coarse\[1\] is 225/],
    [{ coarse: [1, 1] }, /names unknown 1 again/],
    [{ coarse: [] }, /Name some, but not all/],
    [{ coarse, fine: [0] }, /does not go with/],
    [{ coarse, schur: 'local' }, /need macro-elements/],
    [{ coarse, z12: dense([[1]]) }, /calls for 176 x 49/],
    [{ coarse, elements: { nodes: [[0, 1]] } }, /lacks unknown 2/],
    [{ coarse, elements: { nodes: [[0, 0.5]] } }, /nodes\[0\]\[1\] is 0.5/],
    [{ coarse, elements: { ...elements, matrices: [[1]] } }, /call for 128 x 36/],
    [
      { coarse, elements: { ...elements, matrices: firstReplaced(elements.matrices, Array(36).fill(0)) } },
      /element 0 .* singular/,
    ],
  ])('refuses %#', (options, message) => {
    expect(() => run(options)).toThrow(message);
  });
});
