import type { PreconditionerBuilders } from '../context.js';

export const amgPreconditionerBuilders: PreconditionerBuilders<never> = {};
