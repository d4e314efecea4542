// The sizes and addresses of the fronts, which are settled level by level as the children's left-over pivots show.
import { type Field, widthOf } from '../../data/scalar.js';
import { currentScope, int32, ptr } from '../../runtime/arena.js';

const [SIZE, CANDIDATES, ELIMINATED, LABELS, FACTOR, UPDATE, FIELDS] = [0, 1, 2, 3, 4, 5, 6];

/** In ordinary memory. Each `start` array has a last entry for the end. */
export interface AssemblyTree {
  /** The vertices, front by front. Borders name them by their places here. */
  readonly order: Int32Array;
  readonly levelStart: Int32Array;
  readonly pivotStart: Int32Array;
  readonly childStart: Int32Array;
  readonly borderStart: Int32Array;
  /** The later rows that each front touches, ascending. */
  readonly borders: Int32Array;
}

export interface Layout {
  readonly field: Field;
  /** Without symmetry, so that both triangles are stored. */
  readonly general: boolean;
  /** Whether a front may leave pivots to its parent. */
  readonly delays: boolean;
  /** Whether factors and updates are kept as floats. */
  readonly single: boolean;
}

const doublesFor = ({ field, single }: Layout, values: number): number =>
  Math.ceil((widthOf(field) * values) / (single ? 2 : 1));

/** The doubles that a front's labels and its share of the factors take. */
function keptDoubles(layout: Layout, size: number, pivots: number): number {
  const sides = layout.general ? 2 : 1;
  return Math.ceil((sides * size) / 2) + doublesFor(layout, pivots * (pivots + sides * (size - pivots)));
}

function updateDoubles(layout: Layout, size: number, pivots: number): number {
  const order = layout.delays && size > pivots ? size : size - pivots;
  return doublesFor(layout, layout.general ? order * order : (order * (order + 1)) / 2);
}

/** In doubles, if no pivot is left over. */
export interface Demand {
  kept: number;
  /** For the even levels, and for the odd ones. */
  updates: [number, number];
  largestFront: number;
}

export function predictDemand(tree: AssemblyTree, layout: Layout): Demand {
  const { levelStart, pivotStart, borderStart } = tree;
  const demand: Demand = { kept: 0, updates: [0, 0], largestFront: 0 };
  for (let level = 0; level + 1 < levelStart.length; level++) {
    let updates = 0;
    for (let f = levelStart[level]; f < levelStart[level + 1]; f++) {
      const pivots = pivotStart[f + 1] - pivotStart[f];
      const size = pivots + borderStart[f + 1] - borderStart[f];
      demand.kept += keptDoubles(layout, size, pivots);
      demand.largestFront = Math.max(demand.largestFront, widthOf(layout.field) * size * size);
      updates += updateDoubles(layout, size, pivots);
    }
    demand.updates[level % 2] = Math.max(demand.updates[level % 2], updates);
  }
  return demand;
}

export class FrontTable {
  readonly count: number;
  readonly records: Int32Array;
  private readonly home = currentScope();
  /** The part of the factors' storage that is not given out yet. */
  private free = { address: 0, doubles: 0 };

  constructor(
    readonly tree: AssemblyTree,
    readonly layout: Layout,
    private readonly predicted: number,
  ) {
    this.count = tree.pivotStart.length - 1;
    this.records = int32(FIELDS * this.count);
  }

  size(f: number): number {
    return this.records[FIELDS * f + SIZE];
  }

  candidates(f: number): number {
    return this.records[FIELDS * f + CANDIDATES];
  }

  eliminated(f: number): number {
    return this.records[FIELDS * f + ELIMINATED];
  }

  /** The front's rows, and its columns if it has no symmetry. */
  labels(f: number): [rows: Int32Array, cols: Int32Array] {
    const size = this.size(f);
    const labels = new Int32Array(
      this.records.buffer,
      this.records[FIELDS * f + LABELS] >>> 0,
      (this.layout.general ? 2 : 1) * size,
    );
    return [labels.subarray(0, size), labels.subarray(-size)];
  }

  setEliminated(f: number, count: number): void {
    this.records[FIELDS * f + ELIMINATED] = count;
  }

  /** Sizes the fronts from..to and finds them room. `updateBuffer` returns a buffer of the given length in doubles. */
  plan(from: number, to: number, updateBuffer: (doubles: number) => Float64Array): void {
    const { records, layout } = this;
    const { pivotStart, childStart, borderStart } = this.tree;
    let updates = 0;
    for (let f = from, at = FIELDS * from; f < to; f++, at += FIELDS) {
      let candidates = pivotStart[f + 1] - pivotStart[f];
      for (let c = childStart[f]; c < childStart[f + 1]; c++)
        candidates += this.candidates(c) - this.eliminated(c);
      const size = candidates + borderStart[f + 1] - borderStart[f];
      const address = this.take(keptDoubles(layout, size, candidates));
      records[at + SIZE] = size;
      records[at + CANDIDATES] = candidates;
      records[at + LABELS] = address;
      records[at + FACTOR] = address + 8 * keptDoubles(layout, size, 0);
      records[at + UPDATE] = 8 * updates;
      updates += updateDoubles(layout, size, candidates);
    }
    const base = ptr(updateBuffer(updates));
    for (let f = from; f < to; f++) records[FIELDS * f + UPDATE] += base;
  }

  private take(doubles: number): number {
    if (doubles > this.free.doubles) {
      const chunk = Math.max(
        doubles,
        this.free.address === 0 ? this.predicted : Math.ceil(this.predicted / 8),
      );
      this.free = { address: ptr(this.home.unclearedBytes(8 * chunk)), doubles: chunk };
    }
    this.free.doubles -= doubles;
    return (this.free.address += 8 * doubles) - 8 * doubles;
  }
}
