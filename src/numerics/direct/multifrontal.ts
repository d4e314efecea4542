// The numerical factorisation (Duff and Reid, "The multifrontal solution of unsymmetric sets of linear equations").
// The small fronts of a level go to one thread each, and a large one to the whole team, with the same arithmetic.
import type { CsrMatrix } from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';
import { currentScope, float64, int32, int32From, scoped, workspace } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { chunkSpace, teamSize } from '../../runtime/team.js';
import { eliminate, type Pivoting, pivotingArguments } from '../dense/elimination.js';
import { Pivots } from '../dense/pivots.js';
import {
  type AssemblyTree,
  type Demand,
  FrontTable,
  type Layout,
  predictDemand,
} from '../kernels/front-table.js';
import { type KernelRecord, kernelRecord } from '../kernels/records.js';
import { gatherRows } from '../kernels/vector.js';
import { adjointOf } from '../sparse/csr.js';
import type { TriangularFactor } from '../sparse/triangular.js';
import { inverseOf } from './graph.js';
import type { Scaling } from './scaling.js';
import { type Side, sideOf } from './side.js';
import * as kernels from '../kernels/wrappers.generated.js';

const LARGEST_SMALL_FRONT = 512;
/** Operations between two checkpoints, and those that are worth handing to another thread. */
const BATCH_WORK = 2e8;
const CHUNK_WORK = 2e5;
const ROW_GRAIN = 64;

export interface Elimination {
  readonly fronts: FrontTable;
  readonly pivots: Pivots;
  readonly rows: Side;
  readonly cols: Side;
  /** The leading pivots that no front holds, with their columns of L and rows of U. */
  readonly singletons?: { count: number; lower: TriangularFactor; upper: TriangularFactor };
}

export function layoutOf({
  kind,
  field,
  single = false,
}: Pick<Pivoting, 'kind' | 'field' | 'single'>): Layout {
  return { field, single, general: kind === 'general', delays: kind !== 'positive' && kind !== 'negative' };
}

/** The doubles that one thread works in, besides the largest front itself, which takes this many. */
export function workingDoubles(field: Field, largestFront: number): number {
  const size = Math.round(Math.sqrt(largestFront / widthOf(field)));
  const panels = size > LARGEST_SMALL_FRONT ? 2 * kernels.panelDoubles(field, size) : 0;
  return panels + kernels.frontSpace(field, Math.min(size, LARGEST_SMALL_FRONT));
}

/** A buffer that grows when it must, and is not cleared between uses. */
function growing(atLeast = 0): (doubles: number) => Float64Array {
  const space = workspace();
  let capacity = 0;
  return (doubles) => {
    if (doubles > capacity) capacity = Math.max(doubles, atLeast, Math.ceil(1.1 * capacity));
    return space(capacity);
  };
}

class Multifrontal {
  private readonly frontSpace: (doubles: number) => Float64Array;
  private readonly threadSpace = growing();
  private workSinceCheckpoint = 0;

  constructor(
    private readonly fronts: FrontTable,
    private readonly pivoting: Pivoting,
    private readonly job: KernelRecord,
    private readonly demand: Demand,
  ) {
    this.frontSpace = growing(demand.largestFront);
  }

  /** Returns false if a pivot was left over where none may be. */
  run({ levelStart }: AssemblyTree): boolean {
    const { fronts } = this;
    const { delays } = layoutOf(this.pivoting);
    const updateBuffers = this.demand.updates.map(growing);
    for (let level = 0; level + 1 < levelStart.length; level++) {
      const end = levelStart[level + 1];
      fronts.plan(levelStart[level], end, updateBuffers[level % 2]);
      for (let f = levelStart[level]; f < end;) f = this.factoriseSmall(f, end);
      for (let f = levelStart[level]; f < end; f++) {
        if (fronts.size(f) > LARGEST_SMALL_FRONT) this.factoriseLarge(f);
        const mayDelay = delays && fronts.size(f) > fronts.candidates(f);
        if (fronts.eliminated(f) < fronts.candidates(f) && !mayDelay) return false;
      }
    }
    return true;
  }

