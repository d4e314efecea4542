// Approximate minimum degree on a quotient graph (Amestoy, Davis and Duff, "An approximate minimum degree ordering
// algorithm"). It reorders a range of `order`. Neighbours outside the range may form a halo, which counts in the
// degrees but is never eliminated (Pellegrini, Roman and Amestoy, "Hybridizing nested dissection and halo
// approximate minimum degree for efficient sparse matrix ordering").
import { Ints } from '../arrays.inline';
import { add, after, fill, get, set } from './integers.inline';

// The ordering at work on this thread. A node is a variable until it is eliminated, and then an element.
let nodes = 0;
let inner = 0;
let eliminated = 0;
let lowestDegree = 0;
let largestElement = 0;
let stamp = 0;
let used = 0;
let capacity = 0;
let flops: f64 = 0;
let output: usize = 0;
let vertexOf: usize = 0;
/** A variable lists its elements and then its variables; an element lists its variables. */
let lists: usize = 0;
let first: usize = 0;
let length: usize = 0;
let elementCount: usize = 0;
/** The vertices that a variable stands for: negated while it is in the new element, 0 once it is gone. */
let weight: usize = 0;
let degree: usize = 0;
/** 0 for an absorbed element. From `stamp` up, it tells how much of an element lies outside the new one. */
let mark: usize = 0;
let degreeHead: usize = 0;
let hashHead: usize = 0;
/** Links of the degree lists. A variable in the new element keeps its hash chain and its hash here. */
let next: usize = 0;
let previous: usize = 0;
/** The ring of vertices merged into one variable. */
let ring: usize = 0;

const NODE_ARRAYS = 12;

/** The i32 of work space for a range with this sum of degrees. */
export function minimumDegreeSpace(count: i32, edges: i32, halo: bool): f64 {
  const most = <f64>count + (halo ? <f64>edges : 0) + 1;
  return (NODE_ARRAYS + 2) * most + (halo ? 2.5 : 1.25) * <f64>edges;
}

// @inline
function enlist(i: i32, d: i32): void {
  set(degree, i, d);
  if (i >= inner) return;
  const head = get(degreeHead, d);
  set(next, i, head);
  set(previous, i, -1);
  if (head >= 0) set(previous, head, i);
  set(degreeHead, d, i);
  lowestDegree = min<i32>(lowestDegree, d);
}

// @inline
function delist(i: i32): void {
  if (i >= inner) return;
  const before = get(previous, i);
  const behind = get(next, i);
  if (behind >= 0) set(previous, behind, before);
  if (before >= 0) set(next, before, behind);
  else set(degreeHead, get(degree, i), behind);
}

/** The node of a vertex outside the range, found through a hash table of `buckets` chains. */
function haloNode(vertex: i32, buckets: i32): i32 {
  const bucket = vertex % buckets;
  let node = get(hashHead, bucket);
  while (node >= 0 && get(vertexOf, node) !== vertex) node = get(next, node);
  if (node < 0) {
    node = nodes++;
    set(vertexOf, node, vertex);
    set(length, node, 0);
    set(next, node, get(hashHead, bucket));
    set(hashHead, bucket, node);
  }
  add(length, node, 1);
  return node;
}

function listHaloEdges(): void {
  for (let h = inner; h < nodes; h++) {
    set(first, h, used);
    used += get(length, h);
    set(length, h, 0);
  }
  for (let i = 0; i < inner; i++) {
    for (let k = get(first, i), end = k + get(length, i); k < end; k++) {
      const h = get(lists, k);
      if (h >= inner) set(lists, get(first, h) + add(length, h, 1), i);
    }
  }
}

function layOut(space: usize, most: i32): void {
  vertexOf = space;
  first = after(vertexOf, most);
  length = after(first, most);
  elementCount = after(length, most);
  weight = after(elementCount, most);
  degree = after(weight, most);
  mark = after(degree, most);
  degreeHead = after(mark, most);
  hashHead = after(degreeHead, most);
  next = after(hashHead, most);
  previous = after(next, most);
  ring = after(previous, most);
  lists = after(ring, most);
}

