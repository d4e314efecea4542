// The optimality conditions of nonlinear problems, recomputed from a point alone.
import type { CsrMatrix } from '../../../../data/arrays.js';
import { float64, scoped } from '../../../../runtime/arena.js';
import { axpy, combine, combineThree, largest, norm, realDot } from '../../../kernels/vector.js';
import { applyDot } from '../../../operators/operator.js';
import { adjointOf } from '../../../sparse/csr.js';
import { type Assessment, type Iterate, relative } from '../../shared/monitor.js';
import { clip, type LinearQuadratic } from '../linear-quadratic.js';
import type { Program } from './program.js';
import type { Tracking } from './tracking.js';

/** Terms that cancel count in a residual's scale with this share, which is about their rounding error at 1e-8. */
const CANCELLED = 1e-7;
/** A row whose terms all vanish at the solution is judged beside this share of the largest row. */
const IDLE = 1e-4;

export type QuasilinearTracking = Tracking &
  Pick<LinearQuadratic, 'target' | 'constant'> & {
    /** The least and the greatest that the diffusion can be for a state. */
    diffusionAt(state: Float64Array): [number, number];
  };

/** controlCost M q = B' p, where a projected gradient step does not move. In units of q, so that no cost is too small. */
function controlResidual(problem: Tracking, { control, adjoint }: Iterate): number {
  const { B, controlMass, controlCost, controlBounds } = problem;
  const [r, pull] = [float64(B.cols), float64(B.cols)];
  B.applyAdjoint(adjoint, pull);
  controlMass.fusedAdd(-controlCost, control, pull, r, 1);
  controlMass.diagonal().forEach((mass, i) => {
    r[i] = clip(control[i] + r[i] / (controlCost * mass), controlBounds, i) - control[i];
  });
  return relative(norm(r), norm(control));
}

export function assessQuasilinear(problem: QuasilinearTracking, point: Iterate): Assessment {
  const { A, B, M, energy, controlMass, load, source, target, controlCost } = problem;
  const { state, control, adjoint } = point;
  return scoped(() => {
    const [r, work, weighted] = [float64(M.rows), float64(M.rows), float64(B.cols)];
    const stiffest = largest(energy.diagonal());
    const [least, greatest] = problem.diffusionAt(state);
    const cancelledIn = (x: Float64Array): number => CANCELLED * greatest * stiffest * norm(x);

    A.apply(state, r);
    B.apply(control, work);
    const idle = CANCELLED * least * stiffest * norm(target);
    const forcing = norm(work) + norm(source) + idle + cancelledIn(state);
    combineThree(1, work, 1, source, -1, r, r);
    const ofState = relative(norm(r), forcing);

    A.applyAdjoint(state, adjoint, r);
    M.apply(state, work);
    axpy(1, work, r);
    axpy(-1, load, r);
    const ofAdjoint = relative(norm(r), norm(work) + norm(load) + cancelledIn(adjoint));

    combine(1, state, -1, target, r);
    M.fusedAdd(-1, target, load, work, 1);
    const tracking = problem.constant - realDot(r, work) + applyDot(M, r, work) / 2;
    return {
      objective: tracking + (controlCost * applyDot(controlMass, control, weighted)) / 2,
      optimality: { state: ofState, adjoint: ofAdjoint, control: controlResidual(problem, point) },
    };
  });
}

/** sizes += |A| (|x| + floor) */
function addSizes(
  { rows, indptr, indices, data }: CsrMatrix,
  x: Float64Array,
  floor: number,
  sizes: Float64Array,
): void {
  for (let i = 0; i < rows; i++)
    for (let k = indptr[i]; k < indptr[i + 1]; k++)
      sizes[i] += Math.abs(data[k]) * (Math.abs(x[indices[k]]) + floor);
}

function worstRow(r: Float64Array, sizes: Float64Array): number {
  const floor = IDLE * largest(sizes);
  if (!Number.isFinite(floor)) return Infinity;
  return r.reduce((worst, value, i) => Math.max(worst, relative(Math.abs(value), sizes[i] + floor)), 0);
}

/**
 * For a program of which nothing more is known: the worst row of each condition, beside the terms of its linearisation.
 * `reach` is how large x was at the start, so that a solution at 0 can be told from a point near it.
 */
export function programOptimality(
  program: Program,
  x: Float64Array,
  y: Float64Array,
  reach: number,
): Assessment['optimality'] {
  const { bounds } = program;
  return scoped(() => {
    const [g, gSizes, c, cSizes] = [x, x, y, y].map(({ length }) => float64(length));
    const { G, H } = program.derivatives(x, y);
    const floor = CANCELLED * reach;
    program.constraint(x, c);
    program.gradient(x, y, g);
    addSizes(G, x, floor, cSizes);
    addSizes(H, x, floor, gSizes);
    addSizes(adjointOf(G), y, 0, gSizes);
    for (let i = 0; bounds && i < x.length; i++)
      if ((g[i] > 0 && x[i] <= bounds.lower[i]) || (g[i] < 0 && x[i] >= bounds.upper[i])) g[i] = 0;
    return { feasibility: worstRow(c, cSizes), stationarity: worstRow(g, gSizes) };
  });
}
