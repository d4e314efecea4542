// The stand-in for the quasilinear benchmark of Pearson and Potschka, whose paper does not state its target or 2D bounds.
import type { Trial } from '../../../src/numerics/control/methods/homotopy/loop.js';
import type { ControlResult } from '../../../src/schema/control.js';
import { unitBox } from './control-rows.js';

export function quasilinearBenchmark(dimension: number, cells: number, changes: object = {}): object {
  const isPlane = dimension === 2;
  return {
    type: 'quasilinear',
    domain: unitBox(dimension, cells),
    diffusion: 0.01,
    nonlinearity: 100,
    controlCost: 1e-6,
    target: isPlane ? '12*x*(1-x)*y*(1-y)' : '48*x*(1-x)*y*(1-y)*z*(1-z)',
    controlBounds: { lower: -50, upper: isPlane ? 'min(50, 800*max((x-0.5)^2, (y-0.5)^2))' : 50 },
    ...changes,
  };
}

/** Over the first solves of all trials. */
export function meanKrylov({ details }: ControlResult): number {
  const trials = details!.trials as Trial[];
  return trials.reduce((sum, trial) => sum + trial.krylovIterations, 0) / trials.length;
}
