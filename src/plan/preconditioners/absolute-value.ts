import type { PreconditionerBuilders } from '../context.js';

export const absoluteValuePreconditionerBuilders: PreconditionerBuilders<never> = {};
