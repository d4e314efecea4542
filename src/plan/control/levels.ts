// Nested iteration: a problem is solved on coarser meshes first, each of which hands its arrays up as a start.
import { locating } from '../../data/errors.js';
import { assign, ControlMonitor, type Iterate } from '../../numerics/control/shared/monitor.js';
import { refineOnBox } from '../../numerics/control/shared/transfer.js';
import { coarsen } from '../../numerics/fem/coarsen.js';
import { restrictVector } from '../../numerics/fem/dirichlet.js';
import { range } from '../../numerics/fem/element.js';
import type { Mesh } from '../../numerics/fem/mesh.js';
import { scoped } from '../../runtime/arena.js';
import { asSetup, inLoop } from '../../runtime/supervision.js';
import type { WarmStartSpec } from '../../schema/control.js';
import type { NodalSpec } from '../../schema/control/define.js';
import type { DomainSpec } from '../../schema/domain.js';
import type { ControlProblemOf, ControlTask, ProblemType } from './family.js';
import { isPiecewise, NodalReader } from './nodal.js';

export interface Level<Spec> {
  problem: Spec;
  /** Of a box. */
  cells?: number[];
  /** From all its nodes to all those of the next level, outside the arena. */
  prolong(values: Float64Array): Float64Array;
}

/** Along each axis of the coarsest box. */
const FEWEST_CELLS = 2;

/** On how many boxes, each twice as fine, a domain can be posed. */
export function boxLevelCount(domain?: DomainSpec): number {
  const halves = (times: number): boolean =>
    domain?.type === 'box' &&
    domain.cells.every((cells) => cells % 2 ** times === 0 && cells >= FEWEST_CELLS * 2 ** times);
  let levels = 1;
  while (halves(levels)) levels++;
  return levels;
}

/** The coarser ones of `count` levels, the coarsest first. */
export function boxLevels<Spec extends { domain?: DomainSpec }>(problem: Spec, count: number): Level<Spec>[] {
  const { domain } = problem;
  if (domain?.type !== 'box') return [];
  return range(count - 1).map((k) => {
    const cells = domain.cells.map((fine) => fine / 2 ** (count - 1 - k));
    return {
      problem: { ...problem, domain: { ...domain, cells } },
      cells,
      prolong: (values) => refineOnBox(values, cells),
    };
  });
}

type MeshProblem = ControlProblemOf<'linear-quadratic' | 'quasilinear'>;

/** Coarsening stops at this many nodes. */
const FEWEST_NODES = 30;

function domainOf({ dimension, points, cells, tags, regions }: Mesh): DomainSpec {
  const rows = (values: Float64Array | Int32Array, width: number): Float64Array[] =>
    range(values.length / width).map((k) => Float64Array.from(values.subarray(width * k, width * (k + 1))));
  const named = <T>(
    parts: ReadonlyMap<string, Int32Array>,
    as: (members: Int32Array) => T,
  ): Record<string, T> =>
    Object.fromEntries(
      [...parts].filter(([, members]) => members.length > 0).map(([name, members]) => [name, as(members)]),
    );
  return {
    type: 'mesh',
    base: 0,
    points: rows(points, dimension),
    cells: rows(cells, dimension + 1),
    boundaries: named(tags, (facets) => rows(facets, dimension)),
    regions: named(regions, (members) => members),
  };
}

/** The same for a mesh of simplices, which is coarsened. Vectors at the nodes are taken at those that stay. */
export function meshLevels<Spec extends MeshProblem>(
  problem: Spec,
  read: NodalReader,
  count: number,
): Level<Spec>[] {
  if (count === 1 || read.count <= FEWEST_NODES) return [];
  const { mesh, kept, prolong } = coarsen(read.mesh!);
  const { target, source, controlBounds: bounds } = problem;
  const carried = (given: unknown, absent = 0): unknown =>
    typeof given === 'object' && !isPiecewise(given)
      ? restrictVector(read.side(given as NodalSpec, 'problem', absent), kept)
      : given;
  // A list with gaps is the one form of a bound that may hold infinities.
  const side = (given: unknown, absent: number): unknown => {
    const values = carried(given, absent);
    return values instanceof Float64Array
      ? Array.from(values, (value) => (value === absent ? null : value))
      : values;
  };
  const controlBounds = bounds && {
    lower: side(bounds.lower, -Infinity),
    upper: side(bounds.upper, Infinity),
  };
  const coarse = {
    ...problem,
    domain: domainOf(mesh),
    target: carried(target),
    source: carried(source),
    controlBounds,
  };
  return [
    ...meshLevels(coarse, new NodalReader(kept.length, read.sources, mesh), count - 1),
    { problem: coarse, prolong },
  ];
}

export interface Nesting<Model, Spec> {
  type: ProblemType<Model>;
  levels: Level<Spec>[];
  tolerance: number;
  /** The arrays that are handed up. */
  carried: readonly (keyof Iterate)[];
  /** The task is the level's own, and its details go into `details.coarseLevels`. */
  solve(model: Model, task: ControlTask): unknown;
}

/** Solves the coarser levels, and returns the task with their start in its point. */
export function coarseToFine<Model, Spec>(task: ControlTask, nesting: Nesting<Model, Spec>): ControlTask {
  const { type, levels, tolerance, carried } = nesting;
  const solveLevel = (given: WarmStartSpec, { problem, cells, prolong }: Level<Spec>): WarmStartSpec => {
    const { model, start, assess, present } = asSetup(() => type.pose(problem as never, task));
    const point = start(given);
    const monitor = new ControlMonitor(assess, point, tolerance, task.monitor.maxIterations);
    const details = { cells };
    ((task.details.coarseLevels ??= []) as object[]).push(details);
    inLoop({ phase: 'coarse-level', cells }, () =>
      nesting.solve(model, { ...task, point, given, start, monitor, details }),
    );
    const { arrays } = present(monitor.best);
    return Object.fromEntries(carried.map((name) => [name, prolong(arrays[name].data)]));
  };
  if (levels.length === 0) return task;
  const handedUp = levels.reduce<WarmStartSpec>(
    (below, level, k) =>
      locating(`coarse level ${k} (of formulas, if it comes from method.levels)`, () =>
        scoped(() => solveLevel(below, level)),
      ),
    {},
  );
  const given = { ...task.given, ...handedUp };
  scoped(() =>
    assign(
      locating('The start from the coarse levels', () => task.start(given)),
      task.point,
    ),
  );
  return { ...task, given };
}
