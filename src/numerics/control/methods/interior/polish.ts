// Active-set steps from a point that is nearly optimal. They put entries exactly on their bounds, or at zero.
import { float64, float64From, scoped, uint8 } from '../../../../runtime/arena.js';
import { axpy } from '../../../kernels/vector.js';
import { clip } from '../../problems/linear-quadratic.js';
import { type BarrierSolver, FIXING, newPoint, type Program, smoothResidual } from './program.js';

export class Polish {
  readonly point: Float64Array;
  /** How many entries the last step fixed or freed. */
  changes = 0;
  private readonly fixed: Uint8Array;
  /** The side of zero on which a free entry lies. */
  private readonly sides: Float64Array;
  private readonly residual: Float64Array;

  /** The entries of `start` that lie on a bound, or on the kink of a sparsity cost, are fixed there at first. */
  constructor(
    private readonly program: Program,
    private readonly solver: BarrierSolver,
    start: Float64Array,
  ) {
    const { c, bounds, kinks } = program;
    const x = (this.point = float64From(start));
    [this.fixed, this.sides, this.residual] = [uint8(c.length), float64(c.length), newPoint(program)];
    for (let i = 0; i < c.length; i++) {
      x[i] = clip(x[i], bounds, i);
      this.fixed[i] = Number(
        x[i] === bounds.lower[i] || x[i] === bounds.upper[i] || (x[i] === 0 && !!kinks?.[i]),
      );
      this.sides[i] = Math.sign(x[i]);
    }
    smoothResidual(program, x, this.residual);
  }

  /** Solves for the free entries, and revises the sets. Returns the number of Krylov steps. */
  step(): number {
    const { program, point, fixed, sides, residual } = this;
    const { curvature, kinks } = program;
    const iterations = scoped(() => {
      const [D, step] = [float64(fixed.length), newPoint(program)];
      fixed.forEach((isFixed, i) => {
        D[i] = isFixed * FIXING * curvature[i];
        residual[i] = isFixed ? 0 : residual[i] - sides[i] * (kinks?.[i] ?? 0);
      });
      const count = this.solver.setUp({ D, hasFixed: true })(residual, step, this.solver).iterations;
      fixed.forEach((isFixed, i) => isFixed && (step[i] = 0));
      axpy(1, step, point);
      return count;
    });
    smoothResidual(program, point, residual);
    this.changes = fixed.reduce(
      (count, isFixed, i) => count + Number(isFixed ? this.release(i) : this.fix(i)),
      0,
    );
    smoothResidual(program, point, residual);
    return iterations;
  }

  private fix(i: number): boolean {
    const { bounds, kinks } = this.program;
    const x = this.point[i];
    this.point[i] = clip(kinks?.[i] && this.sides[i] * x < 0 ? 0 : x, bounds, i);
    this.fixed[i] = Number(this.point[i] !== x);
    return this.fixed[i] === 1;
  }

  /** Frees an entry if the objective falls as it moves off. */
  private release(i: number): boolean {
    const { bounds, kinks } = this.program;
    const [x, way] = [this.point[i], Math.sign(this.residual[i])];
    const side = Math.sign(x) || way;
    const hasRoom = way > 0 ? x < bounds.upper[i] : x > bounds.lower[i];
    if (!(hasRoom && way * (this.residual[i] - side * (kinks?.[i] ?? 0)) > 0)) return false;
    this.fixed[i] = 0;
    this.sides[i] = side;
    return true;
  }
}
