import { z } from 'zod';
import { gallery, listed, type Tagged } from './catalogue.js';
import { Vectors } from './vector.js';

const problem = gallery('poisson-2d', { n: 16, rhs: 'random-solution' });

const example = (stoppingRule: object): Record<string, unknown> => ({
  matrix: problem,
  method: { type: 'minres' },
  preconditioner: { type: 'jacobi' },
  stoppingRule,
});

const common = {
  checkInterval: z
    .int()
    .min(1)
    .max(1000)
    .default(1)
    .describe('Steps between checks, where the figure has to be recomputed from x.'),
  inHistory: z
    .boolean()
    .default(false)
    .describe('The array `history` holds this figure instead of the relative residual.'),
};

function rule<Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  description: string,
  options: Shape,
  exampleOptions: object = {},
): Tagged<Type, Shape & typeof common> {
  return listed(
    'Rule',
    type,
    { description, example: example({ type, ...exampleOptions }) },
    { ...options, ...common },
  );
}

export const StoppingRule = z
  .discriminatedUnion('type', [
    listed(
      'Rule',
      'residual',
      { description: '||b - A x|| / ||b||: the default.', example: example({ type: 'residual' }) },
      {},
    ),
    rule('initial-residual', '||r|| / ||r0||, relative to the residual of x0.', {}),
    rule(
      'preconditioned-residual',
      "sqrt(r' T r / b' T b) for a fixed, positive definite preconditioner T: the norm that MINRES minimises.",
      {},
    ),
    rule(
      'preconditioned-maximum',
      'max |T r| / max |T b| for a fixed preconditioner T, over real and imaginary parts.',
      {},
    ),
    rule(
      'normal',
      "||A' r|| / ||A' b||, for least squares. Met with a residual left, it gives the status least-squares.",
      {},
    ),
    rule(
      'weighted',
      "||A' T r|| / ||A' T b||, for the least squares weighted by T that preconditioned MINRES solves. Rounding " +
        'often allows no better than 1e-7.',
      {},
    ),
    rule(
      'backward-error',
      "sqrt(r' T r) / (||A|| ||x||) with the Lanczos estimate of ||A||, for minres. It depends on the scaling, and " +
        'can be met while x is far off.',
      {},
    ),
    rule(
      'error',
      '||x - solution|| / ||solution||, for experiments with a known solution.',
      {
        solution: Vectors.describe('The reference, with a column for each right-hand side.'),
        norm: z
          .enum(['euclidean', 'energy'])
          .default('euclidean')
          .describe("`energy` is sqrt(e' A e), for a definite matrix."),
      },
      { solution: { ...problem, part: 'solution' }, norm: 'energy' },
    ),
  ])
  .meta({
    id: 'StoppingRule',
    description: 'The figure that must fall to the tolerance. It is recomputed from x.',
  });

export type StoppingRuleSpec = z.output<typeof StoppingRule>;
