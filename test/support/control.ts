import { control as computation } from '../../src/plan/control.js';
import { computeInProcess } from '../../src/plan/in-process.js';
import { ControlRequest } from '../../src/schema/control.js';

export const control = (request, options = {}) =>
  computeInProcess(computation, ControlRequest, request, options);
