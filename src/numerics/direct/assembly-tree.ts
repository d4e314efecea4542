// The fronts of a factorisation, numbered by depth, deepest first. The fronts of one level are independent, and
// what they pass on is used up by the next, so two buffers hold all updates.
import { int32, int32From, ptr, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { kernels } from '../../runtime/wasm.js';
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

export function assemblyTree(graph: Graph, columns: ColumnStructure): AssemblyTree {
  const n = graph.size;
  return scoped(() => {
    const [above, counts] = [ptr(columns.parent), ptr(columns.counts)];
    const [head, pivots, frontOf] = [int32(n), int32(n), int32(n)].map(ptr);
    scoped(() => kernels.amalgamate(n, above, counts, head, pivots, ptr(int32(4 * n))));
    checkpoint();
    const starts = int32(n + 1);
    const levels = scoped(() => kernels.numberByLevel(n, above, head, frontOf, ptr(starts), ptr(int32(n))));
    const levelStart = starts.slice(0, levels + 1);
    const fronts = levelStart[levels];
    const [pivotStart, childStart, borderStart] = [0, 1, 2].map(() => int32(fronts + 1));
    const parent = int32(fronts);
    kernels.countFrontParts(
      n,
      above,
      counts,
      head,
      pivots,
      frontOf,
      ptr(parent),
      ptr(pivotStart),
      ptr(childStart),
      ptr(borderStart),
    );
    for (const sizes of [pivotStart, childStart, borderStart]) kernels.accumulate(fronts, ptr(sizes));

    const [order, frontAt, cursor] = [int32(n), int32(n), int32From(pivotStart)];
    kernels.listByFront(n, ptr(columns.order), head, frontOf, ptr(cursor), ptr(order), ptr(frontAt));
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
