// Coarser meshes of triangles or tetrahedra, by collapsing edges: a node moves onto a neighbour, the cells that had both
// vanish, and the others stretch. Nodes that stay keep their places, so data at the nodes carry over as they are.
import { checkpoint } from '../../runtime/supervision.js';
import { extendVector, nodesOf } from './dirichlet.js';
import { determinant, range } from './element.js';
import { type Mesh, nodeCount } from './mesh.js';
import { withCells } from './topology.js';

export interface Coarsening {
  mesh: Mesh;
  /** The fine node that each coarse one was. */
  kept: Int32Array;
  /** From values at the coarse nodes to values at the fine ones. */
  prolong(values: Float64Array): Float64Array;
}

/** A removed node as a mean of the nodes of the cell that came to cover it. */
interface Removal {
  node: number;
  parents: number[];
  weights: number[];
}

/** A stretched cell keeps this volume, in units of its longest edge, or nearly that of the worst cell that was there. */
const LEAST_QUALITY = { 2: 0.3, 3: 0.08 } as Record<number, number>;
/** The share by which a collapse may change the volume of each region around its node, as on a curved boundary. */
const VOLUME_CHANGE = 0.1;

class Collapser {
  readonly removals: Removal[] = [];
  readonly cells: (number[] | undefined)[];
  /** The boundary's facets, and then those of each tag. */
  readonly parts: (number[] | undefined)[][];
  /** For each cell, the regions that it belongs to. */
  private readonly materials: string[];
  private readonly cellsAt: Set<number>[];
  private readonly facetsAt: [part: number, facet: number][][];

  constructor(private readonly mesh: Mesh) {
    const rowsOf = (nodes: Int32Array, size: number): number[][] =>
      range(nodes.length / size).map((k) => [...nodes.subarray(size * k, size * (k + 1))]);
    this.cells = rowsOf(mesh.cells, mesh.dimension + 1);
    this.parts = [mesh.boundary, ...mesh.tags.values()].map((facets) => rowsOf(facets, mesh.dimension));
    this.materials = this.cells.map(() => '');
    [...mesh.regions.values()].forEach((members, k) =>
      members.forEach((cell) => (this.materials[cell] += `${k},`)),
    );
    this.cellsAt = range(nodeCount(mesh)).map(() => new Set());
    this.facetsAt = range(nodeCount(mesh)).map(() => []);
    this.cells.forEach((nodes, cell) => nodes!.forEach((node) => this.cellsAt[node].add(cell)));
    this.parts.forEach((facets, part) =>
      facets.forEach((nodes, facet) => nodes!.forEach((node) => this.facetsAt[node].push([part, facet]))),
    );
  }

  /** Removes nodes of which no two are neighbours, until `goal` are gone in all. Returns whether it removed any. */
  pass(goal: number): boolean {
    const [isLocked, before] = [new Uint8Array(this.cellsAt.length), this.removals.length];
    for (let node = 0; node < isLocked.length && this.removals.length < goal; node++) {
      if (isLocked[node]) continue;
      checkpoint();
      const around = [...this.cellsAt[node]].map((cell) => this.cells[cell]!);
      const neighbours = [...new Set(around.flat())].filter((other) => other !== node);
      neighbours.sort((a, b) => this.distance(node, a) - this.distance(node, b));
      const onto = neighbours.find((other) => this.staysOnParts(node, other) && this.keepsShape(node, other));
      if (onto === undefined) continue;
      this.collapse(node, onto);
      for (const other of neighbours) isLocked[other] = 1;
    }
    return this.removals.length > before;
  }

  private offset(from: number, to: number, axis: number): number {
    const { points, dimension } = this.mesh;
    return axis < dimension ? points[dimension * to + axis] - points[dimension * from + axis] : 0;
  }

  private distance(a: number, b: number): number {
    return Math.sqrt(this.offset(a, b, 0) ** 2 + this.offset(a, b, 1) ** 2 + this.offset(a, b, 2) ** 2);
  }

  /** Signed, and dimension! times too large. */
  private volume([origin, ...others]: number[]): number {
    return determinant(others.map((node) => others.map((_, axis) => this.offset(origin, node, axis))));
  }

