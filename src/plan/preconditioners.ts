import { autoPreconditioner } from './auto/first-choice.js';
import type { PreconditionerBuilders } from './context.js';
import { amgPreconditionerBuilders } from './preconditioners/amg.js';
import { basicBuilders } from './preconditioners/basic.js';
import { directPreconditionerBuilders } from './preconditioners/direct.js';
import { incompleteBuilders } from './preconditioners/incomplete.js';
import { ssorBuilders } from './preconditioners/ssor.js';
import { variablePreconditionerBuilders } from './preconditioners/variable.js';

export const preconditionerBuilders: PreconditionerBuilders = {
  auto: autoPreconditioner,
  ...basicBuilders,
  ...ssorBuilders,
  ...incompleteBuilders,
  ...directPreconditionerBuilders,
  ...amgPreconditionerBuilders,
  ...variablePreconditionerBuilders,
};
