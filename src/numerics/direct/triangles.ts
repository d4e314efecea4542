import type { CsrMatrix } from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';
import { workspace } from '../../runtime/arena.js';
import { spend } from '../../runtime/work.js';
import type { EliminationKind } from '../dense/elimination.js';
import { conjugateInPlace } from '../dense/factor.js';
import { csrProduct } from '../sparse/csr.js';
import type { Elimination } from './multifrontal.js';
import { permuteScaled } from './side.js';
import { SweepSchedule } from './sweep-schedule.js';
import { sweepWork } from './work.js';

/** Solves with the unit triangles of L D U. With `adjoint`, L is U' and U is L'. Floats take one column at a time. */
export class Triangles {
  readonly hermitian: boolean;
  private readonly field: Field;
  private readonly size: number;
  private readonly schedule: SweepSchedule;
  private readonly block = workspace();

  constructor(
    private readonly elimination: Elimination,
    private readonly kind: EliminationKind,
  ) {
    const { fronts, pivots } = elimination;
    this.field = pivots.field;
    this.hermitian = kind !== 'general' && kind !== 'symmetric';
    this.size = pivots.count;
    this.schedule = new SweepSchedule(fronts);
  }

  /** X = L^-1 X, in pivot order. */
  solveLower(x: Float64Array, adjoint: boolean): void {
    const ofUpper = adjoint || this.kind !== 'general';
    const conjugated = adjoint || this.hermitian;
    const { singletons } = this.elimination;
    (adjoint ? singletons?.upper.adjoint() : singletons?.lower)?.solve(x, x, this.columnsOf(x));
    this.conjugating(conjugated, x, () =>
      this.schedule.forward(ofUpper, this.inFronts(x), this.columnsOf(x)),
    );
  }

  /** X = U^-1 middle L^-1 B, with the scalings and permutations. */
  solve(middle: CsrMatrix, b: Float64Array, x: Float64Array, adjoint: boolean): void {
    const y = this.block(b.length);
    spend(sweepWork(this.schedule.values * widthOf(this.field), this.size, this.columnsOf(x)));
    permuteScaled(this.field, adjoint ? this.elimination.cols : this.elimination.rows, 'inward', b, x);
    this.solveLower(x, adjoint);
    csrProduct(middle, x, y, this.columnsOf(x));
    this.finish(y, x, adjoint);
  }

  /** X = U^-1 Y, out of pivot order. Y is overwritten. */
  finish(y: Float64Array, x: Float64Array, adjoint: boolean): void {
    const { singletons } = this.elimination;
    const ofUpper = !adjoint || this.kind !== 'general';
    this.conjugating(adjoint && !this.hermitian, y, () =>
      this.schedule.backward(ofUpper, this.inFronts(y), this.columnsOf(y)),
    );
    (adjoint ? singletons?.lower.adjoint() : singletons?.upper)?.solve(y, y, this.columnsOf(y));
    permuteScaled(this.field, adjoint ? this.elimination.rows : this.elimination.cols, 'outward', y, x);
  }

  private columnsOf(x: Float64Array): number {
    return x.length / this.size / widthOf(this.field);
  }

  private conjugating(conjugated: boolean, x: Float64Array, sweep: () => void): void {
    if (conjugated) conjugateInPlace(this.field, x);
    sweep();
    if (conjugated) conjugateInPlace(this.field, x);
  }

  /** The rows after the singletons. */
  private inFronts(x: Float64Array): Float64Array {
    return x.subarray(((this.elimination.singletons?.count ?? 0) * x.length) / this.size);
  }
}
