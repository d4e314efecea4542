// What the two PRESB tables share.
import { realDot } from '../../../src/numerics/kernels/vector.js';
import { product } from '../../../src/numerics/operators/algebra.js';
import { vectorFor } from '../../../src/numerics/operators/operator.js';
import { scoped } from '../../../src/runtime/arena.js';
import { builderFor } from '../builder.js';
import { gallery, solved } from '../requests.js';

export const EXACT = { type: 'direct' };
export const AMG_INSIDE = { type: 'amg', coarsestSize: 20 };
export const COSTS = [1e-2, 1e-4, 1e-6, 1e-8];

interface Parameters {
  controlCost: number;
  frequency?: number;
  wind?: number;
  dimension?: number;
  form?: string;
}

export function controlSystem(level: number, parameters: Parameters): object {
  return gallery('time-harmonic-control', { n: 2 ** level - 1, frequency: 0, ...parameters });
}

/** The same problem for POST /v1/control, on the same matrices. */
export function periodicControl(level: number, parameters: Parameters): Record<string, unknown> {
  const part = (name: string): object => ({ ...controlSystem(level, parameters), part: name });
  const { controlCost, frequency = 0 } = parameters;
  return {
    type: 'time-periodic',
    stiffness: part('stiffness'),
    mass: part('mass'),
    target: part('target'),
    controlCost,
    frequency,
  };
}

export function stepsOf(matrix: object, options: object = {}, request: object = {}): number {
  return solved({
    matrix,
    method: { type: 'gmres', restart: 300 },
    preconditioner: { type: 'presb', inner: EXACT, ...options },
    ...request,
  }).iterations;
}

/**
 * The least and the greatest eigenvalue of the preconditioned phase-field matrix. Its blocks share the sine waves as
 * eigenvectors, so it is found from the preconditioned product with each wave, in either half.
 */
export function spectrumEnds(spec: object, n: number): number[] {
  return scoped(() => {
    const builder = builderFor(spec);
    const T = product(builder.preconditioner({ type: 'presb', inner: EXACT }).operator, builder.matrix);
    const [wave, image] = [vectorFor(T), vectorFor(T)];
    const eigenvalues = Array.from({ length: n * n }, (_, mode) => {
      const sine = (k: number, node: number): number => Math.sin(((k + 1) * (node + 1) * Math.PI) / (n + 1));
      // The first block column is that of the identity, so each wave's 2 x 2 matrix is triangular.
      return [0, 1].map((half) => {
        wave.fill(0);
        for (let i = 0; i < n * n; i++)
          wave[half * n * n + i] = sine(mode % n, i % n) * sine(Math.floor(mode / n), Math.floor(i / n));
        T.apply(wave, image);
        return realDot(wave, image) / realDot(wave, wave);
      });
    }).flat();
    return [Math.min(...eigenvalues), Math.max(...eigenvalues)];
  });
}
