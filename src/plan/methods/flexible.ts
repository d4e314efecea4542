import type { MethodBuilders } from '../context.js';

export const flexibleMethodBuilders: MethodBuilders<never> = {};
