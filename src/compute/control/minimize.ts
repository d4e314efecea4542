// The library's minimize: the sequential homotopy method on a problem of callbacks.
import { realArray } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { directStepper } from '../../numerics/control/methods/homotopy/corrector.js';
import { followHomotopy, type Trial } from '../../numerics/control/methods/homotopy/loop.js';
import { clipAll } from '../../numerics/control/problems/linear-quadratic.js';
import { programOptimality } from '../../numerics/control/problems/nonlinear/optimality.js';
import {
  type Assessment,
  ControlMonitor,
  type Ending,
  type Iterate,
} from '../../numerics/control/shared/monitor.js';
import { largest } from '../../numerics/kernels/vector.js';
import type { Callbacks } from '../../plan/control/callback-types.js';
import { boundsOf, callbackProgram, requireCallbacks, sized } from '../../plan/control/callbacks.js';
import { float64, float64From } from '../../runtime/arena.js';
import { inLoop, uninterrupted } from '../../runtime/supervision.js';
import { AUGMENTATION, MOST_INNER_ITERATIONS } from '../../schema/control/homotopy.js';
import type { MinimizeRequest } from '../../schema/control/minimize.js';
import type { Computation } from '../computation.js';
import { orInterrupted, type Verdict, verdictOn } from './verdict.js';

type Summary = Verdict & Assessment & { iterations: number; trials: Trial[] };

const GO_ON = 'give x as start, with the multipliers, to go on from here';

export function minimization(problem: Callbacks): Computation<MinimizeRequest, Summary> {
  requireCallbacks(problem);
  return (request, { sources }) => {
    const bounds = boundsOf(problem, request.start.length);
    const state = float64From(request.start);
    clipAll(state, bounds);
    const count = problem.constraints?.(state.slice())?.length ?? 0;
    const { multipliers = new Float64Array(count), augmentation = AUGMENTATION.usual } = request;
    const point = {
      state,
      control: float64(0),
      adjoint: float64From(sized(multipliers, 'multipliers', count)),
    };
    const program = uninterrupted(() => callbackProgram(problem, request, { bounds, count }, sources));
    const reach = largest(state);
    const assess = ({ state: x, adjoint: y }: Iterate): Assessment => {
      const objective = problem.objective(x.slice());
      return {
        objective,
        optimality: Number.isFinite(objective) ? programOptimality(program, x, y, reach) : {},
      };
    };
    const monitor = new ControlMonitor(assess, point, request.tolerance, request.maxIterations);
    if (monitor.residual === Infinity)
      throw new InputError(
        'not-finite',
        'The functions are not finite at start. Start where they are defined.',
      );
    const trials: Trial[] = [];
    const options = { ...request, maxInnerIterations: MOST_INNER_ITERATIONS };
    const follow = (): Ending | undefined =>
      followHomotopy(directStepper(program, augmentation), options, { point, monitor, steps: trials });
    const ending = monitor.finished
      ? undefined
      : orInterrupted(() => inLoop({ phase: 'sequential-homotopy' }, follow));
    const { best, iterations } = monitor;
    const assessment = assess(best);
    return {
      summary: { ...verdictOn(assessment, monitor, ending, GO_ON), ...assessment, iterations, trials },
      arrays: { x: realArray(best.state), multipliers: realArray(best.adjoint) },
    };
  };
}
