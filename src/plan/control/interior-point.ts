import type { ControlFamily } from './family.js';

export const interiorPointFamily: ControlFamily = { problems: [], treatments: [], choices: [] };
