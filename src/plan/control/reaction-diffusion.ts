import type { ControlFamily } from './family.js';

export const reactionDiffusionFamily: ControlFamily = { problems: [], treatments: [], choices: [] };