/** `place` is the inverse of `order`, and is left as it is. */
export function beginMinimumDegree(
  starts: Ints,
  neighbours: Ints,
  order: Ints,
  place: Ints,
  from: i32,
  to: i32,
  edges: i32,
  halo: bool,
  space: Ints,
): void {
  nodes = inner = to - from;
  layOut(space, inner + (halo ? edges : 0) + 1);
  fill(hashHead, inner, -1);
  used = 0;
  for (let i = 0; i < inner; i++) {
    const v = get(order, from + i);
    set(vertexOf, i, v);
    set(first, i, used);
    for (let k = get(starts, v), end = get(starts, v + 1); k < end; k++) {
      const j = get(place, get(neighbours, k)) - from;
      if (j >= 0 && j < inner) set(lists, used++, j);
      else if (halo) set(lists, used++, haloNode(get(neighbours, k), inner));
    }
    set(length, i, used - get(first, i));
  }
  if (halo) listHaloEdges();
  capacity = used + used / 4 + 2 * nodes;
  output = after(order, from);
  eliminated = lowestDegree = largestElement = 0;
  flops = 0;
  stamp = 2;
  fill(elementCount, nodes, 0);
  fill(weight, nodes, 1);
  fill(mark, nodes, 1);
  fill(degreeHead, nodes + 1, -1);
  fill(hashHead, nodes, -1);
  for (let i = 0; i < nodes; i++) {
    set(ring, i, i);
    enlist(i, get(length, i));
  }
}

/** Closes the gaps between the lists. Each is found by a tag put in place of its first entry. */
function compact(): void {
  for (let i = 0; i < nodes; i++) {
    if (get(length, i) === 0) continue;
    const k = get(first, i);
    set(first, i, get(lists, k));
    set(lists, k, ~i);
  }
  let kept = 0;
  for (let k = 0; k < used; k++) {
    const i = ~get(lists, k);
    if (i < 0) continue;
    set(lists, k, get(first, i));
    set(first, i, kept);
    for (let j = 0; j < get(length, i); j++) set(lists, kept++, get(lists, k + j));
    k += get(length, i) - 1;
  }
  used = kept;
}

function emit(i: i32): void {
  let member = i;
  do {
    set(output, eliminated++, get(vertexOf, member));
    member = get(ring, member);
  } while (member !== i);
  set(weight, i, 0);
}

// @inline
function absorb(e: i32): void {
  set(mark, e, 0);
  set(length, e, 0);
}

/** Appends the variables at from..to that are new to the element being built, and returns their weight. */
function collect(from: i32, to: i32): i32 {
  let total = 0;
  for (let k = from; k < to; k++) {
    const i = get(lists, k);
    const w = get(weight, i);
    if (w <= 0) continue;
    total += w;
    set(weight, i, -w);
    set(lists, used++, i);
    delist(i);
  }
  return total;
}

/** Turns variable p into an element that absorbs those next to it. Returns its weight. */
function formElement(p: i32): i32 {
  if (used + get(degree, p) > capacity) compact();
  const start = used;
  const variables = get(first, p) + get(elementCount, p);
  let total = 0;
  for (let k = get(first, p); k < variables; k++) {
    const e = get(lists, k);
    total += collect(get(first, e), get(first, e) + get(length, e));
    absorb(e);
  }
  total += collect(variables, get(first, p) + get(length, p));
  set(first, p, start);
  set(length, p, used - start);
  return total;
}

function measureElements(i: i32): void {
  const w = -get(weight, i);
  for (let k = get(first, i), end = k + get(elementCount, i); k < end; k++) {
    const e = get(lists, k);
    const m = get(mark, e);
    if (m !== 0) set(mark, e, (m >= stamp ? m : get(degree, e) + stamp) - w);
  }
}

