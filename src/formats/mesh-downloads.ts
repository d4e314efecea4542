// The arrays that a result with a mesh offers for download besides its own.
import { realArray, type ResultArray } from '../data/arrays.js';
import { nodesPerCell, swapCyclicOrder } from '../numerics/fem/element.js';
import type { Patch } from '../numerics/fem/mesh.js';

export interface MeshAttachments {
  mesh: Patch;
  downloads: Record<string, ResultArray>;
}

const MESH_ARRAYS: Record<string, (mesh: Patch) => ResultArray> = {
  points: ({ points, dimension }) => realArray(points, dimension),
  cells: ({ element, cells }) =>
    realArray(
      Float64Array.from(element.degree === 1 ? swapCyclicOrder(element, cells) : cells),
      nodesPerCell(element),
    ),
};

export function downloadNames({ downloads }: MeshAttachments): string[] {
  return [...Object.keys(downloads), ...Object.keys(MESH_ARRAYS)];
}

/** One of `downloadNames`. */
export function download({ mesh, downloads }: MeshAttachments, name: string): ResultArray {
  return downloads[name] ?? MESH_ARRAYS[name](mesh);
}
