import type { CsrMatrix } from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';
import { workspace } from '../../runtime/arena.js';
import { spend } from '../../runtime/work.js';
import type { EliminationKind } from '../dense/elimination.js';
import { conjugateInPlace } from '../dense/factor.js';
import { csrProduct } from '../sparse/csr.js';
import type { Elimination } from './multifrontal.js';
import { permuteScaled } from './side.js';
import { sweepWork } from './work.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** Solves with the unit triangles of L D U. With `adjoint`, L is U' and U is L'. */
export class Triangles {
  readonly hermitian: boolean;
  private readonly field: Field;
  private readonly size: number;
  /** Such factors take one column at a time. */
  private readonly single: boolean;
  private readonly values: number = 0;
  private readonly largestFront: number = 0;
  private readonly work = workspace();
  private readonly block = workspace();

  constructor(
    private readonly elimination: Elimination,
    private readonly kind: EliminationKind,
  ) {
    const { fronts, pivots } = elimination;
    this.field = pivots.field;
    this.hermitian = kind !== 'general' && kind !== 'symmetric';
    this.size = pivots.count;
    this.single = fronts.layout.single;
    for (let f = 0; f < fronts.count; f++) this.values += fronts.eliminated(f) * fronts.size(f);
    for (let f = 0; f < fronts.count; f++) this.largestFront = Math.max(this.largestFront, fronts.size(f));
  }

  /** X = L^-1 X, in pivot order. */
  solveLower(x: Float64Array, adjoint: boolean): void {
    const ofUpper = adjoint || this.kind !== 'general';
    const conjugated = adjoint || this.hermitian;
    const { singletons } = this.elimination;
    (adjoint ? singletons?.upper.adjoint() : singletons?.lower)?.solve(x, x, this.columnsOf(x));
    this.conjugating(conjugated, x, () => {
      const [fronts, table, field, general, , own, columns, work] = this.sweepArguments(ofUpper, x);
      if (this.single) kernels.sweepFloatsForward(fronts, table, field, general, ofUpper, own, work);
      else kernels.sweepForward(fronts, table, field, general, ofUpper, own, columns, work);
    });
  }

  /** X = U^-1 middle L^-1 B, with the scalings and permutations. */
  solve(middle: CsrMatrix, b: Float64Array, x: Float64Array, adjoint: boolean): void {
    const y = this.block(b.length);
    spend(sweepWork(this.values * widthOf(this.field), this.size, this.columnsOf(x)));
    permuteScaled(this.field, adjoint ? this.elimination.cols : this.elimination.rows, 'inward', b, x);
    this.solveLower(x, adjoint);
    csrProduct(middle, x, y, this.columnsOf(x));
    this.finish(y, x, adjoint);
  }

  /** X = U^-1 Y, out of pivot order. Y is overwritten. */
  finish(y: Float64Array, x: Float64Array, adjoint: boolean): void {
    const { singletons } = this.elimination;
    const ofUpper = !adjoint || this.kind !== 'general';
    this.conjugating(adjoint && !this.hermitian, y, () => {
      const [fronts, table, field, general, , own, columns, work] = this.sweepArguments(ofUpper, y);
      const rows = this.size - (singletons?.count ?? 0);
      if (this.single) kernels.sweepFloatsBackward(fronts, table, field, general, ofUpper, own, work, rows);
      else kernels.sweepBackward(fronts, table, field, general, ofUpper, own, columns, work, rows);
    });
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

  private sweepArguments(ofUpper: boolean, x: Float64Array): Parameters<typeof kernels.sweepForward> {
    const { fronts, pivots, singletons } = this.elimination;
    const skipped = ((singletons?.count ?? 0) * x.length) / this.size;
    const work = this.work((this.largestFront * x.length) / this.size);
    return [
      fronts.count,
      fronts.records,
      pivots.field,
      this.kind === 'general',
      ofUpper,
      x.subarray(skipped),
      this.columnsOf(x),
      work,
    ];
  }
}
