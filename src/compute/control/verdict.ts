// The status of a control problem or a program. `goOn` says how to go on from its result.
import { InputError, Interrupted, type Interruption } from '../../data/errors.js';
import {
  type Assessment,
  ControlMonitor,
  type Ending,
  worstResidual,
} from '../../numerics/control/shared/monitor.js';
import { ControlResult } from '../../schema/control.js';

export type Verdict = Pick<ControlResult, 'status' | 'diagnosis'>;

export function interrupted(status: Interruption, goOn: string): Verdict {
  const cause =
    status === 'cancelled'
      ? 'The job was cancelled. Run it again'
      : 'The time limit ran out. Raise timeLimitSeconds';
  return { status, diagnosis: `${cause}, or ${goOn}.` };
}

export function orInterrupted<T>(action: () => T): T | Interrupted {
  try {
    return action();
  } catch (error) {
    if (error instanceof Interrupted) return error;
    throw error;
  }
}

export function verdictOn(
  assessment: Assessment,
  monitor: ControlMonitor,
  ending: Ending | Interrupted | undefined,
  goOn: string,
): Verdict {
  const worst = worstResidual(assessment);
  if (worst === Infinity) {
    throw new InputError(
      'overflow',
      'The objective or a residual is beyond the range of double precision. Scale the data towards 1.',
    );
  }
  if (worst <= monitor.tolerance) return { status: 'converged' };
  if (ending) return ending instanceof Interrupted ? interrupted(ending.reason, goOn) : ending;
  const figure = worst.toExponential(1);
  return monitor.finished
    ? {
        status: 'max-iterations',
        diagnosis: `The limit of ${monitor.maxIterations} steps was reached at ${figure}. Raise maxIterations, or ${goOn}.`,
      }
    : {
        status: 'stagnated',
        diagnosis: `The optimality conditions hold to ${figure}, and further steps do not improve on that. Raise the tolerance, or rescale the problem.`,
      };
}
