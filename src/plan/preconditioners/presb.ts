import type { PreconditionerBuilders } from '../context.js';

export const presbPreconditionerBuilders: PreconditionerBuilders<never> = {};
