// Where the pixels of a heat map lie in a mesh, or in a slice across its z axis.

const PIXELS = 320;
const CORNERS = 4;

/** Each pixel's value is a weighted sum over four nodes. A first node of -1 marks a pixel outside the mesh. */
export interface Sampling {
  width: number;
  height: number;
  nodes: Int32Array;
  weights: Float32Array;
}

/** @param depth From 0 to 1. */
export type Sampler = (depth: number) => Sampling;

export const rangeOf = (values: number[]): number[] => [
  values.reduce((a, b) => Math.min(a, b), Infinity),
  values.reduce((a, b) => Math.max(a, b), -Infinity),
];

function blank(extentX: number, extentY: number): Sampling {
  const [width, height] = [extentX, extentY].map((extent) =>
    Math.max(8, Math.round((PIXELS * extent) / Math.max(extentX, extentY))),
  );
  return {
    width,
    height,
    nodes: new Int32Array(CORNERS * width * height).fill(-1),
    weights: new Float32Array(CORNERS * width * height),
  };
}

/** `ranges` has the least and the greatest coordinate along each axis. */
export function gridSampler([nx, ny, nz = 1]: number[], ranges: number[][]): Sampler {
  return (depth) => {
    const sampling = blank(ranges[0][1] - ranges[0][0], ranges[1][1] - ranges[1][0]);
    const { width, height, nodes, weights } = sampling;
    const layer = nx * ny * Math.round(depth * (nz - 1));
    for (let pixel = 0; pixel < width * height; pixel++) {
      const x = (((pixel % width) + 0.5) / width) * (nx - 1);
      const y = (1 - (Math.floor(pixel / width) + 0.5) / height) * (ny - 1);
      const [first, s, t] = [layer + Math.floor(x) + nx * Math.floor(y), x % 1, y % 1];
      nodes.set([first, first + 1, first + nx, first + nx + 1], CORNERS * pixel);
      weights.set([(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t], CORNERS * pixel);
    }
    return sampling;
  };
}

const SQUARE = [
  [0, 1, 2],
  [0, 2, 3],
];
const CUBE = [
  [1, 2],
  [2, 3],
  [3, 7],
  [7, 4],
  [4, 5],
  [5, 1],
].map((edge) => [0, ...edge, 6]);
/** A quadratic cell lists its nodes x fastest. These are its corners, in VTK's order. */
const QUADRATIC_CORNERS = [0, 2, 8, 6, 18, 20, 26, 24];

/** The triangles or tetrahedra of a cell, by its dimension and its number of nodes. */
function simplicesOf(dimension: number, nodes: number): number[][] {
  if (nodes === dimension + 1) return [[0, 1, 2, 3].slice(0, nodes)];
  const pieces = dimension === 2 ? SQUARE : CUBE;
  return nodes === 2 ** dimension
    ? pieces
    : pieces.map((piece) => piece.map((corner) => QUADRATIC_CORNERS[corner]));
}

type Point = number[];

function determinant([a, b, c]: Point[]): number {
  if (!c) return a[0] * b[1] - a[1] * b[0];
  return (
    a[0] * (b[1] * c[2] - b[2] * c[1]) -
    a[1] * (b[0] * c[2] - b[2] * c[0]) +
    a[2] * (b[0] * c[1] - b[1] * c[0])
  );
}

/** By Cramer's rule. */
function barycentric([origin, ...others]: Point[], point: Point): number[] {
  const from = (to: Point): Point => origin.map((start, axis) => to[axis] - start);
  const edges = others.map(from);
  const shares = edges.map((_, k) => determinant(edges.with(k, from(point))) / determinant(edges));
  return [1 - shares.reduce((sum, share) => sum + share), ...shares];
}

/** `axes` holds the coordinates along each axis, and `corners` each cell's first corner, its second, and so on. */
export function meshSampler(axes: number[][], corners: number[][]): Sampler {
  const ranges = axes.map(rangeOf);
  const [lows, extents] = [ranges.map(([low]) => low), ranges.map(([low, high]) => high - low)];
  const simplices = simplicesOf(axes.length, corners.length);
  return (depth) => {
    const sampling = blank(extents[0], extents[1]);
    const { width, height, nodes, weights } = sampling;
    // In these coordinates the centres of the pixels are whole numbers, and the slice lies at 0.
    const place = (node: number): Point => {
      const [x, y, z] = axes.map((values, axis) => (values[node] - lows[axis]) / extents[axis]);
      return [x * width - 0.5, (1 - y) * height - 0.5, z - depth].slice(0, axes.length);
    };
    const paint = (simplex: number[]): void => {
      const points = simplex.map(place);
      const [xs, ys, zs] = [0, 1, 2].map((axis) => points.map((point) => point[axis] ?? 0));
      if (Math.min(...zs) > 0 || Math.max(...zs) < 0) return;
      for (let y = Math.ceil(Math.min(...ys)); y <= Math.max(...ys); y++) {
        for (let x = Math.ceil(Math.min(...xs)); x <= Math.max(...xs); x++) {
          const shares = barycentric(points, [x, y, 0]);
          if (!shares.every((share) => share > -1e-9)) continue;
          nodes.set([...simplex, simplex[0]].slice(0, CORNERS), CORNERS * (y * width + x));
          weights.set([...shares, 0].slice(0, CORNERS), CORNERS * (y * width + x));
        }
      }
    };
    for (let cell = 0; cell < corners[0].length; cell++)
      for (const simplex of simplices) paint(simplex.map((k) => corners[k][cell]));
    return sampling;
  };
}
