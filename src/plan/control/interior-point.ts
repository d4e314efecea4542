import type { ControlFamily } from './family.js';
import { quadraticProgram } from './quadratic-program.js';

export const interiorPointFamily: ControlFamily = {
  problems: [quadraticProgram],
  treatments: [],
  choices: [],
};
