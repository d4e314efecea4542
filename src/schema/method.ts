import { z } from 'zod';
import { AutoMethod } from './methods/auto.js';
import { blockMethods } from './methods/block.js';
import { classicalMethods } from './methods/classical.js';
import { directMethods } from './methods/direct.js';
import { flexibleMethods } from './methods/flexible.js';
import { indefiniteMethods } from './methods/indefinite.js';
import { MinresMethod } from './methods/minres.js';
import { saddlePointMethods } from './methods/saddle-point.js';
import { shortRecurrenceMethods } from './methods/short-recurrence.js';
import { unions } from './nested.js';

export const Method = z
  .discriminatedUnion('type', [
    AutoMethod,
    ...classicalMethods,
    MinresMethod,
    ...shortRecurrenceMethods,
    ...directMethods,
    ...indefiniteMethods,
    ...flexibleMethods,
    ...saddlePointMethods,
    ...blockMethods,
  ])
  .meta({ id: 'Method', description: 'GET /v1/methods says when each suits.' });

unions.method = Method;

export type MethodSpec = z.output<typeof Method>;
