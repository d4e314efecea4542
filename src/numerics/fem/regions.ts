// Parts of a mesh as sets of cells, and functions that are given part by part.
import { InputError } from '../../data/errors.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { Coefficient } from './cell.js';
import { nodesWhere } from './dirichlet.js';
import { nodesPerCell } from './element.js';
import { cellCount, type Mesh, type Patch, PAUSE_MASK, type PointFunction } from './mesh.js';

function regionCells(mesh: Mesh, name: string): Int32Array {
  const cells = mesh.regions.get(name);
  if (cells?.length) return cells;
  if (cells) throw new InputError('empty-region', `The region "${name}" has no cells. Name another.`);
  const known = [...mesh.regions.keys()].slice(0, 20).map((region) => `"${region}"`);
  const remedy = mesh.tags.has(name)
    ? 'That is the name of a boundary.'
    : known.length > 0
      ? `Use one of ${known.join(', ')}.`
      : 'It names none: give its cells physical groups.';
  throw new InputError('unknown-region', `The mesh has no region "${name}". ${remedy}`);
}

/** 1 for each cell in any of the named regions. */
export function regionMask(mesh: Mesh, names: readonly string[]): Uint8Array {
  const mask = new Uint8Array(cellCount(mesh));
  for (const name of names) for (const cell of regionCells(mesh, name)) mask[cell] = 1;
  return mask;
}

/** 1 for each cell at whose centre, the mean of its nodes, the test is not 0. */
export function centreMask(patch: Patch, test: number | PointFunction): Uint8Array {
  const { dimension, points, cells } = patch;
  const [size, centre] = [nodesPerCell(patch.element), new Float64Array(3)];
  return new Uint8Array(cellCount(patch)).map((_, cell) => {
    if ((cell & PAUSE_MASK) === 0) checkpoint();
    centre.fill(0);
    for (let a = size * cell; a < size * (cell + 1); a++)
      for (let d = 0; d < dimension; d++) centre[d] += points[dimension * cells[a] + d];
    return Number(
      (typeof test === 'number' ? test : test(centre[0] / size, centre[1] / size, centre[2] / size)) !== 0,
    );
  });
}

/** The marked cells. Nodes keep their numbers. */
export function cellPatch({ dimension, element, points, cells }: Patch, mask: Uint8Array): Patch {
  const size = nodesPerCell(element);
  const marked = nodesWhere(mask.length, (cell) => mask[cell] === 1);
  return {
    dimension,
    element,
    points,
    cells: new Int32Array(size * marked.length).map(
      (_, k) => cells[size * marked[Math.floor(k / size)] + (k % size)],
    ),
  };
}

/** Cells that no region has take the value `elsewhere`, and without one they are refused. */
export function byRegion(
  mesh: Mesh,
  values: [name: string, value: number | PointFunction][],
  elsewhere?: number,
): Coefficient {
  const owners = new Int32Array(cellCount(mesh)).fill(-1);
  values.forEach(([name, value], k) => {
    for (const cell of regionCells(mesh, name)) {
      if (owners[cell] >= 0 && values[owners[cell]][1] !== value)
        throw new InputError(
          'conflicting-options',
          `The regions "${values[owners[cell]][0]}" and "${name}" share cell ${cell} (counting from 0), and have different values. Name regions that do not overlap.`,
        );
      owners[cell] = k;
    }
  });
  const bare = owners.indexOf(-1);
  if (bare < 0 || elsewhere !== undefined)
    return { inCell: (cell) => (owners[cell] < 0 ? elsewhere! : values[owners[cell]][1]) };
  const home = [...mesh.regions].find(([, cells]) => cells.includes(bare))?.[0];
  throw new InputError(
    'invalid-request',
    `Cell ${bare} (counting from 0)${home ? `, in the region "${home}",` : ''} has no value. Give one for every part of the mesh.`,
  );
}
