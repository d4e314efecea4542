import type { SizeLimits } from '../data/size-limits.js';

export interface JobSettings {
  limits: SizeLimits;
  /** How many owners the keys name. */
  owners: number;
  cores: number;
  /** The solver threads whose arenas fit under a limit on address space. */
  mostThreads?: number;
  /** For all solves together, their cached set-ups included. */
  memoryBytes: number;
  maxRunSeconds: number;
  maxQueue: number;
  /** How often a job may lose its worker before it counts as the cause. */
  maxRuns: number;
  retentionSeconds: number;
  retentionBytes: number;
  drainSeconds: number;
}
