import { InputError } from '../../data/errors.js';
import { descentBound, flexibleCg } from '../../numerics/krylov/flexible-cg.js';
import { gcgMrOnDirections, gcgMrOnProducts } from '../../numerics/krylov/gcg-mr.js';
import type { Details } from '../../schema/job-options.js';
import { MAX_DEPTH } from '../../schema/methods/flexible.js';
import { type MethodBuilders, type Needs, NO_NEEDS } from '../context.js';
import { iterative } from './iterative.js';

const DEFINITE: Needs = { matrix: 'definite', preconditioner: 'any' };

const depthOf = (depth: number | 'full'): number => (depth === 'full' ? MAX_DEPTH : depth);

const guarantee = (condition?: number): Details | undefined =>
  condition === undefined ? undefined : { convergenceBound: descentBound(condition) };

export const flexibleMethodBuilders: MethodBuilders<'flexible-cg' | 'steepest-descent' | 'gcg-mr'> = {
  'flexible-cg': iterative(DEFINITE, (A, M, { depth, restart, beta, conditionNumber }, context) => {
    const standardBeta = beta === 'standard';
    if (standardBeta && depth !== 1)
      throw new InputError(
        'invalid-request',
        'method.beta can be standard only at depth 1. Leave one of them out.',
      );
    const mayStall = standardBeta && !M.fixed;
    if (mayStall)
      context.warn(
        `The preconditioner ${M.name} varies, so the standard beta may stall. Use the flexible one.`,
      );
    return {
      recurrence: flexibleCg(A, M, { depth: depthOf(depth), restart, standardBeta }),
      details: () => (mayStall ? undefined : guarantee(conditionNumber)),
    };
  }),

  'steepest-descent': iterative(DEFINITE, (A, M, spec) => ({
    recurrence: flexibleCg(A, M, { depth: 0 }),
    details: () => guarantee(spec.conditionNumber),
  })),

  'gcg-mr': iterative(NO_NEEDS, (A, M, spec) => {
    const onProducts = spec.variant === 'orthogonal-products';
    if (onProducts && spec.delayedUpdate)
      throw new InputError(
        'invalid-request',
        'method.delayedUpdate needs the variant orthogonal-directions. Set that too.',
      );
    const recurrence = (onProducts ? gcgMrOnProducts : gcgMrOnDirections)(A, M, {
      ...spec,
      depth: depthOf(spec.depth),
    });
    return { recurrence, details: () => ({ repeatedSteps: recurrence.repeatedSteps() }) };
  }),
};
