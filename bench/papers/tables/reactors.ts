// The problems of the reaction-diffusion table and benchmark.
import type { ControlResult } from '../../../src/schema/control.js';

export interface Reactor {
  name?: 'l-shape' | 'cylindrical-shell';
  n?: number;
  target?: 'box' | 'wave';
  controlCost?: number;
  diffusion?: number;
  reaction?: number;
  initialV?: number;
  upper?: number;
}

export function reactorPart({ name = 'l-shape', n = 2, target }: Reactor, part: string): object {
  return { format: 'gallery', name, parameters: { n, ...(target && { target }) }, part };
}

/** The paper's data, with stand-ins for the initial values that it does not state. */
export function reactorProblem(reactor: Reactor): object {
  const { controlCost = 1e-3, diffusion = 1, reaction = 0.15, initialV = 1, upper } = reactor;
  const rates = { diffusion, decay: 1, reaction };
  return {
    type: 'reaction-diffusion',
    stiffness: reactorPart(reactor, 'stiffness'),
    mass: reactorPart(reactor, 'mass'),
    surfaceMass: reactorPart(reactor, 'surface-mass'),
    timeStep: 0.05,
    steps: 20,
    u: { ...rates, target: reactorPart(reactor, 'target') },
    v: { ...rates, initial: initialV },
    controlCost,
    controlBounds: { upper },
  };
}

/** For each SQP step, the Krylov counts of its Newton systems. */
export function krylovCounts({ details }: ControlResult): number[][] {
  return (details!.steps as { krylovIterations: number[] }[]).map((step) => step.krylovIterations);
}
