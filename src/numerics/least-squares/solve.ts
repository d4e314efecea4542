// Solves with a pseudo-inverse, and checks the answer by the normal equations.
import * as kernels from '../kernels/wrappers.generated.js';
import { type Field, magnitudeAt, widthOf } from '../../data/scalar.js';
import { float64, scoped } from '../../runtime/arena.js';
import { checkpoint, inLoop, reportStep } from '../../runtime/supervision.js';
import { axpy, clear, norm, setColumn } from '../kernels/vector.js';
import { diagnoses } from '../monitor/diagnoses.js';
import { minimisedNorm } from '../monitor/further-rules.js';
import type { Outcome, SolveTask } from '../monitor/solver.js';
import { columnOf } from '../operators/columns.js';
import type { Operator } from '../operators/operator.js';
import { RandomStream } from '../random.js';
import { csrProduct } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';

/** Of |A|' (|A| |x| + |b|), which is what rounding leaves in A' r. */
const ROUNDING = 64 * Number.EPSILON;

/** The inverse on a vector of `field`: a real one takes the parts of a complex vector in turn. */
function applyIn(field: Field, inverse: Operator, b: Float64Array, x: Float64Array): void {
  if (field === inverse.field) return inverse.apply(b, x);
  const part = float64(inverse.rows);
  for (const which of [0, 1]) {
    inverse.apply(columnOf('real', b, 2, which), part);
    setColumn('real', x, which, part);
  }
}

/** The largest share by which a component of A' r fails to cancel, beyond rounding. */
function optimality(A: SparseMatrix, r: Float64Array, terms: Float64Array, count: number): number {
  const { csr } = A.adjoint();
  const width = widthOf(A.field);
  const gradient = float64(width * count * A.cols);
  csrProduct(csr, r, gradient, count);
  const [sizes, noise, padded] = [float64(count * A.cols), float64(count * A.cols), float64(r.length)];
  terms.forEach((size, k) => (padded[width * k] = size));
  const zeros = float64(gradient.length);
  kernels.absoluteProduct(csr, undefined, r, zeros, sizes, count);
  kernels.absoluteProduct(csr, undefined, padded, zeros, noise, count);
  return sizes.reduce(
    (worst, size, k) =>
      Math.max(worst, (magnitudeAt(A.field, gradient, k) - ROUNDING * noise[k]) / (size || 1)),
    0,
  );
}

function solveColumn(
  A: SparseMatrix,
  inverse: Operator,
  field: Field,
  b: Float64Array,
  x: Float64Array,
  tolerance: number,
): Outcome {
  const size = norm(b);
  if (size === 0) clear(x);
  const count = widthOf(field) / widthOf(A.field);
  const [r, step, terms] = [float64(b.length), float64(x.length), float64(count * A.rows)];
  const residual = (): number => {
    csrProduct(A.csr, x, r, count, -1, b);
    return size && norm(r) / size;
  };
  const history = [residual()];
  // A second pass takes out the rounding of the first, and of a guess.
  for (let pass = 0; pass < 2 && history[0] > tolerance; pass++) {
    checkpoint();
    applyIn(field, inverse, r, step);
    axpy(1, step, x);
    history[1] = residual();
  }
  const [iterations, measure] = [history.length - 1, history.at(-1)!];
  reportStep(iterations, measure);
  kernels.absoluteProduct(A.csr, undefined, x, b, terms, count);
  const miss = measure <= tolerance ? 0 : optimality(A, r, terms, count);
  const stream = new RandomStream();
  r.forEach(
    (_, k) => (r[k] += Number.EPSILON * (2 * stream.uniform() - 1) * terms[Math.floor(k / widthOf(A.field))]),
  );
  applyIn(field, inverse, r, step);
  const figures = { iterations, measure, history, error: norm(step) };
  if (measure <= tolerance) return { status: 'converged', ...figures };
  if (miss <= tolerance)
    return {
      status: 'least-squares',
      diagnosis: diagnoses.leastSquares(minimisedNorm(), "share of A' r that is more than rounding", miss),
      ...figures,
    };
  const diagnosis = `The normal equations hold only to ${miss.toExponential(1)}: the matrix is too ill-conditioned for its factors. Scale or remove columns that nearly repeat, or use lsmr with a damping.`;
  return { status: 'stagnated', diagnosis, ...figures };
}

/** `field` is that of the vectors. */
export function solveLeastSquares(
  A: SparseMatrix,
  inverse: Operator,
  field: Field,
  task: SolveTask,
): Outcome[] {
  return Array.from({ length: task.columns }, (_, column) =>
    scoped(() => {
      const [b, x] = [task.b, task.x].map((block) => columnOf(field, block, task.columns, column));
      const outcome = inLoop({}, () => solveColumn(A, inverse, field, b, x, task.tolerance));
      setColumn(field, task.x, column, x);
      return outcome;
    }),
  );
}
