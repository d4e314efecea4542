// The primal-dual active set iteration: guess which nodes are at a bound, solve the linear problem that results,
// and guess again. Once the guess repeats, further solves only refine the answer.
import { createHash } from 'node:crypto';
import { float64, scoped } from '../../../runtime/arena.js';
import { asSetup } from '../../../runtime/supervision.js';
import { nodesWhere } from '../../fem/dirichlet.js';
import { axpy, clear, copy } from '../../kernels/vector.js';
import { splitRows, total } from '../../operators/blocks.js';
import { residual } from '../../operators/operator.js';
import type { KktOutcome, KktSolver } from '../kkt/solver.js';
import { NewtonSystem } from '../kkt/systems.js';
import type { Bounds, LinearQuadratic } from '../problems/linear-quadratic.js';
import type { Ending, Iterate, Run } from '../shared/monitor.js';

/** 1 at a node that is held to its upper bound, -1 at its lower one, and 0 at the others. */
export type Marks = Int8Array;

export interface Constraint {
  /** `previous` are the marks with which the point was computed, if it was. */
  mark(point: Iterate, previous?: Marks): Marks;
  /** The linear problem for these marks, in the current scope. It sets the control where that is held. */
  linearise(marks: Marks, point: Iterate): { system: NewtonSystem; load: Float64Array };
}

export interface ActiveSetOptions {
  solver: KktSolver<NewtonSystem>;
  innerTolerance: number;
  /** `previous` solves for a correction, so that the tolerance is relative to the present residual. */
  innerStart: 'zero' | 'previous';
}

export interface ActiveSetStep {
  upper: number;
  lower: number;
  innerIterations: number;
}

/** A cycle may come from the error of the inner solves, and is first met with this tolerance. */
const TIGHT = 1e-11;
const FRUITLESS_REFINEMENTS = 3;

export const CYCLING: Ending = {
  status: 'stagnated',
  diagnosis:
    'The active sets cycle: they have come back to those of an earlier step. Use the method auto, whose line search prevents that.',
};

export const marksOf = (bounds: Bounds | undefined, size: number, valueAt: (i: number) => number): Marks =>
  new Int8Array(size).map((_, i) =>
    bounds ? Number(valueAt(i) > bounds.upper[i]) - Number(valueAt(i) < bounds.lower[i]) : 0,
  );

export const markedBound = ({ lower, upper }: Bounds, marks: Marks, i: number): number =>
  marks[i] > 0 ? upper[i] : lower[i];

/** The paper's first guess. */
export function startAtUpperBounds({ upper }: Bounds, { control }: Iterate): void {
  upper.forEach((bound, i) => bound < Infinity && (control[i] = bound));
}

/** The bounds on the control, if there are any. `weight` is c in the test u + c mu; by default 1 / (cost M_ii). */
export function controlConstraint(problem: LinearQuadratic, weight?: number): Constraint {
  const { M, B, size, controlBounds, controlCost, load } = problem;
  return {
    mark: ({ control, adjoint }, previous) =>
      scoped(() => {
        const [d, multiplier] = [M.diagonal(), float64(size)];
        B.applyAdjoint(adjoint, multiplier);
        M.fusedAdd(-controlCost, control, multiplier, multiplier, 1);
        const marks = marksOf(controlBounds, size, (i) =>
          previous?.[i] === 0
            ? control[i]
            : control[i] + multiplier[i] * (weight ?? 1 / (controlCost * d[i])),
        );
        // Leaping from one bound to the other is the usual way into a cycle.
        const leaps = (mark: number, i: number): boolean =>
          mark !== 0 &&
          control[i] === (mark > 0 ? controlBounds!.lower : controlBounds!.upper)[i] &&
          control[i] !== markedBound(controlBounds!, marks, i);
        return weight ? marks : marks.map((mark, i) => (leaps(mark, i) ? 0 : mark));
      }),
    linearise(marks, { control }) {
      marks.forEach((mark, i) => mark && (control[i] = markedBound(controlBounds!, marks, i)));
      const free = nodesWhere(size, (i) => marks[i] === 0);
      return { system: new NewtonSystem(problem, controlCost, free), load };
    },
  };
}

