import type { ControlFamily } from './family.js';

export const periodicAndFlowFamily: ControlFamily = { problems: [], treatments: [], choices: [] };
