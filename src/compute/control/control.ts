// POST /v1/control, from the validated request to its result.
import { Interrupted } from '../../data/errors.js';
import { ControlMonitor } from '../../numerics/control/shared/monitor.js';
import { Builder } from '../../plan/build.js';
import { pair, problemTypeOf, rescue } from '../../plan/control/families.js';
import type { ControlContext } from '../../plan/control/family.js';
import { asSetup, inLoop, uninterrupted } from '../../runtime/supervision.js';
import type { ControlRequest, ControlResult } from '../../schema/control.js';
import type { Usage } from '../../schema/job-options.js';
import type { Computed, JobEnvironment } from '../computation.js';
import { meshAttachments, meshDetails } from './geometry.js';
import { interrupted, orInterrupted, verdictOn } from './verdict.js';

export type ControlSummary = Omit<ControlResult, 'state' | 'control' | 'adjoint' | keyof Usage>;
type Solved = Computed<Omit<ControlSummary, 'innerIterations' | 'warnings' | 'timings'>>;

const DEFAULT_STEPS = 500;
const GO_ON = 'send state, control and adjoint as start to go on from here';

function solveProblem(request: ControlRequest, context: ControlContext): Solved {
  const { problem, start: given = {}, tolerance, maxIterations = DEFAULT_STEPS } = request;
  const posed = asSetup(() => problemTypeOf(problem).pose(problem as never, context));
  const { geometry } = posed;
  const { treatment, method } = pair(problem, posed, request.method);
  const point = posed.start(given);
  const monitor = new ControlMonitor(posed.assess, point, tolerance, maxIterations);
  const details = geometry ? { mesh: meshDetails(geometry) } : {};
  const task = { ...context, point, given, start: posed.start, monitor, details };
  const ending = orInterrupted(() =>
    monitor.finished
      ? undefined
      : inLoop({ phase: method.type }, () => {
          const own = treatment.solve(posed.model, method, task);
          rescue(problem, posed.model, task);
          return own;
        }),
  );
  return uninterrupted(() => {
    const assessment = monitor.assess(monitor.best);
    const verdict = verdictOn(assessment, monitor, ending, GO_ON);
    const { arrays, fields } = posed.present(monitor.best);
    return {
      summary: { ...verdict, ...assessment, ...fields, iterations: monitor.iterations, method, details },
      arrays,
      attachments: geometry && meshAttachments(geometry),
    };
  });
}

export function control(request: ControlRequest, environment: JobEnvironment): Computed<ControlSummary> {
  const started = performance.now();
  const warnings = new Set<string>();
  const context: ControlContext = {
    sources: environment.sources,
    warn: (text) => warnings.add(text),
    cached: (key, build) => environment.cache.hold(key, build).value,
    builder: (matrix, field = matrix.field) =>
      new Builder({ matrix, hints: {}, field, columns: 1, warnings }, environment),
  };
  const outcome = orInterrupted(() => solveProblem(request, context));
  const solved: Solved =
    outcome instanceof Interrupted
      ? {
          summary: {
            ...interrupted(outcome.reason, GO_ON),
            iterations: 0,
            optimality: {},
            method: request.method,
          },
          arrays: {},
        }
      : outcome;
  const { setupSeconds, innerIterations } = environment.tally;
  const timings = { setupSeconds, solveSeconds: (performance.now() - started) / 1000 - setupSeconds };
  return { ...solved, summary: { ...solved.summary, innerIterations, warnings: [...warnings], timings } };
}
