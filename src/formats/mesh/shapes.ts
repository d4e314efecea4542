// The shapes of cells in mesh files, and how each splits into triangles or tetrahedra.
import { type Element, ELEMENTS } from '../../numerics/fem/element.js';

/** Corners are numbered as Gmsh and VTK do, and come before any other nodes of a cell. */
export interface Shape {
  dimension: number;
  corners: number;
  /** Absent for a shape that has to be split. */
  element?: Element;
  /** The corners of each face of a solid, counterclockwise from outside. */
  faces?: number[][];
}

const faces = (list: string): number[][] => list.split(' ').map((face) => [...face].map(Number));

export const SHAPES = {
  point: { dimension: 0, corners: 1 },
  line: { dimension: 1, corners: 2 },
  triangle: { dimension: 2, corners: 3, element: ELEMENTS.triangle },
  quadrilateral: { dimension: 2, corners: 4, element: ELEMENTS.quadrilateral },
  tetrahedron: { dimension: 3, corners: 4, element: ELEMENTS.tetrahedron },
  pyramid: { dimension: 3, corners: 5, faces: faces('0321 014 124 234 304') },
  prism: { dimension: 3, corners: 6, faces: faces('021 345 0143 1254 2035') },
  hexahedron: {
    dimension: 3,
    corners: 8,
    element: ELEMENTS.hexahedron,
    faces: faces('0321 4567 0154 1265 2376 3047'),
  },
} satisfies Record<string, Shape>;

/** The triangles of a polygon that meet at one of its corners. */
function fan(nodes: number[], apex: number): number[][] {
  const corner = (step: number): number => nodes[(apex + step) % nodes.length];
  return nodes.slice(2).map((_, k) => [corner(0), corner(k + 1), corner(k + 2)]);
}

/** Both cells at a face cut it from its lowest node, so their parts fit. */
export const splitFace = (nodes: number[]): number[][] => fan(nodes, nodes.indexOf(Math.min(...nodes)));

/** The volume of a triangle in the plane or a tetrahedron in space, with its sign, times 2 or 6. */
function signedVolume([origin, ...others]: number[], points: Float64Array): number {
  const dimension = others.length;
  const [a, b, c] = others.map((node) =>
    others.map((_, axis) => points[dimension * node + axis] - points[dimension * origin + axis]),
  );
  const minor = (i: number, j: number): number => a[i] * b[j] - a[j] * b[i];
  return dimension === 2 ? minor(0, 1) : c[0] * minor(1, 2) + c[1] * minor(2, 0) + c[2] * minor(0, 1);
}

/** The least volume among the parts of a cell. It is not positive if they fold over each other. */
function leastVolume(parts: number[][], points: Float64Array): number {
  const volumes = parts.map((part) => signedVolume(part, points));
  return Math.min(...volumes.map((volume) => volume * Math.sign(volumes[0])));
}

/**
 * The triangles or tetrahedra of a cell, or nothing if it is too twisted to split. A quadrilateral takes its better
 * diagonal. A solid becomes the cones from its lowest node over the faces that lack that node.
 */
export function splitCell(shape: Shape, nodes: number[], points: Float64Array): number[][] | undefined {
  if (shape.element?.family === 'simplex') return [nodes];
  const apex = Math.min(...nodes);
  const cones = shape.faces
    ?.map((face) => face.map((corner) => nodes[corner]))
    .filter((face) => !face.includes(apex))
    .flatMap((face) => splitFace(face).map((triangle) => [apex, ...triangle]));
  const [first, second = first] = cones ? [cones] : [fan(nodes, 0), fan(nodes, 1)];
  const parts = leastVolume(second, points) > leastVolume(first, points) ? second : first;
  return leastVolume(parts, points) > 0 ? parts : undefined;
}

export const polygonOf = (corners: number): Shape | undefined =>
  [SHAPES.triangle, SHAPES.quadrilateral].find((shape) => shape.corners === corners);
