import { autoPreconditioner } from './auto/preconditioner.js';
import type { PreconditionerBuilders } from './context.js';
import { absoluteValuePreconditionerBuilders } from './preconditioners/absolute-value.js';
import { amgPreconditionerBuilders } from './preconditioners/amg.js';
import { basicBuilders } from './preconditioners/basic.js';
import { directPreconditionerBuilders } from './preconditioners/direct.js';
import { incompleteBuilders } from './preconditioners/incomplete.js';
import { presbPreconditionerBuilders } from './preconditioners/presb.js';
import { saddlePointPreconditionerBuilders } from './preconditioners/saddle-point.js';
import { ssorBuilders } from './preconditioners/ssor.js';
import { twoLevelPreconditionerBuilders } from './preconditioners/two-level.js';
import { variablePreconditionerBuilders } from './preconditioners/variable.js';

export const preconditionerBuilders: PreconditionerBuilders = {
  auto: autoPreconditioner,
  ...basicBuilders,
  ...ssorBuilders,
  ...incompleteBuilders,
  ...directPreconditionerBuilders,
  ...amgPreconditionerBuilders,
  ...variablePreconditionerBuilders,
  ...saddlePointPreconditionerBuilders,
  ...presbPreconditionerBuilders,
  ...absoluteValuePreconditionerBuilders,
  ...twoLevelPreconditionerBuilders,
};
