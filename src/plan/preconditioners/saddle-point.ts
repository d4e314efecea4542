import type { PreconditionerBuilders } from '../context.js';

export const saddlePointPreconditionerBuilders: PreconditionerBuilders<never> = {};
