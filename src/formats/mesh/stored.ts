// A mesh in the store: the array of its points, with the rest beside it. It was checked when it was read.
import type { DenseArray, NumericArray } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { ELEMENTS } from '../../numerics/fem/element.js';
import { cellCount, type Mesh, nodeCount } from '../../numerics/fem/mesh.js';
import type { MeshInfo } from '../../schema/domain.js';

type Named = [name: string, numbers: Int32Array][];

export interface StoredMesh extends DenseArray {
  /** Nodes are in the order of our elements. */
  mesh: {
    element: MeshInfo['element'];
    cells: Int32Array;
    boundary: Int32Array;
    tags: Named;
    regions: Named;
  };
}

export const isStoredMesh = (array: NumericArray): array is StoredMesh => 'mesh' in array;

export function toStoredMesh(mesh: Mesh): StoredMesh {
  const { dimension, points, cells, boundary, tags, regions } = mesh;
  const names = Object.keys(ELEMENTS) as MeshInfo['element'][];
  const element = names.find((name) => ELEMENTS[name] === mesh.element)!;
  const parts = { element, cells, boundary, tags: [...tags], regions: [...regions] };
  return { rows: nodeCount(mesh), cols: dimension, field: 'real', data: points, mesh: parts };
}

export function fromStoredMesh(array: NumericArray): Mesh {
  if (!isStoredMesh(array))
    throw new InputError(
      'invalid-mesh',
      'The id is that of a matrix or vector. Store a mesh file, and name its id.',
    );
  const { element, cells, boundary, tags, regions } = array.mesh;
  const patch = { dimension: array.cols, element: ELEMENTS[element], points: array.data, cells };
  return { ...patch, boundary, tags: new Map(tags), regions: new Map(regions) };
}

export function describeMesh(stored: StoredMesh): MeshInfo {
  const mesh = fromStoredMesh(stored);
  const names = { regions: [...mesh.regions.keys()], boundaries: [...mesh.tags.keys()] };
  return { element: stored.mesh.element, nodes: stored.rows, cells: cellCount(mesh), ...names };
}
