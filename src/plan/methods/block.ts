import type { MethodBuilders } from '../context.js';

export const blockMethodBuilders: MethodBuilders<never> = {};
