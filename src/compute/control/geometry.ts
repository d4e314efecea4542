// What a result keeps of its mesh, for downloads and for drawing.
import { downloadNames, type MeshAttachments } from '../../formats/mesh-downloads.js';
import { cellCount, nodeCount } from '../../numerics/fem/mesh.js';
import type { Geometry } from '../../plan/control/family.js';
import type { Details } from '../../schema/job-options.js';

export function meshAttachments({ mesh, downloads }: Geometry): MeshAttachments {
  const { dimension, element, points, cells } = mesh;
  return { mesh: { dimension, element, points, cells }, downloads };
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
