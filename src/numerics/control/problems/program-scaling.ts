// Units for the variables and the equalities of a quadratic program, in which its entries are near 1. They minimise the
// squares of the entries' logarithms, so a change of the user's units changes them by just as much.
import { float64, float64From, scoped } from '../../../runtime/arena.js';
import { factorise } from '../../direct/factorise.js';
import { scaleMatrix } from '../../sparse/algebra.js';
import { TripletList } from '../../sparse/assemble.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { QuadraticProgram } from './quadratic-program.js';
import { smallest } from './residuals.js';

/** x = variables .* scaled x, and the multipliers p = equalities .* scaled p. All are powers of two. */
export interface ProgramUnits {
  variables: Float64Array;
  equalities: Float64Array;
}

/** Beside an entry of A. A small cost need not mean a small unit, so c counts least. */
const WEIGHTS = { quadratic: 0.1, linear: 0.01, none: 1e-9 };
/** A program whose units would all lie within this factor of each other is left as it is. */
const WELL_SCALED = 2 ** 10;

const logOf = (value: number): number => Math.log2(Math.abs(value));
const median = (values: Float64Array): number => values.toSorted()[values.length >> 1] ?? 0;

export function programUnits({ Q, c, A }: QuadraticProgram): ProgramUnits {
  const [n, size] = [A.cols, A.cols + A.rows];
  const exponents = scoped(() => {
    const [normal, rhs, solution] = [new TripletList(size, size), float64(size), float64(size)];
    const pull = (i: number, weight: number, log: number): void => {
      if (!Number.isFinite(log)) return;
      normal.add(i, i, weight);
      rhs[i] -= weight * log;
    };
    const roots = Q.diagonal().map((entry) => logOf(entry) / 2);
    // c_j / sqrt(Q_jj) has the units of the objective's root, which brings the two to one level.
    const level = median(roots.map((root, j) => logOf(c[j]) - root).filter(Number.isFinite));
    for (let j = 0; j < size; j++) pull(j, WEIGHTS.none, 0);
    for (let j = 0; j < n; j++) {
      pull(j, WEIGHTS.quadratic, roots[j]);
      pull(j, WEIGHTS.linear, logOf(c[j]) - level);
    }
    const { indptr, indices, data } = A.csr;
    for (let i = n; i < size; i++) {
      for (let k = indptr[i - n]; k < indptr[i - n + 1]; k++) {
        if (data[k] === 0) continue;
        for (const [from, to] of [
          [i, indices[k]],
          [indices[k], i],
        ]) {
          pull(from, 1, logOf(data[k]));
          normal.add(from, to, 1);
        }
      }
    }
    factorise(new SparseMatrix(normal.toCsr())).factors.apply(rhs, solution);
    return solution.map((exponent) => 2 ** Math.round(exponent));
  });
  const parts = [exponents.slice(0, n), exponents.slice(n)];
  const isWellScaled = parts.every(
    (units) => smallest(units) * WELL_SCALED >= units.reduce((a, b) => Math.max(a, b), 0),
  );
  const [variables, equalities] = parts.map((units) => (isWellScaled ? units.fill(1) : units));
  return { variables, equalities };
}

/** values .* units, or with the power -1 values ./ units, in the arena. */
export const timesUnits = (values: Float64Array, units: Float64Array, power = 1): Float64Array =>
  float64From(values.map((value, i) => value * units[i] ** power));

/** The same program for the scaled variables. Its objective has the same values. */
export function scaledProgram(
  program: QuadraticProgram,
  { variables, equalities }: ProgramUnits,
): QuadraticProgram {
  const { Q, c, A, b, bounds } = program;
  if ([variables, equalities].every((units) => units.every((unit) => unit === 1))) return program;
  return {
    Q: new SparseMatrix(scaleMatrix(1, Q.csr, variables, variables), Q.name),
    c: timesUnits(c, variables),
    A: new SparseMatrix(scaleMatrix(1, A.csr, equalities, variables), A.name),
    b: timesUnits(b, equalities),
    bounds: {
      lower: timesUnits(bounds.lower, variables, -1),
      upper: timesUnits(bounds.upper, variables, -1),
    },
  };
}
