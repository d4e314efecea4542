// The optimality conditions of nonlinear problems, recomputed from a point alone.
import { float64, scoped } from '../../../../runtime/arena.js';
import { axpy, combine, combineThree, largest, norm, realDot } from '../../../kernels/vector.js';
import { applyDot } from '../../../operators/operator.js';
import { adjointOf, diagonalOf } from '../../../sparse/csr.js';
import { type Assessment, type Iterate, relative } from '../../shared/monitor.js';
import { clip, type LinearQuadratic } from '../linear-quadratic.js';
import {
  absoluteProduct,
  attainedShare,
  CANCELLED,
  relativeResidual,
  smallest,
  termSizes,
} from '../residuals.js';
import type { Program } from './program.js';
import type { Tracking } from './tracking.js';

/** A row whose terms all vanish at the solution is judged beside this share of the largest row, in its own units. */
const IDLE = 1e-4;

export type QuasilinearTracking = Tracking &
  Pick<LinearQuadratic, 'target' | 'constant'> & {
    /** Of the state equation for a diffusion of 1. */
    rowSizes: Float64Array;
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
  const { A, B, M, controlMass, load, source, target, controlCost } = problem;
  const { state, control, adjoint } = point;
  return scoped(() => {
    const [r, work, weighted] = [float64(M.rows), float64(M.rows), float64(B.cols)];
    const [least, greatest] = problem.diffusionAt(state);
    const [rowSizes, masses] = [problem.rowSizes.map((entry) => greatest * entry), M.diagonal()];
    const weakest = least * smallest(problem.rowSizes);
    const leastState = attainedShare(1, controlCost, largest(masses) / weakest) * largest(target);

    A.apply(state, r);
    B.apply(control, work);
    combineThree(1, work, 1, source, -1, r, r);
    const cancelling = termSizes(rowSizes, state, (least / greatest) * leastState);
    const ofState = relativeResidual(r, { forcing: [work, source], cancelling, rowSizes });

    A.applyAdjoint(state, adjoint, r);
    M.apply(state, work);
    axpy(1, work, r);
    axpy(-1, load, r);
    const ofAdjoint = relativeResidual(r, {
      forcing: [work, load],
      cancelling: termSizes(rowSizes, adjoint),
      limit: load,
      rowSizes: masses,
    });

    combine(1, state, -1, target, r);
    M.fusedAdd(-1, target, load, work, 1);
    const tracking = problem.constant - realDot(r, work) + applyDot(M, r, work) / 2;
    return {
      objective: tracking + (controlCost * applyDot(controlMass, control, weighted)) / 2,
      optimality: { state: ofState, adjoint: ofAdjoint, control: controlResidual(problem, point) },
    };
  });
}

/** `units` holds a size for each row that changes with its units alone, or 0 if there is none. */
function worstRow(r: Float64Array, sizes: Float64Array, units: Float64Array): number {
  const heaviest = sizes.reduce((most, size, i) => Math.max(most, units[i] && size / units[i]), 0);
  if (!Number.isFinite(heaviest + largest(sizes))) return Infinity;
  const most = largest(sizes);
  // A row without any term, as of a linear objective, has nothing that could leave rounding in it.
  const floors = units.map((unit, i) => IDLE * (unit ? unit * heaviest : sizes[i] && most));
  return r.reduce((worst, value, i) => Math.max(worst, relative(Math.abs(value), sizes[i] + floors[i])), 0);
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
    const [g, c] = [x, y].map(({ length }) => float64(length));
    const { G, H } = program.derivatives(x, y);
    const extent = x.map((value) => Math.abs(value) + CANCELLED * reach);
    program.constraint(x, c);
    program.gradient(x, y, g);
    const gSizes = absoluteProduct(H, extent);
    axpy(1, absoluteProduct(adjointOf(G), y), gSizes);
    for (let i = 0; bounds && i < x.length; i++)
      if ((g[i] > 0 && x[i] <= bounds.lower[i]) || (g[i] < 0 && x[i] >= bounds.upper[i])) g[i] = 0;
    return {
      feasibility: worstRow(c, absoluteProduct(G, extent), absoluteProduct(G)),
      stationarity: worstRow(
        g,
        gSizes,
        diagonalOf(H).map((entry) => Math.sqrt(Math.abs(entry))),
      ),
    };
  });
}