/** The right-hand side for the unknowns of the system, with the held controls moved there. */
function rightSide(
  { M, B, source, size }: LinearQuadratic,
  system: NewtonSystem,
  load: Float64Array,
  control: Float64Array,
): Float64Array {
  const [b, held, cost] = [float64(total(system.sizes)), float64(size), float64(size)];
  const [first, second, third] = splitRows(b, system.sizes);
  copy(control, held);
  for (const node of system.free) held[node] = 0;
  copy(load, first);
  M.apply(held, cost);
  system.free.forEach((node, k) => (second[k] = -system.cost * cost[node]));
  B.fusedAdd(1, held, source, third, 1);
  return b;
}

function solveLinearised(
  problem: LinearQuadratic,
  point: Iterate,
  { system, load }: ReturnType<Constraint['linearise']>,
  options: ActiveSetOptions,
): KktOutcome {
  const solve = asSetup(() => options.solver(system));
  const b = rightSide(problem, system, load, point.control);
  const [x, r, correction] = [float64(b.length), float64(b.length), float64(b.length)];
  const [y, u, p] = splitRows(x, system.sizes);
  copy(point.state, y);
  system.free.forEach((node, k) => (u[k] = point.control[node]));
  copy(point.adjoint, p);
  if (options.innerStart === 'zero') clear(x);
  residual(system.operator(), b, x, r);
  const outcome = solve(r, correction, { tolerance: options.innerTolerance });
  axpy(1, correction, x);
  copy(y, point.state);
  system.free.forEach((node, k) => (point.control[node] = u[k]));
  copy(p, point.adjoint);
  return outcome;
}

const countOf = (marks: Marks, mark: number): number =>
  marks.reduce((count, own) => count + Number(own === mark), 0);

/** Each solve with new sets is an outer step, and is added to `steps`. */
export function iterateActiveSets(
  problem: LinearQuadratic,
  constraint: Constraint,
  options: ActiveSetOptions,
  { point, monitor, steps }: Run<ActiveSetStep>,
): Ending | undefined {
  const seen = new Set<string>();
  let { innerTolerance } = options;
  let marks: Marks | undefined;
  let last = '';
  for (let fruitless = 0; fruitless < FRUITLESS_REFINEMENTS && !monitor.converged;) {
    const current = (marks = constraint.mark(point, marks));
    const key = createHash('sha256').update(current).digest('hex');
    const isNew = key !== last;
    if (isNew && monitor.finished) return undefined;
    if (isNew && seen.has(key)) {
      if (innerTolerance <= TIGHT) return CYCLING;
      innerTolerance = TIGHT;
      seen.clear();
    }
    seen.add((last = key));
    const before = monitor.residual;
    const refining = {
      innerStart: 'previous',
      innerTolerance: Math.max(innerTolerance, Math.min(1e-3, (0.01 * monitor.tolerance) / before)),
    } as const;
    const outcome = scoped(() =>
      solveLinearised(problem, point, constraint.linearise(current, point), {
        ...options,
        innerTolerance,
        ...(!isNew && refining),
      }),
    );
    const sizes = { upper: countOf(current, 1), lower: countOf(current, -1) };
    if (isNew) steps.push({ ...sizes, innerIterations: outcome.iterations });
    if (isNew) monitor.step(point, sizes);
    else monitor.offer(point);
    fruitless = isNew || monitor.residual < before / 2 ? 0 : fruitless + 1;
    if (outcome.status === 'breakdown' && outcome.measure > 0.1)
      return { status: 'breakdown', diagnosis: outcome.diagnosis! };
  }
  return undefined;
}
