// The kinds of job. Each has its route, POST /v1/<kind>.
import type { z } from 'zod';
import type { Size } from '../data/size-limits.js';
import { AnalyzeRequest, AnalyzeResult } from './analyze.js';
import { ControlRequest, ControlResult } from './control.js';
import { controlSize } from './control/size.js';
import { SolveRequest, SolveResult } from './solve.js';

export interface FilePart {
  /** Where in the request it goes. */
  path: string[];
  role: 'matrix' | 'rhs' | 'x0' | 'mesh';
}

export interface JobKind {
  summary: string;
  request: z.ZodType;
  result: z.ZodType;
  /** The parts of a multipart request that may be files. */
  files: Record<string, FilePart>;
  /** What the job builds besides the arrays that the request holds or names. */
  builds?(request: never): Size;
}

export type KindName = 'solve' | 'control' | 'analyze';

export const jobKinds: Record<KindName, JobKind> = {
  solve: {
    summary: 'Solve a linear system',
    request: SolveRequest,
    result: SolveResult,
    files: {
      matrix: { path: ['matrix'], role: 'matrix' },
      rhs: { path: ['rhs'], role: 'rhs' },
      x0: { path: ['x0'], role: 'x0' },
      coordinates: { path: ['coordinates'], role: 'rhs' },
      nearNullspace: { path: ['preconditioner', 'nearNullspace'], role: 'rhs' },
    },
  },
  control: {
    summary: 'Solve an optimal control problem',
    request: ControlRequest,
    result: ControlResult,
    files: {
      stiffness: { path: ['problem', 'stiffness'], role: 'matrix' },
      mass: { path: ['problem', 'mass'], role: 'matrix' },
      observationMatrix: { path: ['problem', 'observationMatrix'], role: 'matrix' },
      controlMatrix: { path: ['problem', 'controlMatrix'], role: 'matrix' },
      controlMass: { path: ['problem', 'controlMass'], role: 'matrix' },
      target: { path: ['problem', 'target'], role: 'rhs' },
      source: { path: ['problem', 'source'], role: 'rhs' },
      mesh: { path: ['problem', 'domain'], role: 'mesh' },
    },
    builds: controlSize,
  },
  analyze: {
    summary: 'Say what a matrix is, and what would be chosen for it',
    request: AnalyzeRequest,
    result: AnalyzeResult,
    files: { matrix: { path: ['matrix'], role: 'matrix' } },
  },
};
