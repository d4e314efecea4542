import { ssor } from '../../numerics/preconditioners/ssor.js';
import type { PreconditionerBuilders } from '../context.js';

export const ssorBuilders: PreconditionerBuilders<'ssor'> = {
  ssor: (spec, { matrix }) => ({ spec, operator: ssor(matrix, spec.omega) }),
};
