import { controlMethod, heatedSquare } from './define.js';

export const newtonMethods = [
  controlMethod(
    'semismooth-newton',
    {
      description: 'For bounds on the control and a sparsity cost.',
      example: {
        problem: heatedSquare({ sparsityCost: 1e-3, controlBounds: { lower: -20, upper: 20 } }),
        method: { type: 'semismooth-newton' },
      },
    },
    {},
  ),
] as const;
