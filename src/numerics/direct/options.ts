export const FACTORISATIONS = ['cholesky', 'ldl', 'lu'] as const;
export type Factorisation = (typeof FACTORISATIONS)[number];

export const ORDERINGS = ['minimum-degree', 'nested-dissection', 'natural'] as const;
export type Ordering = (typeof ORDERINGS)[number];

export const DEFAULT_PIVOT_THRESHOLD = 0.01;

export interface DirectOptions {
  factorisation?: Factorisation | 'auto';
  ordering?: Ordering | 'auto';
  pivotThreshold?: number;
}
