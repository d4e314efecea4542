// The near null space of elasticity, from the coordinates of the nodes.
import type { DenseArray } from '../../data/arrays.js';
import { denseZeros } from '../dense/array.js';

/**
 * The translations and the rotations of a body with `size` displacements at each node, which lie together. `points`
 * has a row for each node or for each unknown. They are centred and scaled, so the modes are alike in any units.
 * Zeros follow up to `length`.
 */
export function rigidBodyModes(
  points: DenseArray,
  unknowns: number,
  size: 2 | 3,
  length = unknowns,
): DenseArray {
  const { rows, cols: axes, data } = points;
  const centre = [0, 0, 0];
  for (let k = 0; k < data.length; k++) centre[k % axes] += data[k] / rows;
  let extent = Number.MIN_VALUE;
  for (let k = 0; k < data.length; k++) extent = Math.max(extent, Math.abs(data[k] - centre[k % axes]));
  const width = size === 2 ? 3 : 6;
  const modes = denseZeros(length, width, 'real');
  for (let i = 0; i < unknowns; i++) {
    const component = i % size;
    const point = rows === unknowns ? i : Math.floor(i / size);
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
