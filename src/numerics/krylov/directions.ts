import { widthOf } from '../../data/scalar.js';
import { currentScope } from '../../runtime/arena.js';
import type { Operator } from '../operators/operator.js';

export interface Direction {
  readonly d: Float64Array;
  /** A d */
  readonly w: Float64Array;
  /** What a projection on this direction divides by: its squared length in the method's inner product. */
  weight: number;
}

/** The search directions that a truncated method holds, oldest first. Storage is taken when first needed, and reused. */
export class Directions {
  readonly held: Direction[] = [];
  private readonly spare: Direction[] = [];
  private readonly home = currentScope();
  private readonly length: number;

  constructor(A: Operator) {
    this.length = A.rows * widthOf(A.field);
  }

  /** Room for a new direction. `keep` adds it to those held. */
  next(): Direction {
    const { home, length, spare } = this;
    if (spare.length === 0) spare.push({ d: home.float64(length), w: home.float64(length), weight: 0 });
    return spare[0];
  }

  keep(): void {
    this.held.push(this.spare.shift()!);
  }

  /** Drops all but the newest `count`. */
  truncate(count: number): void {
    this.spare.push(...this.held.splice(0, Math.max(0, this.held.length - count)));
  }
}
