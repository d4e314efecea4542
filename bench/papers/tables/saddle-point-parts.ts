// What the three tables on saddle-point systems share.
import { analyze } from '../../../src/compute/analyze/analyze.js';
import { computeInProcess, sourcesOf } from '../../../src/compute/in-process.js';
import type { CsrMatrix } from '../../../src/data/arrays.js';
import type { Operator } from '../../../src/numerics/operators/operator.js';
import { toDense } from '../../../src/numerics/sparse/assemble.js';
import { SparseMatrix } from '../../../src/numerics/sparse/matrix.js';
import { Builder } from '../../../src/plan/build.js';
import { loadMatrix } from '../../../src/plan/loader.js';
import { float64From, scoped } from '../../../src/runtime/arena.js';
import { AnalyzeRequest } from '../../../src/schema/analyze.js';
import { Matrix } from '../../../src/schema/matrix.js';
import type { AnySpec } from '../../../src/schema/nested.js';
import type { SaddlePointAnalysis } from '../../../src/schema/saddle-point-analysis.js';
import type { SolveResult } from '../../../src/schema/solve.js';
import { validate } from '../../../src/schema/validate.js';
import { solved } from '../requests.js';

export const direct = { type: 'direct' };
export const byPreconditionedNorm = 'preconditioned-residual';

export const chebyshev = (steps: number): object => ({ type: 'chebyshev', steps, bounds: [0.5, 2] });
export const partOf = (problem: object, part: string): object => ({ ...problem, part });
export const solveWith = (preconditioner: object, matrix?: object, adjoint = false): object => ({
  type: 'solve',
  preconditioner,
  matrix,
  adjoint,
});
export const times = (matrix: object, adjoint = false): object => ({ type: 'multiply', matrix, adjoint });
export const chain = (scale: number, ...factors: object[]): object => ({ type: 'product', scale, factors });
export const combination = (...terms: [number, object][]): object => ({
  format: 'sum',
  terms: terms.map(([scale, matrix]) => ({ scale, matrix })),
});

export function byMinres(matrix: object, options: object, rule: string, more: object = {}): SolveResult {
  return solved({
    matrix,
    method: { type: 'minres' },
    preconditioner: { type: 'saddle-point', ...options },
    stoppingRule: { type: rule },
    tolerance: 1e-10,
    maxIterations: 1000,
    ...more,
  });
}

export const analysed = (request: object): SaddlePointAnalysis =>
  computeInProcess(analyze, AnalyzeRequest, request).saddlePoint!;

/** The matrix lasts only while `use` runs. */
export function withMatrix<T>(spec: object, use: (A: CsrMatrix) => T): T {
  return scoped(() => use(loadMatrix(validate(Matrix, spec), 'matrix', sourcesOf({})).csr));
}

export const valuesOf = (spec: object): number[] => withMatrix(spec, (A) => Array.from(toDense(A).data));

/** The matrix and its preconditioner as operators, for figures that no request gives. They last while `use` runs. */
export function withOperators<T>(
  spec: object,
  preconditioner: AnySpec,
  use: (A: Operator, M: Operator, b: Float64Array) => T,
): T {
  return scoped(() => {
    const sources = sourcesOf({});
    const { csr, hints, rhs } = loadMatrix(validate(Matrix, spec), 'matrix', sources);
    const matrix = new SparseMatrix(csr);
    const context = new Builder(
      { matrix, hints, field: 'real', columns: 1, warnings: new Set() },
      { sources },
    );
    return use(matrix, context.preconditioner(preconditioner).operator, float64From(rhs!().data));
  });
}
