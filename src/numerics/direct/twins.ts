// The unknowns of one node have the same neighbours. Ordering one of each is several times quicker, and as good.
import { int32, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { RandomStream } from '../random.js';
import type { Graph } from './graph.js';

const LEAST_VERTICES = 2000;
const SAMPLES = 64;

const mixed = (v: number): number => Math.imul(v ^ (v >>> 13), 0x9e3779b1) >>> 7;

/** Of a vertex with its neighbours. Two that agree by chance cost a little fill, and nothing else. */
function hashOf({ starts, neighbours }: Graph, v: number): number {
  let hash = mixed(v);
  for (let k = starts[v]; k < starts[v + 1]; k++) hash = (hash + mixed(neighbours[k])) | 0;
  return hash;
}

function hasManyTwins(graph: Graph): boolean {
  const { size, starts, neighbours } = graph;
  const stream = new RandomStream();
  let twins = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const v = stream.index(size);
    const [degree, hash] = [starts[v + 1] - starts[v], hashOf(graph, v)];
    const isTwin = (u: number): boolean => starts[u + 1] - starts[u] === degree && hashOf(graph, u) === hash;
    if (degree < 1000 && neighbours.subarray(starts[v], starts[v + 1]).some(isTwin)) twins++;
  }
  return twins > 0.7 * SAMPLES;
}

export interface Quotient {
  graph: Graph;
  /** For each vertex of the whole graph, that of the quotient. */
  nodeOf: Int32Array;
}

/** In the current scope. Undefined if few vertices have twins. */
export function withoutTwins(whole: Graph): Quotient | undefined {
  const { size, starts, neighbours } = whole;
  if (size < LEAST_VERTICES || !hasManyTwins(whole)) return undefined;
  const [nodeOf, leaders] = [int32(size).fill(-1), int32(size)];
  let [count, room] = [0, 0];
  scoped(() => {
    const hashes = int32(size);
    for (let v = 0; v < size; v++) hashes[v] = hashOf(whole, v);
    checkpoint();
    for (let v = 0; v < size; v++) {
      if (nodeOf[v] >= 0) continue;
      for (let k = starts[v]; k < starts[v + 1]; k++)
        if (hashes[neighbours[k]] === hashes[v] && nodeOf[neighbours[k]] < 0) nodeOf[neighbours[k]] = count;
      room += starts[v + 1] - starts[v];
      leaders[(nodeOf[v] = count++)] = v;
    }
  });
  const graph = { size: count, edges: 0, starts: int32(count + 1), neighbours: int32(room) };
  for (let node = 0; node < count; node++) {
    for (let k = starts[leaders[node]]; k < starts[leaders[node] + 1]; k++)
      if (leaders[nodeOf[neighbours[k]]] === neighbours[k])
        graph.neighbours[graph.edges++] = nodeOf[neighbours[k]];
    graph.starts[node + 1] = graph.edges;
  }
  return { graph, nodeOf };
}

/** The vertices node by node, for nodes that have these places. */
export function expandedOrder(nodeOf: Int32Array, place: Int32Array, order: Int32Array): void {
  scoped(() => {
    const next = int32(place.length + 1);
    for (let v = 0; v < nodeOf.length; v++) next[place[nodeOf[v]] + 1]++;
    for (let k = 0; k < place.length; k++) next[k + 1] += next[k];
    for (let v = 0; v < nodeOf.length; v++) order[next[place[nodeOf[v]]]++] = v;
  });
}
