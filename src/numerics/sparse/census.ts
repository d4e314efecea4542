import type { CsrMatrix } from '../../data/arrays.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** How many rows of a matrix are of each kind. Signs are those of real parts, and a row may be of several kinds. */
export interface RowCensus {
  empty: number;
  zeroDiagonal: number;
  positiveDiagonal: number;
  negativeDiagonal: number;
  /** The diagonal entry is its only one, as in a Dirichlet row. */
  diagonalOnly: number;
  /** The diagonal entry is at least as large as the others together. */
  dominant: number;
  /** It is larger by a margin. */
  stronglyDominant: number;
  /** The entries add up to zero. */
  zeroRowSum: number;
  /** They add up to the sign opposite to the diagonal's, as under a Helmholtz shift. */
  negativeRowSum: number;
  /** They add up to half the diagonal or more, as in a mass matrix. */
  massLike: number;
  /** The couplings are of moderate size and mostly oppose the diagonal, as in a diffusion stencil. */
  diffusive: number;
  /** The diagonal entry is the only one, or 10^5 times the others together: the row prescribes its unknown. */
  prescribing: number;
  /** The diagonal entry is not zero, but the others together are 16 times as large. */
  weakDiagonal: number;
  withLower: number;
  withUpper: number;
  /** It is coupled to later rows only, as the first row of each connected part is. */
  leading: number;
  /** The entries add up to at most 2% of the diagonal: the constants are near the null space. */
  smallRowSum: number;
}

const KINDS: (keyof RowCensus)[] = [
  'empty',
  'zeroDiagonal',
  'positiveDiagonal',
  'negativeDiagonal',
  'diagonalOnly',
  'dominant',
  'stronglyDominant',
  'zeroRowSum',
  'negativeRowSum',
  'massLike',
  'diffusive',
  'prescribing',
  'weakDiagonal',
  'withLower',
  'withUpper',
  'leading',
  'smallRowSum',
];

export function rowCensus(A: CsrMatrix): RowCensus {
  const counts = kernels.countRows(A);
  return Object.fromEntries(KINDS.map((kind, k) => [kind, counts[k]])) as unknown as RowCensus;
}