  private quality(nodes: number[]): number {
    let longest = 0;
    for (let a = 1; a < nodes.length; a++)
      for (let b = 0; b < a; b++) longest = Math.max(longest, this.distance(nodes[a], nodes[b]));
    return Math.abs(this.volume(nodes)) / longest ** this.mesh.dimension;
  }

  /** A node on the boundary, or on a named part of it, may move only along an edge of each. */
  private staysOnParts(node: number, onto: number): boolean {
    const own = this.facetsAt[node].filter(([part, facet]) => this.parts[part][facet]);
    const shared = own.filter(([part, facet]) => this.parts[part][facet]!.includes(onto));
    return own.every(
      ([part]) =>
        shared.some(([other]) => other === part) && own.filter(([other]) => other === part).length > 1,
    );
  }

  private keepsShape(node: number, onto: number): boolean {
    const volumes: Record<string, { before: number; after: number }> = {};
    let [worst, worstAfter] = [Infinity, Infinity];
    for (const cell of this.cellsAt[node]) {
      const nodes = this.cells[cell]!;
      const [volume, own] = [this.volume(nodes), (volumes[this.materials[cell]] ??= { before: 0, after: 0 })];
      own.before += Math.abs(volume);
      worst = Math.min(worst, this.quality(nodes));
      if (nodes.includes(onto)) continue;
      const moved = nodes.with(nodes.indexOf(node), onto);
      const stretched = Math.sign(volume) * this.volume(moved);
      if (!(stretched > 0)) return false;
      own.after += stretched;
      worstAfter = Math.min(worstAfter, this.quality(moved));
    }
    const least = Math.min(LEAST_QUALITY[this.mesh.dimension], 0.9 * worst);
    return (
      worstAfter >= least &&
      Object.values(volumes).every(({ before, after }) => Math.abs(after / before - 1) <= VOLUME_CHANGE)
    );
  }

  private collapse(node: number, onto: number): void {
    const covers: Removal[] = [];
    for (const cell of this.cellsAt[node]) {
      const nodes = this.cells[cell]!;
      if (nodes.includes(onto)) {
        for (const other of nodes) if (other !== node) this.cellsAt[other].delete(cell);
        this.cells[cell] = undefined;
        continue;
      }
      nodes[nodes.indexOf(node)] = onto;
      this.cellsAt[onto].add(cell);
      covers.push({
        node,
        parents: [...nodes],
        weights: nodes.map((_, a) => this.volume(nodes.with(a, node)) / this.volume(nodes)),
      });
    }
    this.cellsAt[node].clear();
    for (const [part, facet] of this.facetsAt[node].splice(0)) {
      const nodes = this.parts[part][facet];
      this.parts[part][facet] =
        nodes && !nodes.includes(onto) ? nodes.with(nodes.indexOf(node), onto) : undefined;
      this.facetsAt[onto].push([part, facet]);
    }
    this.removals.push(
      covers.reduce((best, cover) => (Math.min(...cover.weights) > Math.min(...best.weights) ? cover : best)),
    );
  }
}

/** About twice as coarse along each axis, as far as the shape of the cells and of the boundary allows. */
export function coarsen(fine: Mesh): Coarsening {
  const collapser = new Collapser(fine);
  const count = nodeCount(fine);
  while (collapser.pass(count - count / 2 ** fine.dimension));
  const { cells, parts, removals } = collapser;
  const joined = (rows: (number[] | undefined)[]): Int32Array =>
    Int32Array.from(rows.flatMap((nodes) => nodes ?? []));
  let next = 0;
  const numbers = cells.map((nodes) => (nodes ? next++ : -1));
  const regions = new Map(
    [...fine.regions].map(([name, members]) => [
      name,
      members.map((cell) => numbers[cell]).filter((cell) => cell >= 0),
    ]),
  );
  const tags = new Map([...fine.tags.keys()].map((name, k) => [name, joined(parts[k + 1])]));
  const stayed = joined(cells);
  const kept = nodesOf({ ...fine, cells: stayed });
  return {
    mesh: { ...withCells({ ...fine, tags }, stayed, checkpoint), regions },
    kept,
    prolong(values) {
      const all = extendVector(values, kept, new Float64Array(count));
      for (const { node, parents, weights } of removals.toReversed())
        all[node] = parents.reduce((sum, parent, a) => sum + weights[a] * all[parent], 0);
      return all;
    },
  };
}
