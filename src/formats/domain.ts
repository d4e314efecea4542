// The mesh of a domain, once the schema has checked its form.
import type { NumericArray } from '../data/arrays.js';
import { checkSize, type SizeLimits } from '../data/size-limits.js';
import { boxMesh, boxSize } from '../numerics/fem/box.js';
import { type Element, ELEMENTS, facetOf, nodesPerCell } from '../numerics/fem/element.js';
import { type Mesh, nodeMask, type Pause } from '../numerics/fem/mesh.js';
import { checkCells, checkedMesh, inPlane, invalidMesh } from '../numerics/fem/user-mesh.js';
import type { DomainSpec } from '../schema/domain.js';
import { outOfRange, type Warn } from './faults.js';
import { readGmsh } from './mesh/gmsh.js';
import { fromStoredMesh } from './mesh/stored.js';

interface MeshSources {
  stored(id: string): NumericArray;
  readonly limits: SizeLimits;
  readonly warn?: Warn;
}

type Spec<Type> = Extract<DomainSpec, { type: Type }>;

function readBox(
  { cells, lower, upper, element: name }: Spec<'box'>,
  limits: SizeLimits,
  pause?: Pause,
): Mesh {
  const dimension = cells.length;
  const element = ELEMENTS[name ?? (dimension === 2 ? 'quadrilateral' : 'hexahedron')];
  if (
    [element.dimension, lower?.length ?? dimension, upper?.length ?? dimension].some((d) => d !== dimension)
  ) {
    throw invalidMesh(
      `"cells" makes the box ${dimension}D. Give "lower", "upper" and "element" for ${dimension}D too.`,
    );
  }
  const sides = cells.map((count, axis) => ((upper?.[axis] ?? 1) - (lower?.[axis] ?? 0)) / count);
  const axis = sides.findIndex((side) => !(side > 0));
  if (axis >= 0) throw invalidMesh(`The box has no extent along ${'xyz'[axis]}. Put "upper" above "lower".`);
  const box = { cells, lower, upper, element };
  const { nodes, cellNodes } = boxSize(box);
  checkSize({ rows: nodes, cols: nodes, entries: Math.max(cellNodes, 3 ** dimension * nodes) }, limits);
  const mesh = boxMesh(box, pause);
  // Far from the origin, rounding can flatten cells.
  checkCells(mesh, pause);
  return mesh;
}

const joinRows = (rows: Float64Array[], width = rows[0].length): Float64Array =>
  new Float64Array(rows.length * width).map((_, k) => rows[Math.floor(k / width)][k % width]);

function elementOf(dimension: number, size: number): Element {
  const element = Object.values(ELEMENTS).find(
    (kind) => kind.dimension === dimension && nodesPerCell(kind) === size,
  );
  if (element) return element;
  throw invalidMesh(
    `The points have ${dimension} coordinates and the cells ${size} nodes. ` +
      'Send cells of 3 or 4 nodes in the plane, or of 4 or 8 in space.',
  );
}

function readJsonMesh(
  { points: rows, cells, boundaries = {}, regions = {}, base }: Spec<'mesh'>,
  limits: SizeLimits,
  pause?: Pause,
): Mesh {
  const count = rows.length;
  checkSize({ rows: count, cols: count, entries: cells.length * cells[0].length }, limits);
  const given = joinRows(rows);
  const points = (rows[0].length === 3 && inPlane(given)) || given;
  const element = elementOf(points.length / count, cells[0].length);
  const nodesOf = (lists: Float64Array[], name: string, size: number): Int32Array => {
    if (lists[0].length !== size)
      throw invalidMesh(`The rows of ${name} have ${lists[0].length} nodes. Give each ${size}.`);
    const nodes = joinRows(lists);
    const k = nodes.findIndex((node) => !Number.isInteger(node) || node < base || node >= count + base);
    if (k < 0) return new Int32Array(nodes).map((node) => node - base);
    throw outOfRange(
      `${name}[${Math.floor(k / size)}] has the node ${nodes[k]}, but nodes run from ${base} to ${count + base - 1}. ` +
        'Correct it, or "base".',
    );
  };
  const facetSize = nodesPerCell(facetOf(element));
  const tags = new Map(
    Object.entries(boundaries).map(([name, facets]) => [
      name,
      nodesOf(facets, `boundaries.${name}`, facetSize),
    ]),
  );
  const cellsOf = (name: string, numbers: Int32Array): Int32Array => {
    const stray = numbers.find((cell) => cell < base || cell >= cells.length + base);
    if (stray === undefined) return numbers.map((cell) => cell - base);
    throw outOfRange(
      `regions.${name} has the cell ${stray}, but cells run from ${base} to ${cells.length + base - 1}. ` +
        'Correct it, or "base".',
    );
  };
  const mesh = {
    dimension: element.dimension,
    element,
    points,
    cells: nodesOf(cells, 'cells', cells[0].length),
    tags,
    regions: new Map(Object.entries(regions).map(([name, numbers]) => [name, cellsOf(name, numbers)])),
  };
  // Leaving it out would renumber the nodes under the user's own vectors.
  const unused = nodeMask(mesh).indexOf(0);
  if (unused >= 0) throw invalidMesh(`No cell has points[${unused}]. Remove it, or check "base".`);
  return checkedMesh(mesh, pause);
}

export function readDomain(spec: DomainSpec, sources: MeshSources, pause?: Pause): Mesh {
  const { limits, warn } = sources;
  if (spec.type === 'box') return readBox(spec, limits, pause);
  if (spec.type === 'mesh') return readJsonMesh(spec, limits, pause);
  if (spec.type === 'stored') return fromStoredMesh(sources.stored(spec.id));
  return readGmsh(Buffer.from(spec.text), { limits, pause, warn });
}
