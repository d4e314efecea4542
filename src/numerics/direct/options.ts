export const FACTORISATIONS = ['cholesky', 'ldl', 'lu'] as const;
export type Factorisation = (typeof FACTORISATIONS)[number];

export const ORDERINGS = ['minimum-degree', 'nested-dissection', 'natural'] as const;
export type Ordering = (typeof ORDERINGS)[number];

export const PRECISIONS = ['single', 'double'] as const;
export type Precision = (typeof PRECISIONS)[number];

/** LU needs the stricter one: its test bounds the rows of U, but not the columns of L. */
export const DEFAULT_PIVOT_THRESHOLDS: Record<Factorisation, number> = { cholesky: 0.01, ldl: 0.01, lu: 0.1 };

export interface DirectOptions {
  factorisation?: Factorisation | 'auto';
  ordering?: Ordering | 'auto';
  pivotThreshold?: number;
  /** Double if absent. */
  precision?: Precision | 'auto';
}
