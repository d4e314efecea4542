import { preconditionedResidualRule, type StoppingRuleFactory } from '../numerics/monitor/stopping-rule.js';
import type { StoppingRuleSpec } from '../schema/stopping-rule.js';
import type { BuildContext } from './context.js';
import { requirePreconditioner } from './soundness.js';

/** Undefined stands for the default rule. What it allocates lasts for one job. */
export function buildStoppingRule(
  spec: StoppingRuleSpec,
  _context: BuildContext,
): StoppingRuleFactory | undefined {
  switch (spec.type) {
    case 'residual':
      return undefined;
    case 'preconditioned-residual':
      return (system) => {
        requirePreconditioner(system.M, `the stopping rule ${spec.type}`, {
          matrix: 'hermitian',
          preconditioner: 'definite',
        });
        return preconditionedResidualRule(system);
      };
  }
}
