// The near null space of elasticity, from the coordinates of the nodes.
import type { DenseArray } from '../../data/arrays.js';
import { int32, uint8 } from '../../runtime/arena.js';
import { denseZeros } from '../dense/array.js';

/** The unknowns of a displacement field: `size` to a node, or fewer where some were taken out. */
export interface Nodes {
  size: 2 | 3;
  count: number;
  nodeOf: Int32Array;
  componentOf: Uint8Array;
}

/** What multigrid is told of a displacement field. */
export interface RigidBody {
  nodeSize: number;
  /** The translations, and with coordinates the rotations. */
  modes: DenseArray;
  /** The first unknown of each node, if some have fewer than `nodeSize`. */
  starts?: Int32Array;
}

/** Nodes whose unknowns lie together, in the current scope. */
export function regularNodes(unknowns: number, size: Nodes['size']): Nodes {
  const [nodeOf, componentOf] = [int32(unknowns), uint8(unknowns)];
  for (let i = 0; i < unknowns; i++) {
    nodeOf[i] = i / size;
    componentOf[i] = i % size;
  }
  return { size, count: unknowns / size, nodeOf, componentOf };
}

/** All that is known of the rigid-body modes without coordinates. */
export function translations({ size, componentOf }: Nodes): DenseArray {
  const modes = denseZeros(componentOf.length, size, 'real');
  for (let i = 0; i < componentOf.length; i++) modes.data[size * i + componentOf[i]] = 1;
  return modes;
}

/**
 * The translations and the rotations. `points` has a row for each node or for each unknown. They are centred and scaled,
 * so the modes are alike in any units. Zeros follow up to `length`.
 */
export function rigidBodyModes(
  points: DenseArray,
  { size, nodeOf, componentOf }: Nodes,
  length: number,
): DenseArray {
  const unknowns = nodeOf.length;
  const { rows, cols: axes, data } = points;
  const centre = [0, 0, 0];
  for (let k = 0; k < data.length; k++) centre[k % axes] += data[k] / rows;
  let extent = Number.MIN_VALUE;
  for (let k = 0; k < data.length; k++) extent = Math.max(extent, Math.abs(data[k] - centre[k % axes]));
  const width = size === 2 ? 3 : 6;
  const modes = denseZeros(length, width, 'real');
  for (let i = 0; i < unknowns; i++) {
    const component = componentOf[i];
    const point = rows === unknowns ? i : nodeOf[i];
    modes.data[width * i + component] = 1;
    // Rotation k turns axis k towards axis k + 1.
    for (let k = 0; k < width - size; k++) {
      const next = (k + 1) % size;
      const along = component === k ? next : component === next ? k : axes;
      if (along >= axes) continue;
      const position = (data[axes * point + along] - centre[along]) / extent;
      modes.data[width * i + size + k] = component === k ? -position : position;
    }
  }
  return modes;
}

/** The unknowns of a node, from a point for each unknown: 2 or 3 if every point stands that often in a row, else 1. */
export function repeatsOf({ rows, cols, data }: DenseArray): number {
  const repeats = (size: number): boolean =>
    rows % size === 0 &&
    data.every((value, k) => Math.floor(k / cols) % size === 0 || value === data[k - cols]);
  return [3, 2].find(repeats) ?? 1;
}
