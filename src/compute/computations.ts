// What runs each kind of job. The kinds are described in schema/kinds.ts, which the service loads without this.
import type { KindName } from '../schema/kinds.js';
import { analyze } from './analyze/analyze.js';
import type { Computation } from './computation.js';
import { control } from './control/control.js';
import { solve } from './solve/solve.js';

export const computations: Record<KindName, Computation<never, object>> = { solve, control, analyze };
