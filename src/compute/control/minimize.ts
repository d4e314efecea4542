// The library's minimize: the sequential homotopy method on a problem of callbacks.
import { realArray } from '../../data/arrays.js';
import { InputError, Interrupted } from '../../data/errors.js';
import { directStepper } from '../../numerics/control/kkt/homotopy-direct.js';
import { followHomotopy, type Trial } from '../../numerics/control/methods/homotopy/loop.js';
import { clip } from '../../numerics/control/problems/linear-quadratic.js';
import { programOptimality } from '../../numerics/control/problems/nonlinear/optimality.js';
import { type Assessment, ControlMonitor, type Iterate } from '../../numerics/control/shared/monitor.js';
import { largest } from '../../numerics/kernels/vector.js';
import type { Callbacks } from '../../plan/control/callback-types.js';
import { boundsOf, callbackProgram, requireCallbacks, sized } from '../../plan/control/callbacks.js';
import { float64, float64From } from '../../runtime/arena.js';
import { inLoop, uninterrupted } from '../../runtime/supervision.js';
import type { ControlResult } from '../../schema/control.js';
import { AUGMENTATION, MOST_INNER_ITERATIONS } from '../../schema/control/homotopy.js';
import type { MinimizeRequest } from '../../schema/control/minimize.js';
import type { Computation } from '../computation.js';

type Verdict = Pick<ControlResult, 'status' | 'diagnosis'>;
type Summary = Verdict & Assessment & { iterations: number; trials: Trial[] };

const GO_ON = 'Give x as start, with the multipliers, to go on from here.';

function verdictOf(monitor: ControlMonitor, iterate: () => Verdict | undefined): Verdict {
  let ending: Verdict | undefined;
  try {
    if (!monitor.finished) ending = inLoop({ phase: 'sequential-homotopy' }, iterate);
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    ending = { status: error.reason, diagnosis: `It was stopped early. ${GO_ON}` };
  }
  if (monitor.converged) return { status: 'converged' };
  return ending ?? { status: 'max-iterations', diagnosis: `maxIterations was reached. ${GO_ON}` };
}

export function minimization(problem: Callbacks): Computation<MinimizeRequest, Summary> {
  requireCallbacks(problem);
  return (request, { sources }) => {
    const bounds = boundsOf(problem, request.start.length);
    const state = float64From(request.start.map((value, i) => clip(value, bounds, i)));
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
    const verdict = verdictOf(monitor, () =>
      followHomotopy(directStepper(program, augmentation), options, { point, monitor, trials }),
    );
    const { best, iterations } = monitor;
    return {
      summary: { ...verdict, ...assess(best), iterations, trials },
      arrays: { x: realArray(best.state), multipliers: realArray(best.adjoint) },
    };
  };
}
