import type { MethodBuilders } from '../context.js';

export const directMethodBuilders: MethodBuilders<never> = {};
