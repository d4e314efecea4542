// Lagrange elements on the unit simplex and on the unit square or cube.

/** A simplex has its nodes at 0, e1, e2, e3. A tensor element has them on a grid, numbered x fastest. */
export interface Element {
  readonly family: 'simplex' | 'tensor';
  readonly dimension: number;
  /** 2 is for tensor elements only. */
  readonly degree: 1 | 2;
}

export const ELEMENTS = {
  triangle: { family: 'simplex', dimension: 2, degree: 1 },
  quadrilateral: { family: 'tensor', dimension: 2, degree: 1 },
  tetrahedron: { family: 'simplex', dimension: 3, degree: 1 },
  hexahedron: { family: 'tensor', dimension: 3, degree: 1 },
} as const satisfies Record<string, Element>;

export const range = (count: number): number[] => Array.from({ length: count }, (_, k) => k);

export const nodesPerCell = ({ family, dimension, degree }: Element): number =>
  family === 'simplex' ? dimension + 1 : (degree + 1) ** dimension;

export const facetOf = (element: Element): Element => ({ ...element, dimension: element.dimension - 1 });

/** The position along `axis` of a point in a grid with `side` points a side, numbered x fastest. */
export const gridIndex = (point: number, axis: number, side: number): number =>
  Math.floor(point / side ** axis) % side;

/** The local nodes of each facet, in the order of the facet's own element. */
export function localFacets(element: Element): number[][] {
  const nodes = range(nodesPerCell(element));
  if (element.family === 'simplex') return nodes.map((opposite) => nodes.filter((a) => a !== opposite));
  const { dimension, degree } = element;
  return range(dimension).flatMap((axis) =>
    [0, degree].map((end) => nodes.filter((a) => gridIndex(a, axis, degree + 1) === end)),
  );
}

/** Between our order and that of mesh files, which go round each face. It is its own inverse. */
export function swapCyclicOrder(element: Element, cells: Int32Array): Int32Array {
  if (element.family === 'simplex' || element.dimension < 2) return cells;
  return cells.map((_, k) => cells[k & 2 ? k ^ 1 : k]);
}

/** The value and slope at `s` of each one-dimensional shape function. */
function lineShapes(degree: number, s: number): number[][] {
  if (degree === 1)
    return [
      [1 - s, -1],
      [s, 1],
    ];
  return [
    [(1 - s) * (1 - 2 * s), 4 * s - 3],
    [4 * s * (1 - s), 4 - 8 * s],
    [s * (2 * s - 1), 4 * s - 1],
  ];
}

/** Shape function `a` at a reference point, or its derivative along `axis`. */
export function shape(element: Element, a: number, point: number[], axis?: number): number {
  const { family, degree } = element;
  if (family === 'tensor') {
    return point.reduce(
      (product, s, d) => product * lineShapes(degree, s)[gridIndex(a, d, degree + 1)][d === axis ? 1 : 0],
      1,
    );
  }
  if (axis !== undefined) return a === 0 ? -1 : Number(a === axis + 1);
  return a === 0 ? point.reduce((rest, s) => rest - s, 1) : point[a - 1];
}

/** Of a matrix of order 2 or 3. */
export function determinant([r, s, t]: number[][]): number {
  if (!t) return r[0] * s[1] - r[1] * s[0];
  return (
    r[0] * (s[1] * t[2] - s[2] * t[1]) +
    r[1] * (s[2] * t[0] - s[0] * t[2]) +
    r[2] * (s[0] * t[1] - s[1] * t[0])
  );
}
