// Gmsh meshes of versions 2.2 and 4.1, ASCII or binary. Physical groups become regions and boundaries.
import { type Mesh, PAUSE_MASK } from '../../numerics/fem/mesh.js';
import { invalidMesh } from '../../numerics/fem/user-mesh.js';
import { asBuffer } from '../binary/bytes.js';
import { outOfRange } from '../faults.js';
import { CellList, meshOfCells, type MeshOptions } from './cell-list.js';
import { type Block, type GmshFile, parseGmsh } from './gmsh-sections.js';

function positionOf(file: GmshFile, tag: number): number {
  const position = file.positions.get(tag);
  if (position !== undefined) return position;
  throw outOfRange(`An element has the node ${tag}, which $Nodes lacks. Save the mesh again.`);
}

/** A group goes by its name, and by its number unless that is the name of another. */
function groupNamer({ names }: GmshFile): (block: Block) => string[] {
  const taken = new Set([...names].map(([key, name]) => `${parseInt(key)} ${name}`));
  return ({ shape: { dimension }, groups }) =>
    groups.flatMap((group) => {
      const key = `${dimension} ${group}`;
      const name = names.get(key);
      if (!name) return [String(group)];
      return taken.has(key) ? [name] : [name, String(group)];
    });
}

export function readGmsh(bytes: Uint8Array, options: MeshOptions): Mesh {
  const { limits, pause } = options;
  const file = parseGmsh(asBuffer(bytes), limits, pause);
  if (!file.blocks.some(({ shape }) => shape.dimension >= 2)) {
    throw invalidMesh(
      'The file has no cells. Mesh it in 2D or 3D. Where there are physical groups Gmsh saves only those, ' +
        'so add a Physical Surface or Physical Volume.',
    );
  }
  const namesOf = groupNamer(file);
  // Version 2 writes an element once for each group that it is in.
  const list = new CellList(limits, file.isLegacy && file.blocks.length > 1);
  for (const block of file.blocks) {
    const { shape, size } = block;
    const names = namesOf(block);
    const nodes = Int32Array.from(block.nodes, (tag) => positionOf(file, tag));
    for (let at = 0; at < nodes.length; at += size) {
      const cell = list.add(shape, nodes, at, size);
      if ((cell & PAUSE_MASK) === 0) pause?.();
      for (const name of names) list.addToGroup(name, cell);
    }
  }
  return meshOfCells(Float64Array.from(file.coordinates), list, options);
}
