import { z } from 'zod';
import { gallery, listed } from './catalogue.js';

const example = (stoppingRule: object): Record<string, unknown> => ({
  matrix: gallery('shifted-laplacian'),
  method: { type: 'minres' },
  stoppingRule,
});

export const StoppingRule = z
  .discriminatedUnion('type', [
    listed(
      'Rule',
      'residual',
      { description: '||b - A x|| / ||b||: the default.', example: example({ type: 'residual' }) },
      {},
    ),
    listed(
      'Rule',
      'preconditioned-residual',
      {
        description:
          "sqrt(r' T r / b' T b) for a fixed, positive definite preconditioner T: the norm that MINRES minimises.",
        example: example({ type: 'preconditioned-residual' }),
      },
      {},
    ),
  ])
  .meta({
    id: 'StoppingRule',
    description: 'The figure that must fall to the tolerance. It is recomputed from x.',
  });

export type StoppingRuleSpec = z.output<typeof StoppingRule>;
