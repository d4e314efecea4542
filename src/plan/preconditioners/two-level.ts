import type { PreconditionerBuilders } from '../context.js';

export const twoLevelPreconditionerBuilders: PreconditionerBuilders<never> = {};