/** Prunes the list of i, adds p to it and hashes it. Returns the weight eliminated with p, if i has nothing else. */
function updateVariable(i: i32, p: i32): i32 {
  const start = get(first, i);
  const variables = start + get(elementCount, i);
  let kept = start;
  let outside = 0;
  let hash: u32 = 0;
  for (let k = start; k < variables; k++) {
    const e = get(lists, k);
    const beyond = get(mark, e) - stamp;
    if (beyond === 0) absorb(e);
    if (beyond <= 0) continue;
    outside = min<i32>(nodes, outside + beyond);
    hash += e;
    set(lists, kept++, e);
  }
  const elementsEnd = kept;
  for (let k = variables, end = start + get(length, i); k < end; k++) {
    const j = get(lists, k);
    if (get(weight, j) <= 0) continue;
    outside += get(weight, j);
    hash += j;
    set(lists, kept++, j);
  }
  if (outside === 0 && i < inner) {
    const w = -get(weight, i);
    emit(i);
    set(length, i, 0);
    return w;
  }
  set(degree, i, min<i32>(get(degree, i), outside));
  // The list has lost p, or an element that p absorbed, so there is room.
  set(lists, kept, get(lists, elementsEnd));
  set(lists, elementsEnd, get(lists, start));
  set(lists, start, p);
  set(elementCount, i, elementsEnd - start + 1);
  set(length, i, kept - start + 1);
  if (i < inner) {
    const bucket = <i32>(hash % <u32>nodes);
    set(previous, i, bucket);
    set(next, i, get(hashHead, bucket));
    set(hashHead, bucket, i);
  }
  return 0;
}

/** Whether j has the list of i, whose entries bear the stamp. */
// @inline
function isTwin(i: i32, j: i32): bool {
  if (get(length, j) !== get(length, i) || get(elementCount, j) !== get(elementCount, i)) return false;
  for (let k = get(first, j) + 1, end = get(first, j) + get(length, j); k < end; k++)
    if (get(mark, get(lists, k)) !== stamp) return false;
  return true;
}

function mergeTwins(bucket: i32): void {
  for (let i = get(hashHead, bucket); i >= 0 && get(next, i) >= 0; i = get(next, i), stamp++) {
    for (let k = get(first, i) + 1, end = get(first, i) + get(length, i); k < end; k++)
      set(mark, get(lists, k), stamp);
    for (let before = i, j = get(next, i); j >= 0; j = get(next, j)) {
      if (!isTwin(i, j)) {
        before = j;
        continue;
      }
      add(weight, i, get(weight, j));
      set(weight, j, 0);
      set(length, j, 0);
      const follower = get(ring, i);
      set(ring, i, get(ring, j));
      set(ring, j, follower);
      set(next, before, get(next, j));
    }
  }
  set(hashHead, bucket, -1);
}

/** Returns the work done. */
function eliminateVariable(p: i32): i32 {
  const before = eliminated;
  delist(p);
  emit(p);
  let size = formElement(p);
  const start = get(first, p);
  const end = used;
  let work = 1;
  for (let k = start; k < end; k++) measureElements(get(lists, k));
  for (let k = start; k < end; k++) {
    work += get(length, get(lists, k));
    size -= updateVariable(get(lists, k), p);
  }
  largestElement = max<i32>(largestElement, size);
  stamp += largestElement + 1;
  for (let k = start; k < end; k++) {
    const i = get(lists, k);
    if (i < inner && get(weight, i) < 0) mergeTwins(get(previous, i));
  }
  used = start;
  for (let k = start; k < end; k++) {
    const i = get(lists, k);
    const w = -get(weight, i);
    if (w <= 0) continue;
    set(weight, i, w);
    enlist(i, min<i32>(get(degree, i) + size, nodes - eliminated) - w);
    set(lists, used++, i);
  }
  set(degree, p, size);
  set(length, p, used - start);
  for (let k = 0; k < eliminated - before; k++) flops += <f64>(size + k) * <f64>(size + k);
  return work;
}

/** Continues within an approximate work budget. Returns true when the range is ordered. */
export function continueMinimumDegree(work: f64): bool {
  while (eliminated < inner && work > 0) {
    if (stamp > 1 << 30) {
      for (let i = 0; i < nodes; i++) set(mark, i, min<i32>(1, get(mark, i)));
      stamp = 2;
    }
    while (get(degreeHead, lowestDegree) < 0) lowestDegree++;
    work -= <f64>eliminateVariable(get(degreeHead, lowestDegree));
  }
  return eliminated === inner;
}

/** The operations of a Cholesky factorisation of what has been ordered so far. */
export function minimumDegreeFlops(): f64 {
  return flops;
}
