import type { MethodBuilders } from '../context.js';

export const indefiniteMethodBuilders: MethodBuilders<never> = {};
