import { control } from '../../src/compute/control/control.js';
import { computeInProcess, type InProcessOptions } from '../../src/compute/in-process.js';
import { ControlRequest, type ControlResult } from '../../src/schema/control.js';

/** What POST /v1/control would answer, whatever the status. */
export function attemptControl(request: object, options?: InProcessOptions): ControlResult {
  return computeInProcess(control, ControlRequest, request, options);
}

/** The same, for a problem that has to be solved. */
export function controlled(request: object, options?: InProcessOptions): ControlResult {
  const result = attemptControl(request, options);
  if (result.status === 'converged') return result;
  throw new Error(`${result.status}: ${result.diagnosis}`);
}
