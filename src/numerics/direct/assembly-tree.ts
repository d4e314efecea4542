// The fronts of a factorisation, numbered by depth, deepest first. The fronts of one level are independent, and
// what they pass on is used up by the next, so two buffers hold all updates.
import * as kernels from '../kernels/wrappers.generated.js';
import { int32, int32From, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { AssemblyTree } from '../kernels/front-table.js';
import { type ColumnStructure, inSlices } from './column-structure.js';
import { type Graph, inverseOf } from './graph.js';

export function assemblyTree(graph: Graph, columns: ColumnStructure): AssemblyTree {
  const n = graph.size;
  return scoped(() => {
    const [above, counts] = [columns.parent, columns.counts];
    const [head, pivots, frontOf] = [int32(n), int32(n), int32(n)];
    scoped(() => kernels.amalgamate(n, above, counts, head, pivots, int32(4 * n)));
    checkpoint();
    const starts = int32(n + 1);
    const levels = scoped(() => kernels.numberByLevel(n, above, head, frontOf, starts, int32(n)));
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
      parent,
      pivotStart,
      childStart,
      borderStart,
    );
    for (const sizes of [pivotStart, childStart, borderStart]) kernels.accumulate(fronts, sizes);

    const [order, frontAt, cursor] = [int32(n), int32(n), int32From(pivotStart)];
    kernels.listByFront(n, columns.order, head, frontOf, cursor, order, frontAt);
    const arrays = [graph, { order, place: inverseOf(order) }] as const;
    const borders = int32(borderStart[fronts]);
    const lastRow = int32(fronts).fill(-1);
    cursor.set(borderStart);
    inSlices(n, (from, to) =>
      kernels.listBorders(from, to, ...arrays, frontAt, parent, lastRow, cursor, borders),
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
