// The outer loop around the dual Newton method.
import { DualNewton } from './dual-newton.js';
import type { ControlMonitor, Ending, Iterate } from './monitor.js';
import type { StepSolver } from './newton-step.js';
import type { LinearQuadratic } from './problem.js';

export function followDualPath(
  problem: LinearQuadratic,
  point: Iterate,
  solve: StepSolver,
  monitor: ControlMonitor,
): Ending | undefined {
  const newton = new DualNewton(problem, point, solve);
  newton.respond(1e-10);
  while (!monitor.step(point, { ...newton.step(1e-2) }));
  return undefined;
}
