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
let records: usize = 0;
let degreeHead: usize = 0;
let hashHead: usize = 0;
/** The ring of vertices merged into one variable. */
let ring: usize = 0;

// The fields of a node's record. They are read together, so they share a cache line.
const FIRST = 0;
const LENGTH = 1;
const ELEMENT_COUNT = 2;
/** The vertices that a variable stands for: negated while it is in the new element, 0 once it is gone. */
const WEIGHT = 3;
const DEGREE = 4;
/** 0 for an absorbed element. From `stamp` up, it tells how much of an element lies outside the new one. */
const MARK = 5;
/** Links of the degree lists. A variable in the new element keeps its hash chain and its hash here. */
const NEXT = 6;
const PREVIOUS = 7;
const FIELDS = 8;
const NODE_ARRAYS = FIELDS + 4;

// @inline
function getField(field: i32, node: i32): i32 {
  return get(after(records, FIELDS * node), field);
}

// @inline
function setField(field: i32, node: i32, value: i32): void {
  set(after(records, FIELDS * node), field, value);
}

/** Returns the value before. */
// @inline
function addToField(field: i32, node: i32, change: i32): i32 {
  return add(after(records, FIELDS * node), field, change);
}

/** The i32 of work space for a range with this sum of degrees. */
export function minimumDegreeSpace(count: i32, edges: i32, halo: bool): f64 {
  const most = <f64>count + (halo ? <f64>edges : 0) + 1;
  return (NODE_ARRAYS + 2) * most + (halo ? 2.5 : 1.25) * <f64>edges;
}

// @inline
function enlist(i: i32, d: i32): void {
  setField(DEGREE, i, d);
  if (i >= inner) return;
  const head = get(degreeHead, d);
  setField(NEXT, i, head);
  setField(PREVIOUS, i, -1);
  if (head >= 0) setField(PREVIOUS, head, i);
  set(degreeHead, d, i);
  lowestDegree = min<i32>(lowestDegree, d);
}

// @inline
function delist(i: i32): void {
  if (i >= inner) return;
  const before = getField(PREVIOUS, i);
  const behind = getField(NEXT, i);
  if (behind >= 0) setField(PREVIOUS, behind, before);
  if (before >= 0) setField(NEXT, before, behind);
  else set(degreeHead, getField(DEGREE, i), behind);
}

/** The node of a vertex outside the range, found through a hash table of `buckets` chains. */
function haloNode(vertex: i32, buckets: i32): i32 {
  const bucket = vertex % buckets;
  let node = get(hashHead, bucket);
  while (node >= 0 && get(vertexOf, node) !== vertex) node = getField(NEXT, node);
  if (node < 0) {
    node = nodes++;
    set(vertexOf, node, vertex);
    setField(LENGTH, node, 0);
    setField(NEXT, node, get(hashHead, bucket));
    set(hashHead, bucket, node);
  }
  addToField(LENGTH, node, 1);
  return node;
}

function listHaloEdges(): void {
  for (let h = inner; h < nodes; h++) {
    setField(FIRST, h, used);
    used += getField(LENGTH, h);
    setField(LENGTH, h, 0);
  }
  for (let i = 0; i < inner; i++) {
    for (let k = getField(FIRST, i), end = k + getField(LENGTH, i); k < end; k++) {
      const h = get(lists, k);
      if (h >= inner) set(lists, getField(FIRST, h) + addToField(LENGTH, h, 1), i);
    }
  }
}

