import type { PreconditionerBuilders } from '../context.js';

export const variablePreconditionerBuilders: PreconditionerBuilders<never> = {};
