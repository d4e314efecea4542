import { z } from 'zod';
import { unions } from './nested.js';
import { absoluteValuePreconditioners } from './preconditioners/absolute-value.js';
import { amgPreconditioners } from './preconditioners/amg.js';
import { basicPreconditioners } from './preconditioners/basic.js';
import { directPreconditioners } from './preconditioners/direct.js';
import { incompletePreconditioners } from './preconditioners/incomplete.js';
import { presbPreconditioners } from './preconditioners/presb.js';
import { saddlePointPreconditioners } from './preconditioners/saddle-point.js';
import { SsorPreconditioner } from './preconditioners/ssor.js';
import { twoLevelPreconditioners } from './preconditioners/two-level.js';
import { variablePreconditioners } from './preconditioners/variable.js';

export const Preconditioner = z
  .discriminatedUnion('type', [
    ...basicPreconditioners,
    SsorPreconditioner,
    ...incompletePreconditioners,
    ...directPreconditioners,
    ...amgPreconditioners,
    ...variablePreconditioners,
    ...saddlePointPreconditioners,
    ...presbPreconditioners,
    ...absoluteValuePreconditioners,
    ...twoLevelPreconditioners,
  ])
  .meta({ id: 'Preconditioner', description: 'GET /v1/methods says when each suits.' });

unions.preconditioner = Preconditioner;

export type PreconditionerSpec = z.output<typeof Preconditioner>;