function layOut(space: usize, most: i32): void {
  records = space;
  vertexOf = after(records, FIELDS * most);
  degreeHead = after(vertexOf, most);
  hashHead = after(degreeHead, most);
  ring = after(hashHead, most);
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
    setField(FIRST, i, used);
    for (let k = get(starts, v), end = get(starts, v + 1); k < end; k++) {
      const j = get(place, get(neighbours, k)) - from;
      if (j >= 0 && j < inner) set(lists, used++, j);
      else if (halo) set(lists, used++, haloNode(get(neighbours, k), inner));
    }
    setField(LENGTH, i, used - getField(FIRST, i));
  }
  if (halo) listHaloEdges();
  capacity = used + used / 4 + 2 * nodes;
  output = after(order, from);
  eliminated = lowestDegree = largestElement = 0;
  flops = 0;
  stamp = 2;
  fill(degreeHead, nodes + 1, -1);
  fill(hashHead, nodes, -1);
  for (let i = 0; i < nodes; i++) {
    setField(ELEMENT_COUNT, i, 0);
    setField(WEIGHT, i, 1);
    setField(MARK, i, 1);
    set(ring, i, i);
    enlist(i, getField(LENGTH, i));
  }
}

/** Closes the gaps between the lists. Each is found by a tag put in place of its first entry. */
function compact(): void {
  for (let i = 0; i < nodes; i++) {
    if (getField(LENGTH, i) === 0) continue;
    const k = getField(FIRST, i);
    setField(FIRST, i, get(lists, k));
    set(lists, k, ~i);
  }
  let kept = 0;
  for (let k = 0; k < used; k++) {
    const i = ~get(lists, k);
    if (i < 0) continue;
    set(lists, k, getField(FIRST, i));
    setField(FIRST, i, kept);
    for (let j = 0; j < getField(LENGTH, i); j++) set(lists, kept++, get(lists, k + j));
    k += getField(LENGTH, i) - 1;
  }
  used = kept;
}

function emit(i: i32): void {
  let member = i;
  do {
    set(output, eliminated++, get(vertexOf, member));
    member = get(ring, member);
  } while (member !== i);
  setField(WEIGHT, i, 0);
}

// @inline
function absorb(e: i32): void {
  setField(MARK, e, 0);
  setField(LENGTH, e, 0);
}

/** Appends the variables at from..to that are new to the element being built, and returns their weight. */
function collect(from: i32, to: i32): i32 {
  let total = 0;
  for (let k = from; k < to; k++) {
    const i = get(lists, k);
    const w = getField(WEIGHT, i);
    if (w <= 0) continue;
    total += w;
    setField(WEIGHT, i, -w);
    set(lists, used++, i);
    delist(i);
  }
  return total;
}

/** Turns variable p into an element that absorbs those next to it. Returns its weight. */
function formElement(p: i32): i32 {
  if (used + getField(DEGREE, p) > capacity) compact();
  const start = used;
  const variables = getField(FIRST, p) + getField(ELEMENT_COUNT, p);
  let total = 0;
  for (let k = getField(FIRST, p); k < variables; k++) {
    const e = get(lists, k);
    total += collect(getField(FIRST, e), getField(FIRST, e) + getField(LENGTH, e));
    absorb(e);
  }
  total += collect(variables, getField(FIRST, p) + getField(LENGTH, p));
  setField(FIRST, p, start);
  setField(LENGTH, p, used - start);
  return total;
}

function measureElements(i: i32): void {
  const w = -getField(WEIGHT, i);
  for (let k = getField(FIRST, i), end = k + getField(ELEMENT_COUNT, i); k < end; k++) {
    const e = get(lists, k);
    const m = getField(MARK, e);
    if (m !== 0) setField(MARK, e, (m >= stamp ? m : getField(DEGREE, e) + stamp) - w);
  }
}

