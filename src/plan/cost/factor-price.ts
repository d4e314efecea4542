// The price of solving by factors, found out no more exactly than the question needs.
import { entryCount } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { estimatedFactorSize } from '../../numerics/direct/estimate.js';
import { factorisationCost, suitsSingle } from '../../numerics/direct/factorise.js';
import { analysisWork, eliminationWork, sweepWork } from '../../numerics/direct/work.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { arenaUsage } from '../../runtime/arena.js';
import { asSetup } from '../../runtime/supervision.js';
import type { Alternative } from './leaving.js';
import { CERTAINTY } from './prices.js';

/** A flop costs at least this, so a price bounds the operations that an analysis need consider. */
const CHEAPEST_FLOP = 0.05;
/** The estimate can be this many times too high, as it is for unknowns on edges and faces. */
const MOST_DOUBT = 6;

export class FactorPrice implements Alternative {
  readonly name = 'a factorisation';
  /** What any factorisation of the matrix costs at least. */
  private readonly least: number;
  private readonly analysis: number;
  private estimate?: number;
  /** The price once the analysis is paid for; or what that is known to exceed. */
  private exact?: number;
  private exceeds = 0;

  /** @param solves How often the factors will be applied. */
  constructor(
    private readonly A: SparseMatrix,
    private readonly solves = 1,
    private readonly precision: 'auto' | 'double' = 'double',
  ) {
    const entries = entryCount(A.csr);
    // A chain or a full matrix is ordered at once.
    const isPlain = entries <= 3 * A.rows || 4 * entries > A.rows * A.cols;
    this.analysis = analysisWork(entries, A.rows) / (isPlain ? 4 : 1);
    this.least = this.analysis + this.numerical({ flops: 0, nonzeros: entries });
  }

  /** The work that is still to do, if that is below `work` and the factors fit in memory. */
  isBelow(work: number, spent = 0): number | undefined {
    if (this.exact === undefined) {
      if (work <= Math.max(this.least, this.exceeds)) return undefined;
      // The analysis of a small matrix costs too little to be worth an estimate.
      // Where it costs little beside what is at stake, or has been spent, the estimate gets the benefit of the doubt.
      const doubt = spent > 3 * this.analysis ? MOST_DOUBT : work > 3 * this.analysis ? 2 : 1;
      if (this.analysis > CERTAINTY && this.estimated() >= doubt * work) return undefined;
      const budget = { flops: (4 * work) / CHEAPEST_FLOP, bytes: arenaUsage().available };
      const cost = asSetup(() => factorisationCost(this.A, budget, { precision: this.precision }));
      if (cost) this.exact = this.numerical(cost);
      else this.exceeds = 4 * work;
    }
    return this.exact !== undefined && this.exact < work ? this.exact : undefined;
  }

  private estimated(): number {
    const { csr, hermitian, field } = this.A;
    if (this.estimate !== undefined) return this.estimate;
    const { flops, nonzeros } = asSetup(() => estimatedFactorSize(csr));
    const sides = hermitian || field === 'complex' ? 1 : 2;
    return (this.estimate =
      this.analysis +
      this.numerical({ flops: sides * widthOf(field) ** 2 * flops, nonzeros: sides * nonzeros }));
  }

  private numerical(size: { flops: number; nonzeros: number }): number {
    const { A, solves } = this;
    const single = this.precision === 'auto' && suitsSingle(size);
    const values = widthOf(A.field) * size.nonzeros;
    return (
      eliminationWork({ ...size, nonzeros: values }, entryCount(A.csr), A.rows, single) +
      solves * sweepWork(values, A.rows, 1)
    );
  }
}

/** Whether factors that are applied `solves` times are cheaper than an iteration of this price, or as good as free. */
export function factorsBeat(A: SparseMatrix, iteration: number, solves = 1): boolean {
  return new FactorPrice(A, solves).isBelow(iteration + CERTAINTY) !== undefined;
}
