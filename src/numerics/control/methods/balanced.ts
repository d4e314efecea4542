// The optimality conditions of a problem without bounds as one balanced linear system. With s^2 = controlCost and
// z = -s u, it is  M y - s K' z + D' q1 = load,  s K y + M z + D' q2 = s source,  D y = 0,  D z = 0.
import { widthOf } from '../../../data/scalar.js';
import { float64, scoped } from '../../../runtime/arena.js';
import { countInnerIterations, labelled } from '../../../runtime/supervision.js';
import { copy, largest, scale } from '../../kernels/vector.js';
import type { Outcome, SolveTask } from '../../monitor/solver.js';
import { inField } from '../../operators/algebra.js';
import { splitRows, total } from '../../operators/blocks.js';
import { applyAdd } from '../../operators/operator.js';
import { scaleMatrix } from '../../sparse/algebra.js';
import { adjointOf } from '../../sparse/csr.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import { saddlePointMatrix, twoByTwo } from '../kkt/blocks.js';
import type { EqualityProblem, FlowIterate } from '../problems/equality.js';
import { isWeak } from '../problems/residuals.js';
import type { Ending, Iterate, Run } from '../shared/monitor.js';

type Point = Iterate & Partial<FlowIterate>;
type Unknown = 'y' | 'z' | 'q1' | 'q2';

/** Solves for the unknowns in the given order. */
export interface LinearStage {
  order: Unknown[];
  solve(task: SolveTask): Outcome;
}

/** The right-hand side and the unknowns, laid out in one order. */
class BalancedVectors {
  readonly b: Float64Array;
  readonly x: Float64Array;
  private readonly unknowns: Partial<Record<Unknown, Float64Array>>;
  private readonly named: (vector: Float64Array) => Partial<Record<Unknown, Float64Array>>;
  private readonly s: number;

  constructor(
    private readonly problem: EqualityProblem,
    order: Unknown[],
    start: Point,
  ) {
    const { K, D, load, source, controlCost } = problem;
    const sizes = order.map((name) => (name.startsWith('q') ? D!.rows : K.rows));
    const named = (this.named = (vector) =>
      Object.fromEntries(splitRows(vector, sizes).map((part, k) => [order[k], part])));
    [this.b, this.x] = [0, 1].map(() => float64(widthOf(K.field) * total(sizes)));
    this.s = Math.sqrt(controlCost);
    this.unknowns = named(this.x);
    const { y, z } = named(this.b);
    copy(load, y!);
    scale(this.s, source, z!);
    copy(start.state, this.unknowns.y!);
    scale(-this.s, start.control, this.unknowns.z!);
  }

  /**
   * Solves for the state under the point's control, and returns the steps. With M y for the load, z is all but 0 in the
   * solution, so a state that is tiny beside the target is not lost in the rounding of z.
   */
  solveState(point: Point, solve: (b: Float64Array, x: Float64Array) => Outcome): number {
    const { s, problem } = this;
    const M = inField(problem.M, problem.K.field);
    return scoped(() => {
      const [b, x] = [float64(this.b.length), float64(this.b.length)];
      const [given, found] = [this.named(b), this.named(x)];
      M.apply(point.state, given.y!);
      applyAdd(M, 1, point.control, problem.source, given.z!);
      scale(s, given.z!);
      const { iterations } = solve(b, x);
      copy(found.y!, point.state);
      if (found.q2) scale(1 / s, found.q2, point.pressure!);
      return iterations;
    });
  }

  writeTo(point: Point): void {
    const { s } = this;
    const { y, z, q1, q2 } = this.unknowns;
    copy(y!, point.state);
    scale(-1 / s, z!, point.control);
    scale(-s, z!, point.adjoint);
    if (q1) copy(q1, point.adjointPressure!);
    if (q2) scale(1 / s, q2, point.pressure!);
  }
}

/** [M, -s K'; s K, M], where under a divergence constraint M stands for [M, D'; D, 0]. */
export function balancedMatrix({ K, M, D, controlCost }: EqualityProblem): SparseMatrix {
  const s = Math.sqrt(controlCost);
  const [A, B] = D
    ? [saddlePointMatrix(M.csr, D.csr), twoByTwo(K.csr, null, null, null, D.rows)]
    : [M.csr, K.csr];
  return new SparseMatrix(twoByTwo(A, scaleMatrix(-s, adjointOf(B)), scaleMatrix(s, B), A));
}

const MAX_ITERATIONS = 1000;
const TIGHTENING = 100;

/** Solves the linear system ever more tightly, since its residual is not quite that of the optimality conditions. */
export function solveInRounds<P extends Point>(
  problem: EqualityProblem,
  stage: LinearStage,
  firstTolerance: number,
  { point, monitor, steps }: Run<number, P>,
): Ending | undefined {
  const vectors = new BalancedVectors(problem, stage.order, point);
  for (let tolerance = firstTolerance; ; tolerance /= TIGHTENING) {
    const linear = { b: vectors.b, x: vectors.x, columns: 1, tolerance, maxIterations: MAX_ITERATIONS };
    const { status, iterations, diagnosis = '' } = labelled({ phase: 'linear' }, () => stage.solve(linear));
    steps.push(iterations);
    countInnerIterations(iterations);
    vectors.writeTo(point);
    if (
      isWeak(largest(point.state), largest(problem.load) / largest(problem.M.diagonal())) &&
      monitor.offer(point) > monitor.tolerance
    )
      countInnerIterations(vectors.solveState(point, (b, x) => stage.solve({ ...linear, b, x })));
    if (monitor.step(point) || status === 'stagnated' || tolerance < Number.EPSILON) return undefined;
    if (status !== 'converged')
      return { status: 'stagnated', diagnosis: `The linear solve ended as ${status}. ${diagnosis}` };
  }
}
