import type { PreconditionerBuilders } from '../context.js';

export const directPreconditionerBuilders: PreconditionerBuilders<never> = {};