/** Prunes the list of i, adds p to it and hashes it. Returns the weight eliminated with p, if i has nothing else. */
function updateVariable(i: i32, p: i32): i32 {
  const start = getField(FIRST, i);
  const variables = start + getField(ELEMENT_COUNT, i);
  let kept = start;
  let outside = 0;
  let hash: u32 = 0;
  for (let k = start; k < variables; k++) {
    const e = get(lists, k);
    const beyond = getField(MARK, e) - stamp;
    if (beyond === 0) absorb(e);
    if (beyond <= 0) continue;
    outside = min<i32>(nodes, outside + beyond);
    hash += e;
    set(lists, kept++, e);
  }
  const elementsEnd = kept;
  for (let k = variables, end = start + getField(LENGTH, i); k < end; k++) {
    const j = get(lists, k);
    if (getField(WEIGHT, j) <= 0) continue;
    outside += getField(WEIGHT, j);
    hash += j;
    set(lists, kept++, j);
  }
  if (outside === 0 && i < inner) {
    const w = -getField(WEIGHT, i);
    emit(i);
    setField(LENGTH, i, 0);
    return w;
  }
  setField(DEGREE, i, min<i32>(getField(DEGREE, i), outside));
  // The list has lost p, or an element that p absorbed, so there is room.
  set(lists, kept, get(lists, elementsEnd));
  set(lists, elementsEnd, get(lists, start));
  set(lists, start, p);
  setField(ELEMENT_COUNT, i, elementsEnd - start + 1);
  setField(LENGTH, i, kept - start + 1);
  if (i < inner) {
    const bucket = <i32>(hash % <u32>nodes);
    setField(PREVIOUS, i, bucket);
    setField(NEXT, i, get(hashHead, bucket));
    set(hashHead, bucket, i);
  }
  return 0;
}

/** Whether j has the list of i, whose entries bear the stamp. */
// @inline
function isTwin(i: i32, j: i32): bool {
  if (
    getField(LENGTH, j) !== getField(LENGTH, i) ||
    getField(ELEMENT_COUNT, j) !== getField(ELEMENT_COUNT, i)
  )
    return false;
  for (let k = getField(FIRST, j) + 1, end = getField(FIRST, j) + getField(LENGTH, j); k < end; k++)
    if (getField(MARK, get(lists, k)) !== stamp) return false;
  return true;
}

function mergeTwins(bucket: i32): void {
  for (let i = get(hashHead, bucket); i >= 0 && getField(NEXT, i) >= 0; i = getField(NEXT, i), stamp++) {
    for (let k = getField(FIRST, i) + 1, end = getField(FIRST, i) + getField(LENGTH, i); k < end; k++)
      setField(MARK, get(lists, k), stamp);
    for (let before = i, j = getField(NEXT, i); j >= 0; j = getField(NEXT, j)) {
      if (!isTwin(i, j)) {
        before = j;
        continue;
      }
      addToField(WEIGHT, i, getField(WEIGHT, j));
      setField(WEIGHT, j, 0);
      setField(LENGTH, j, 0);
      const follower = get(ring, i);
      set(ring, i, get(ring, j));
      set(ring, j, follower);
      setField(NEXT, before, getField(NEXT, j));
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
  const start = getField(FIRST, p);
  const end = used;
  let work = 1;
  for (let k = start; k < end; k++) measureElements(get(lists, k));
  for (let k = start; k < end; k++) {
    work += getField(LENGTH, get(lists, k));
    size -= updateVariable(get(lists, k), p);
  }
  largestElement = max<i32>(largestElement, size);
  stamp += largestElement + 1;
  for (let k = start; k < end; k++) {
    const i = get(lists, k);
    if (i < inner && getField(WEIGHT, i) < 0) mergeTwins(getField(PREVIOUS, i));
  }
  used = start;
  for (let k = start; k < end; k++) {
    const i = get(lists, k);
    const w = -getField(WEIGHT, i);
    if (w <= 0) continue;
    setField(WEIGHT, i, w);
    enlist(i, min<i32>(getField(DEGREE, i) + size, nodes - eliminated) - w);
    set(lists, used++, i);
  }
  setField(DEGREE, p, size);
  setField(LENGTH, p, used - start);
  for (let k = 0; k < eliminated - before; k++) flops += <f64>(size + k) * <f64>(size + k);
  return work;
}

/** Continues within an approximate work budget. Returns true when the range is ordered. */
export function continueMinimumDegree(work: f64): bool {
  while (eliminated < inner && work > 0) {
    if (stamp > 1 << 30) {
      for (let i = 0; i < nodes; i++) setField(MARK, i, min<i32>(1, getField(MARK, i)));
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
