import { InputError } from '../data/errors.js';
import { joinColumns } from '../numerics/dense/join.js';
import {
  backwardErrorRule,
  errorRule,
  initialResidualRule,
  normalEquationsRule,
  preconditionedMaximumRule,
} from '../numerics/monitor/further-rules.js';
import { preconditionedResidualRule, type StoppingRuleFactory } from '../numerics/monitor/stopping-rule.js';
import type { StoppingRuleSpec } from '../schema/stopping-rule.js';
import type { BuildContext, Needs } from './context.js';
import { requireHermitian, requirePreconditioner } from './soundness.js';

function referenceSolutions(
  spec: Extract<StoppingRuleSpec, { type: 'error' }>,
  context: BuildContext,
): Float64Array {
  const place = 'stoppingRule.solution';
  if (spec.norm === 'energy') requireHermitian(context.matrix, 'the energy norm', 'Use the euclidean norm');
  const solutions = context.loadVectors(spec.solution, place, context.matrix.cols);
  if (solutions.cols !== context.columns)
    throw new InputError(
      'size-mismatch',
      `${place} has ${solutions.cols} columns, but rhs has ${context.columns}. Send one for each.`,
    );
  if (solutions.field === 'complex' && context.field === 'real')
    throw new InputError('field-mismatch', `${place} is complex, but the system is real. Send a real one.`);
  return joinColumns([solutions], context.field).data;
}

function factoryFor(
  spec: Exclude<StoppingRuleSpec, { type: 'residual' }>,
  context: BuildContext,
): StoppingRuleFactory {
  const needing =
    (preconditioner: Needs['preconditioner'], factory: StoppingRuleFactory): StoppingRuleFactory =>
    (system) => {
      requirePreconditioner(system.M, `the stopping rule ${spec.type}`, {
        matrix: 'hermitian',
        preconditioner,
      });
      return factory(system);
    };
  switch (spec.type) {
    case 'initial-residual':
      return initialResidualRule;
    case 'preconditioned-residual':
      return needing('definite', preconditionedResidualRule);
    case 'preconditioned-maximum':
      return needing('fixed', preconditionedMaximumRule);
    case 'normal':
      return normalEquationsRule(false);
    case 'weighted':
      return needing('definite', normalEquationsRule(true));
    case 'backward-error':
      return needing('definite', backwardErrorRule);
    case 'error':
      return errorRule(referenceSolutions(spec, context), spec.norm === 'energy');
  }
}

/** Undefined stands for the default rule. What it allocates lasts for one job. */
export function buildStoppingRule(
  spec: StoppingRuleSpec,
  context: BuildContext,
): StoppingRuleFactory | undefined {
  if (spec.type === 'residual') return undefined;
  const factory = factoryFor(spec, context);
  return (system) => ({ ...factory(system), checkInterval: spec.checkInterval, inHistory: spec.inHistory });
}
