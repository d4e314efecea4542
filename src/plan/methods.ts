import { autoBuilders } from './auto/method.js';
import type { MethodBuilders } from './context.js';
import { blockMethodBuilders } from './methods/block.js';
import { classicalBuilders } from './methods/classical.js';
import { directMethodBuilders } from './methods/direct.js';
import { flexibleMethodBuilders } from './methods/flexible.js';
import { indefiniteMethodBuilders } from './methods/indefinite.js';
import { minresBuilders } from './methods/minres.js';
import { saddlePointMethodBuilders } from './methods/saddle-point.js';
import { shortRecurrenceBuilders } from './methods/short-recurrence.js';

export const methodBuilders: MethodBuilders = {
  ...autoBuilders,
  ...classicalBuilders,
  ...minresBuilders,
  ...shortRecurrenceBuilders,
  ...directMethodBuilders,
  ...indefiniteMethodBuilders,
  ...flexibleMethodBuilders,
  ...saddlePointMethodBuilders,
  ...blockMethodBuilders,
};
