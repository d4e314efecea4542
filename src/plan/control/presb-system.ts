// The optimality conditions of a problem without bounds as one balanced linear system. With s^2 = controlCost and
// z = -s u, it is  M y - s K' z + D' q1 = load,  s K y + M z + D' q2 = s source,  D y = 0,  D z = 0.
import type { CsrMatrix } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import type { EqualityProblem, FlowIterate } from '../../numerics/control/problems/equality.js';
import type { Iterate } from '../../numerics/control/shared/monitor.js';
import { copy, scale } from '../../numerics/kernels/vector.js';
import type { Outcome, SolveTask } from '../../numerics/monitor/solver.js';
import { splitRows, total } from '../../numerics/operators/blocks.js';
import { joinBlocks, scaleMatrix } from '../../numerics/sparse/algebra.js';
import { adjointOf } from '../../numerics/sparse/csr.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { float64 } from '../../runtime/arena.js';
import type { AnySpec } from '../../schema/nested.js';
import type { ControlContext, ControlMethodOf } from './family.js';

export type PresbSpec = ControlMethodOf<'presb'>;
type Point = Iterate & Partial<FlowIterate>;
type Unknown = 'y' | 'z' | 'q1' | 'q2';

/** Solves for the unknowns in the given order. */
export interface LinearStage {
  order: Unknown[];
  solve(task: SolveTask): Outcome;
}

/** The right-hand side and the unknowns, laid out in one order. */
export class BalancedVectors {
  readonly b: Float64Array;
  readonly x: Float64Array;
  private readonly unknowns: Partial<Record<Unknown, Float64Array>>;
  private readonly s: number;

  constructor({ K, D, load, source, controlCost }: EqualityProblem, order: Unknown[], start: Point) {
    const sizes = order.map((name) => (name.startsWith('q') ? D!.rows : K.rows));
    const named = (vector: Float64Array): typeof this.unknowns =>
      Object.fromEntries(splitRows(vector, sizes).map((part, k) => [order[k], part]));
    [this.b, this.x] = [0, 1].map(() => float64(widthOf(K.field) * total(sizes)));
    this.s = Math.sqrt(controlCost);
    this.unknowns = named(this.x);
    const { y, z } = named(this.b);
    copy(load, y!);
    scale(this.s, source, z!);
    copy(start.state, this.unknowns.y!);
    scale(-this.s, start.control, this.unknowns.z!);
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

/** [A, -s B'; s B, A] */
export function balancedMatrix(A: CsrMatrix, B: CsrMatrix, controlCost: number): SparseMatrix {
  const [s, sizes] = [Math.sqrt(controlCost), [A.rows, A.rows]];
  return new SparseMatrix(
    joinBlocks(
      [
        [A, scaleMatrix(-s, adjointOf(B))],
        [scaleMatrix(s, B), A],
      ],
      sizes,
      sizes,
    ),
  );
}

export const presbOf = ({ variant, inner }: PresbSpec): AnySpec => ({
  type: 'presb',
  variant,
  inner,
  form: 'two-by-two',
  balance: 1,
});

/** PRESB on the whole system. Under a divergence constraint, each of its inner solves is then one of Oseen. */
export function wholeSystem(
  { K, M, D, controlCost }: EqualityProblem,
  spec: PresbSpec,
  context: ControlContext,
): LinearStage {
  const sizes = [K.rows, D?.rows ?? 0];
  const A = D
    ? joinBlocks(
        [
          [M.csr, adjointOf(D.csr)],
          [D.csr, null],
        ],
        sizes,
        sizes,
      )
    : M.csr;
  const B = D
    ? joinBlocks(
        [
          [K.csr, null],
          [null, null],
        ],
        sizes,
        sizes,
      )
    : K.csr;
  const plan = context.builder(balancedMatrix(A, B, controlCost)).plan(spec.outer, presbOf(spec));
  return { order: D ? ['y', 'q1', 'z', 'q2'] : ['y', 'z'], solve: (task) => plan.solve(task).outcomes[0] };
}
