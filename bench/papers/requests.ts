import { computeInProcess, type InProcessOptions } from '../../src/compute/in-process.js';
import { solve } from '../../src/compute/solve/solve.js';
import { SolveRequest, type SolveResult } from '../../src/schema/solve.js';

export { gallery } from '../../src/schema/catalogue.js';

/** What POST /v1/solve would answer, whatever the status. The papers stop on the plain residual, of the system as it stands. */
export function attempt(request: object, options?: InProcessOptions): SolveResult {
  return computeInProcess(solve, SolveRequest, { stoppingRule: { type: 'residual' }, ...request }, options);
}

/** The same, for a solve that has to succeed. */
export function solved(request: object, options?: InProcessOptions): SolveResult {
  const result = attempt(request, options);
  if (result.status === 'converged' || result.status === 'least-squares') return result;
  throw new Error(`${result.status}: ${result.diagnosis}`);
}

/** The 2-norm of a result's array; the Frobenius norm for several columns. */
export function normOf(array: SolveResult['x']): number {
  if (!array) throw new Error('The result carries no array.');
  if (Array.isArray(array)) return Math.sqrt(array.reduce((sum, value) => sum + value * value, 0));
  return Math.hypot(...('columns' in array ? array.columns : [array.real, array.imag]).map(normOf));
}
