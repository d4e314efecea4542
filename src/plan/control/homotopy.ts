import type { ControlFamily } from './family.js';

export const homotopyFamily: ControlFamily = { problems: [], treatments: [], choices: [] };
