// What a result keeps of its mesh, for downloads and for drawing.
import { nodesPerCell, swapCyclicOrder } from '../../numerics/fem/element.js';
import { cellCount, nodeCount, type Patch } from '../../numerics/fem/mesh.js';
import type { Details } from '../../schema/job-options.js';
import type { ResultArray } from '../computation.js';
import type { Geometry } from './family.js';

export type MeshAttachments = Pick<Geometry, 'mesh' | 'downloads'>;

export function realArray(data: Float64Array, cols = 1): ResultArray {
  return { rows: data.length / cols, cols, field: 'real', data };
}

export function meshAttachments({ mesh, downloads }: Geometry): MeshAttachments {
  const { dimension, element, points, cells } = mesh;
  return { mesh: { dimension, element, points, cells }, downloads };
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

export function meshDetails(geometry: Geometry): Details {
  const { mesh, domain } = geometry;
  return {
    dimension: mesh.dimension,
    nodes: nodeCount(mesh),
    cells: cellCount(mesh),
    nodesPerSide: domain?.type === 'box' ? domain.cells.map((count) => count + 1) : undefined,
    downloads: downloadNames(geometry),
  };
}
