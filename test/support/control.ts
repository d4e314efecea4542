import { control as computation } from '../../src/compute/control/control.js';
import { computeInProcess } from '../../src/compute/in-process.js';
import { ControlRequest } from '../../src/schema/control.js';

export const control = (request, options = {}) =>
  computeInProcess(computation, ControlRequest, request, options);
