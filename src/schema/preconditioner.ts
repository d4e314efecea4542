import { z } from 'zod';
import { unions } from './nested.js';
import { amgPreconditioners } from './preconditioners/amg.js';
import { basicPreconditioners } from './preconditioners/basic.js';
import { directPreconditioners } from './preconditioners/direct.js';
import { incompletePreconditioners } from './preconditioners/incomplete.js';
import { SsorPreconditioner } from './preconditioners/ssor.js';
import { variablePreconditioners } from './preconditioners/variable.js';

export const Preconditioner = z
  .discriminatedUnion('type', [
    ...basicPreconditioners,
    SsorPreconditioner,
    ...incompletePreconditioners,
    ...directPreconditioners,
    ...amgPreconditioners,
    ...variablePreconditioners,
  ])
  .meta({ id: 'Preconditioner', description: 'GET /v1/methods says when each suits.' });

unions.preconditioner = Preconditioner;

export type PreconditionerSpec = z.output<typeof Preconditioner>;
