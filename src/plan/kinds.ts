// The kinds of job. Each has its route, POST /v1/<kind>.
import type { z } from 'zod';
import { AnalyzeRequest, AnalyzeResult } from '../schema/analyze.js';
import { ControlRequest, ControlResult } from '../schema/control.js';
import { SolveRequest, SolveResult } from '../schema/solve.js';
import { analyze } from './analyze.js';
import type { Computation } from './computation.js';
import { control, controlSize } from './control.js';
import { solve } from './solve.js';

export interface Size {
  rows: number;
  entries: number;
}

export interface FilePart {
  /** Where in the request it goes. */
  path: string[];
  role: 'matrix' | 'rhs' | 'x0' | 'mesh';
}

export interface JobKind {
  summary: string;
  request: z.ZodType;
  result: z.ZodType;
  compute: Computation<never, object>;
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
    compute: solve,
    files: {
      matrix: { path: ['matrix'], role: 'matrix' },
      rhs: { path: ['rhs'], role: 'rhs' },
      x0: { path: ['x0'], role: 'x0' },
    },
  },
  control: {
    summary: 'Solve an optimal control problem',
    request: ControlRequest,
    result: ControlResult,
    compute: control,
    files: {
      stiffness: { path: ['problem', 'stiffness'], role: 'matrix' },
      mass: { path: ['problem', 'mass'], role: 'matrix' },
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
    compute: analyze,
    files: { matrix: { path: ['matrix'], role: 'matrix' } },
  },
};
