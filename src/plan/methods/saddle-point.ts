import type { MethodBuilders } from '../context.js';

export const saddlePointMethodBuilders: MethodBuilders<never> = {};
