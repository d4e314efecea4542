// Groups the columns of a factor into fronts (Ashcraft and Grimes, "The influence of relaxed supernode partitions
// on the multifrontal method"), and numbers them by depth, deepest first. The fronts of one level are independent,
// and what they pass on is used up by the next, so two buffers hold all updates.
import { int32, int32From, ptr, scoped } from '../kernels/arena.js';
import { kernels } from '../kernels/runtime.js';
import { checkpoint } from '../monitor/supervision.js';
import { type ColumnStructure, inSlices } from './column-structure.js';
import { type Graph, graphArguments, inverseOf } from './graph.js';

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

/** The share of stored zeros that a front with so many pivots may have: small fronts cost more than their entries. */
function toleratedZeros(pivots: number): number {
  return pivots <= 4 ? 0.6 : pivots <= 16 ? 0.3 : pivots <= 48 ? 0.1 : 0.03;
}

/** Merges columns into their parents. Returns for each column the last one of its front, and that one's pivot count. */
function amalgamate({ parent, counts }: ColumnStructure): { head: Int32Array; pivots: Int32Array } {
  const n = parent.length;
  const head = int32(n);
  const pivots = int32(n).fill(1);
  const entries = Float64Array.from(counts);
  const merge = (child: number): void => {
    const above = parent[child];
    const joined = pivots[child] + pivots[above];
    const stored = joined * (counts[above] - 1) + (joined * (joined + 1)) / 2;
    const filled = entries[child] + entries[above];
    const addsZeros = counts[child] < counts[above] + pivots[above];
    if (addsZeros && stored - filled > toleratedZeros(joined) * stored) return;
    head[child] = above;
    pivots[above] = joined;
    entries[above] = filled;
  };
  // A parent takes its widest child first, which adds the fewest zeros.
  const firstChild = int32(n).fill(-1);
  const sibling = int32(n);
  for (let j = 0; j < n; j++) {
    head[j] = j;
    for (let child = firstChild[j]; child >= 0; child = sibling[child]) merge(child);
    if (parent[j] < 0) continue;
    const widest = firstChild[parent[j]];
    if (widest < 0 || counts[j] >= counts[widest]) {
      sibling[j] = widest;
      firstChild[parent[j]] = j;
    } else {
      sibling[j] = sibling[widest];
      sibling[widest] = j;
    }
  }
  for (let j = n - 1; j >= 0; j--) head[j] = head[head[j]];
  return { head, pivots };
}

/** Numbers the fronts, by their last columns. Within a level they keep their postorder, so siblings are adjacent. */
function numberByLevel(
  parent: Int32Array,
  head: Int32Array,
): { frontOf: Int32Array; levelStart: Int32Array } {
  const n = parent.length;
  const depth = int32(n);
  const widths: number[] = [];
  for (let j = n - 1; j >= 0; j--) {
    if (head[j] !== j) continue;
    depth[j] = parent[j] < 0 ? 0 : depth[head[parent[j]]] + 1;
    widths[depth[j]] = (widths[depth[j]] ?? 0) + 1;
  }
  const levelStart = new Int32Array(widths.length + 1);
  widths.reverse().forEach((width, level) => (levelStart[level + 1] = levelStart[level] + width));
  const cursor = levelStart.slice();
  const frontOf = int32(n);
  for (let j = 0; j < n; j++) if (head[j] === j) frontOf[j] = cursor[widths.length - 1 - depth[j]]++;
  return { frontOf, levelStart };
}

export function assemblyTree(graph: Graph, columns: ColumnStructure): AssemblyTree {
  const n = graph.size;
  return scoped(() => {
    const { head, pivots } = amalgamate(columns);
    checkpoint();
    const { frontOf, levelStart } = numberByLevel(columns.parent, head);
    const fronts = levelStart.at(-1)!;
    const [pivotStart, childStart, borderStart] = [0, 1, 2].map(() => int32(fronts + 1));
    const parent = int32(fronts).fill(-1);
    for (let j = 0; j < n; j++) {
      if (head[j] !== j) continue;
      const f = frontOf[j];
      pivotStart[f + 1] = pivots[j];
      borderStart[f + 1] = columns.counts[j] - 1;
      if (columns.parent[j] >= 0) childStart[(parent[f] = frontOf[head[columns.parent[j]]]) + 1]++;
    }
    for (const starts of [pivotStart, childStart, borderStart]) kernels.accumulate(fronts, ptr(starts));

    const order = int32(n);
    const frontAt = int32(n);
    const cursor = int32From(pivotStart);
    for (let j = 0; j < n; j++) {
      const f = frontOf[head[j]];
      frontAt[cursor[f]] = f;
      order[cursor[f]++] = columns.order[j];
    }
    const arrays = graphArguments(graph, { order, place: inverseOf(order) });
    const borders = int32(borderStart[fronts]);
    const lastRow = int32(fronts).fill(-1);
    cursor.set(borderStart);
    inSlices(n, (from, to) =>
      kernels.listBorders(
        from,
        to,
        ...arrays,
        ptr(frontAt),
        ptr(parent),
        ptr(lastRow),
        ptr(cursor),
        ptr(borders),
      ),
    );
    return {
      order: order.slice(),
      levelStart,
      pivotStart: pivotStart.slice(),
      childStart: childStart.slice(),
      borderStart: borderStart.slice(),
      borders: borders.slice(),
    };
  });
}
