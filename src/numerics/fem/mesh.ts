import { InputError } from '../../data/errors.js';
import { type Element, facetOf, nodesPerCell } from './element.js';

/** Cells of one element, which is all that assembly needs. There is an unknown at each point. */
export interface Patch {
  /** Of space. The element's is one less on a boundary. */
  readonly dimension: number;
  readonly element: Element;
  /** `dimension` coordinates for each node. */
  readonly points: Float64Array;
  /** The nodes of each cell in turn, in the element's order and either orientation. */
  readonly cells: Int32Array;
}

export interface Mesh extends Patch {
  /** The nodes of each boundary facet in turn. */
  readonly boundary: Int32Array;
  /** Named sets of facets, each laid out like `boundary`. */
  readonly tags: ReadonlyMap<string, Int32Array>;
  /** Named sets of cells, each as rising cell numbers. They may overlap, and need not cover the mesh. */
  readonly regions: Map<string, Int32Array>;
}

export type PointFunction<T = number> = (x: number, y: number, z: number) => T;

/** Called every few milliseconds by the makers of meshes. A solver passes `checkpoint`, so that it can be cancelled. */
export type Pause = () => void;

/** A loop pauses when its counter has none of these bits. */
export const PAUSE_MASK = 0xfff;

export const nodeCount = ({ points, dimension }: Patch): number => points.length / dimension;

export const cellCount = ({ cells, element }: Patch): number => cells.length / nodesPerCell(element);

export const atNode = <T>({ points, dimension }: Patch, node: number, f: PointFunction<T>): T =>
  f(points[dimension * node], points[dimension * node + 1], dimension === 3 ? points[3 * node + 2] : 0);

/** The values of `f` at all nodes, or at the given ones. */
export function interpolate(patch: Patch, f: PointFunction, nodes?: Int32Array, pause?: Pause): Float64Array {
  const values = new Float64Array(nodes?.length ?? nodeCount(patch));
  for (let k = 0; k < values.length; k++) {
    if ((k & PAUSE_MASK) === 0) pause?.();
    values[k] = atNode(patch, nodes ? nodes[k] : k, f);
  }
  return values;
}

export function mapTags(mesh: Mesh, change: (facets: Int32Array) => Int32Array): Map<string, Int32Array> {
  return new Map([...mesh.tags].map(([name, facets]) => [name, change(facets)]));
}

/** The same cells with each point moved, as from a box to a shell. */
export function mapPoints(mesh: Mesh, move: PointFunction<number[]>): Mesh {
  const points = new Float64Array(mesh.points.length);
  for (let node = 0; node < nodeCount(mesh); node++)
    points.set(atNode(mesh, node, move), mesh.dimension * node);
  return { ...mesh, points };
}

/** The cells or facets, of `size` nodes each, that pass the test. */
export function filterRows(rows: Int32Array, size: number, keep: (row: Int32Array) => boolean): Int32Array {
  const kept = new Int32Array(rows.length);
  let length = 0;
  for (let at = 0; at < rows.length; at += size) {
    const row = rows.subarray(at, at + size);
    if (!keep(row)) continue;
    kept.set(row, length);
    length += size;
  }
  return kept.slice(0, length);
}

/** The first of all cells or facets that have the same nodes. */
export function distinctRows(rows: Int32Array, size: number): Int32Array {
  const seen = new Set<string>();
  return filterRows(rows, size, (row) => seen.size < seen.add(row.toSorted().join()).size);
}

export function concatenate(parts: Int32Array[]): Int32Array {
  const all = new Int32Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

function taggedFacets(mesh: Mesh, names: readonly string[]): Int32Array {
  const parts = [...new Set(names)].map((name) => {
    const facets = mesh.tags.get(name);
    if (facets) return facets;
    const known = [...mesh.tags.keys()].slice(0, 20).map((tag) => `"${tag}"`);
    const remedy = known.length > 0 ? `Use one of ${known.join(', ')}.` : 'It names none: tag its facets.';
    throw new InputError('unknown-boundary', `The mesh has no boundary "${name}". ${remedy}`);
  });
  if (parts.length === 1) return parts[0];
  // Tags may overlap, and a facet must count once.
  return distinctRows(concatenate(parts), nodesPerCell(facetOf(mesh.element)));
}

/** The facets with any of these tags, or the whole boundary. Nodes keep their numbers. */
export function boundaryPatch(mesh: Mesh, tags?: readonly string[]): Patch {
  const { dimension, points } = mesh;
  return {
    dimension,
    points,
    element: facetOf(mesh.element),
    cells: tags ? taggedFacets(mesh, tags) : mesh.boundary,
  };
}

/** 1 at each node that a cell of the patch has. */
export function nodeMask(patch: Patch): Uint8Array {
  const mask = new Uint8Array(nodeCount(patch));
  for (let k = 0; k < patch.cells.length; k++) mask[patch.cells[k]] = 1;
  return mask;
}