  /** Factorises a batch of the small fronts from `from` on, and returns where it ends. */
  private factoriseSmall(from: number, end: number): number {
    const { fronts, pivoting } = this;
    let [to, work, most] = [from, 0, 0];
    for (; to < end && work < BATCH_WORK * teamSize(); to++) {
      const size = fronts.size(to);
      if (size > LARGEST_SMALL_FRONT) continue;
      work += widthOf(pivoting.field) ** 2 * size * size * (fronts.candidates(to) + 16) + 2000;
      most = Math.max(most, size);
    }
    if (most === 0) return to;
    if ((this.workSinceCheckpoint += work) > BATCH_WORK / 8) {
      this.workSinceCheckpoint = 0;
      checkpoint();
    }
    const space = this.threadSpace(teamSize() * kernels.frontSpace(pivoting.field, most));
    const grain = Math.ceil(((to - from) * CHUNK_WORK) / work);
    kernels.factoriseFronts(
      { count: to - from, grain },
      from,
      this.job,
      pivoting.threshold,
      pivoting.noise,
      most,
      space,
      chunkSpace,
    );
    return to;
  }

  private factoriseLarge(f: number): void {
    const { fronts, pivoting, job } = this;
    const size = fronts.size(f);
    const width = widthOf(pivoting.field);
    const values = this.frontSpace(width * size * size);
    checkpoint();
    scoped(() => {
      const pivots = float64(2 * width * size);
      kernels.labelFront(job, f);
      kernels.assembleFront(
        { count: size, grain: ROW_GRAIN },
        job,
        f,
        values,
        int32(size * teamSize()),
        size,
        chunkSpace,
      );
      const [rowLabels, colLabels] = fronts.labels(f);
      const front = {
        size,
        candidates: fronts.candidates(f),
        values,
        rowLabels,
        colLabels,
        pivots,
      };
      fronts.setEliminated(f, eliminate(pivoting, front));
      kernels.storeFront({ count: size, grain: ROW_GRAIN }, job, f, values, pivots);
    });
  }
}

/** Factorises the scaled matrix. Undefined if it is not definite as the pivoting supposes, or if it overflows. */
export function multifrontal(
  A: CsrMatrix,
  tree: AssemblyTree,
  scaling: Scaling,
  pivoting: Pivoting,
): Elimination | undefined {
  const { rows: n, field } = A;
  const layout = layoutOf(pivoting);
  const demand = predictDemand(tree, layout);
  const fronts = new FrontTable(tree, layout, demand.kept);
  const d = float64(2 * widthOf(field) * n);
  const home = currentScope();
  return scoped(() => {
    const columnOf = inverseOf(scaling.rowOf);
    const orders = [
      int32From(tree.order),
      int32From(layout.general ? tree.order.map((row) => columnOf[row]) : tree.order),
    ];
    const scales = [scaling.rows, scaling.cols];
    const lines = [A, layout.general ? adjointOf(A, false) : A].flatMap(({ indptr, indices, data }, side) => [
      indptr,
      indices,
      data,
      orders[side],
      inverseOf(orders[side]),
      scales[side],
    ]);
    const lists = [tree.pivotStart, tree.childStart, tree.borderStart, tree.borders].map((list) =>
      int32From(list),
    );
    const labelledPivots = float64(d.length);
    const [kind] = pivotingArguments(pivoting);
    const job = kernelRecord([
      kind,
      widthOf(field) - 1,
      fronts.records,
      ...lists,
      labelledPivots,
      ...lines,
      Number(layout.single),
    ]);
    if (!new Multifrontal(fronts, pivoting, job, demand).run(tree)) return undefined;

    const sequence = int32(n);
    const sides = (layout.general ? orders : [orders[0]]).map((order, side) => {
      kernels.settleLabels(n, fronts.count, fronts.records, side, sequence, int32(n));
      if (side === 0) gatherRows(sequence, labelledPivots, d);
      for (let k = 0; k < n; k++) sequence[k] = order[sequence[k]];
      return home.run(() => sideOf(sequence, scales[side]));
    });
    return {
      fronts,
      pivots: new Pivots(field, pivoting.kind !== 'symmetric', d),
      rows: sides[0],
      cols: sides.at(-1)!,
    };
  });
}
