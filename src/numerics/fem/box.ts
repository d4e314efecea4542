import { type Element, gridIndex, localFacets, nodesPerCell, range } from './element.js';
import { concatenate, type Mesh, type Pause } from './mesh.js';

export interface Box {
  /** Squares or cubes along each axis. */
  cells: readonly number[];
  element: Element;
  /** The corners, by default those of the unit square or cube. */
  lower?: readonly number[];
  upper?: readonly number[];
}

/** The tags of the low and high side along each axis. */
const SIDES = [
  ['left', 'right'],
  ['bottom', 'top'],
  ['front', 'back'],
];

/** The corners of each cell within a square or cube. Simplices all share its main diagonal (Kuhn). */
function piecesOf({ family, dimension }: Element): number[][] {
  if (family === 'tensor') return [range(2 ** dimension)];
  if (dimension === 2)
    return [
      [0, 1, 3],
      [0, 2, 3],
    ];
  return [
    [0, 1, 3, 7],
    [0, 1, 5, 7],
    [0, 2, 3, 7],
    [0, 2, 6, 7],
    [0, 4, 5, 7],
    [0, 4, 6, 7],
  ];
}

function gridPoints({ cells, lower, upper }: Box, strides: number[]): Float64Array {
  const dimension = cells.length;
  const points = new Float64Array(dimension * strides[dimension]);
  cells.forEach((count, axis) => {
    const [from, to] = [lower?.[axis] ?? 0, upper?.[axis] ?? 1];
    for (let node = 0; node < strides[dimension];) {
      for (let i = 0; i <= count; i++) {
        const coordinate = i === count ? to : from + ((to - from) * i) / count;
        for (const end = node + strides[axis]; node < end; node++)
          points[dimension * node + axis] = coordinate;
      }
    }
  });
  return points;
}

/** Repeats patterns of node offsets over a block of the grid. Along x like follows like, which assembly exploits. */
function tile(patterns: number[][], counts: readonly number[], strides: number[], pause?: Pause): Int32Array {
  const [nx, ny, nz = 1] = counts;
  const nodes = new Int32Array(nx * ny * nz * patterns.flat().length);
  let at = 0;
  for (let line = 0; line < ny * nz; line++) {
    pause?.();
    const first = (line % ny) * strides[1] + Math.floor(line / ny) * strides[2];
    for (const offsets of patterns) {
      for (let i = 0; i < nx; i++)
        for (let a = 0; a < offsets.length; a++) nodes[at++] = first + i + offsets[a];
    }
  }
  return nodes;
}

/** Nodes are numbered x fastest. Sides are tagged left and right (x), bottom and top (y), front and back (z). */
export function boxMesh(box: Box, pause?: Pause): Mesh {
  const { element, cells: counts } = box;
  const { dimension } = element;
  const strides = [1];
  counts.forEach((count, axis) => strides.push(strides[axis] * (count + 1)));
  const offsets = (corners: number[]): number[] =>
    corners.map((corner) =>
      range(dimension).reduce((sum, axis) => sum + gridIndex(corner, axis, 2) * strides[axis], 0),
    );
  const pieces = piecesOf(element);
  const facets = pieces.flatMap((piece) => localFacets(element).map((local) => local.map((a) => piece[a])));
  const tags = new Map<string, Int32Array>();
  for (const axis of range(dimension)) {
    SIDES[axis].forEach((name, end) => {
      const onSide = facets.filter((corners) =>
        corners.every((corner) => gridIndex(corner, axis, 2) === end),
      );
      const shift = end * (counts[axis] - 1) * strides[axis];
      tags.set(
        name,
        tile(onSide.map(offsets), counts.with(axis, 1), strides).map((node) => node + shift),
      );
    });
  }
  const cells = tile(pieces.map(offsets), counts, strides, pause);
  return {
    dimension,
    element,
    points: gridPoints(box, strides),
    cells,
    boundary: concatenate([...tags.values()]),
    tags,
    regions: new Map(),
  };
}

/** What `boxMesh` would make, for checking against limits first. */
export function boxSize({ cells, element }: Box): { nodes: number; cellNodes: number } {
  return {
    nodes: cells.reduce((product, count) => product * (count + 1), 1),
    cellNodes: cells.reduce(
      (product, count) => product * count,
      piecesOf(element).length * nodesPerCell(element),
    ),
  };
}
