// Orderings that keep the factors sparse. Both put dense rows last, where they cost nothing to order.
import { int32, scoped, workspace } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { teamSize } from '../../runtime/team.js';
import { writeRecord } from '../kernels/records.js';
import { denseDegree, type Graph, inverseOf, type Permutation } from './graph.js';
import type { Ordering } from './options.js';
import { expandedOrder, type Quotient } from './twins.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** List entries that minimum degree visits between two checkpoints. */
const SLICE = 2 ** 19;
/** The doubles of work space that a batch of dissection tasks fills, once every thread has one. */
const BATCH_SPACE = 2 ** 21;
const TASK_FIELDS = 8;

type Range = [from: number, to: number];

function isDense({ size, starts }: Graph, vertex: number): boolean {
  return starts[vertex + 1] - starts[vertex] > denseDegree(size);
}

/** The natural order with the dense rows moved to the end, and the number of the others. */
function denseRowsLast(graph: Graph): [Permutation, number] {
  const order = int32(graph.size);
  let sparse = 0;
  for (let v = 0, end = graph.size; v < graph.size; v++) order[isDense(graph, v) ? --end : sparse++] = v;
  return [{ order, place: inverseOf(order) }, sparse];
}

/** Reorders the first `count` vertices, but not their places. Returns false as soon as they cost more than `flops`. */
function minimumDegree(graph: Graph, permutation: Permutation, count: number, flops = Infinity): boolean {
  return scoped(() => {
    const edges = kernels.degreeSum(graph.starts, permutation.order, 0, count);
    const space = int32(Math.ceil(kernels.minimumDegreeSpace(count, edges, false)));
    checkpoint();
    kernels.beginMinimumDegree(graph, permutation, 0, count, edges, false, space);
    while (!kernels.continueMinimumDegree(SLICE) && kernels.minimumDegreeFlops() <= flops) checkpoint();
    return kernels.minimumDegreeFlops() <= flops;
  });
}

/** George, "Nested dissection of a regular finite element mesh", with multilevel separators. */
function nestedDissection(graph: Graph, permutation: Permutation, count: number): void {
  const space = workspace();
  const pending: Range[] = [[0, count]];
  while (pending.length > 0) {
    const batch: { range: Range; start: number; end: number }[] = [];
    let doubles = 0;
    while (pending.length > 0 && (doubles < BATCH_SPACE || batch.length < teamSize())) {
      const range = pending.pop()!;
      const start = doubles;
      doubles += Math.ceil(kernels.dissectionSpace(graph.starts, permutation.order, ...range) / 2);
      batch.push({ range, start, end: doubles });
    }
    const work = space(doubles);
    scoped(() => {
      const tasks = int32(TASK_FIELDS * batch.length);
      batch.forEach(({ range, start, end }, t) =>
        writeRecord(tasks, TASK_FIELDS * t, [...range, work.subarray(start), work.subarray(end)]),
      );
      do checkpoint();
      while (kernels.advanceDissection({ count: batch.length, grain: 1 }, tasks, graph, permutation) > 0);
      batch.forEach(({ range: [from] }, t) => {
        const [first, second] = tasks.subarray(TASK_FIELDS * t + 4);
        if (first > 1) pending.push([from, from + first]);
        if (second > 1) pending.push([from + first, from + first + second]);
      });
    });
  }
}

export function orderGraph(graph: Graph, ordering: Ordering, quotient?: Quotient): Permutation {
  if (quotient && ordering !== 'natural') {
    const order = int32(graph.size);
    scoped(() => expandedOrder(quotient.nodeOf, orderGraph(quotient.graph, ordering).place, order));
    return { order, place: inverseOf(order) };
  }
  const [permutation, sparse] = denseRowsLast(graph);
  if (ordering === 'minimum-degree') minimumDegree(graph, permutation, sparse);
  else if (ordering === 'nested-dissection') scoped(() => nestedDissection(graph, permutation, sparse));
  else permutation.order.sort();
  inverseOf(permutation.order, permutation.place);
  return permutation;
}

/** Smaller graphs are ordered whole in no time. */
const SMALLEST_SAMPLE = 4000;

/** Whether a connected sample, of a 64th or an eighth of the graph, already takes more than `flops` to factorise. */
export function sampleExceeds(graph: Graph, flops: number): boolean {
  return [64, 8].some((share) =>
    scoped(() => {
      const count = Math.floor(graph.size / share);
      if (count < SMALLEST_SAMPLE || count ** 3 / 3 <= flops) return false;
      const label = int32(graph.size);
      let sparse = 0;
      for (let v = 0; v < graph.size; v++) sparse -= label[v] = isDense(graph, v) ? 0 : -1;
      const order = int32(graph.size);
      kernels.breadthFirstOrder(graph.size, graph, label, order);
      const sample = order.subarray(0, Math.min(count, sparse));
      return !minimumDegree(graph, { order, place: inverseOf(sample, label.fill(-1)) }, sample.length, flops);
    }),
  );
}
