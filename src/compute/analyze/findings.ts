import { formatBytes } from '../../data/errors.js';
import type { MatrixAnalysis, Rows } from '../../schema/analyze.js';

const BADLY_SCALED = 1e6;

const named = ({ count, first }: Rows): string =>
  `${first.join(', ')}${count > first.length ? ` and ${count - first.length} more` : ''}`;

/** An analysis in a user's words. */
export function findingsOf(
  analysis: Omit<MatrixAnalysis, 'findings'>,
  annihilatesConstants: boolean,
): string[] {
  const {
    shape,
    symmetry,
    definiteness,
    emptyRows,
    emptyColumns,
    dirichletRows,
    zeroDiagonalBlock,
    rowScales,
    factorisation,
  } = analysis;
  const square = shape[0] === shape[1];
  const certainty = analysis.definitenessIsEstimate ? 'seems ' : '';
  const findings = [
    square
      ? `The matrix is ${symmetry.replace('-', ' ')}${definiteness ? ` and ${certainty}${definiteness.replace('-', ' ')}` : ''}.`
      : 'The matrix is not square, so a solve gives a least-squares answer.',
    emptyRows.count > 0 &&
      `These rows are empty: ${named(emptyRows)}. The right-hand side must be zero there.`,
    emptyColumns.count > 0 &&
      `These columns are empty: ${named(emptyColumns)}. Nothing determines their unknowns.`,
    annihilatesConstants &&
      'Every row adds up to zero, as with pure Neumann conditions: the constants are a null vector.',
    analysis.likelySingular &&
      'It is probably singular. A right-hand side outside its range gets a least-squares answer.',
    dirichletRows.spoilSymmetry &&
      `It would be symmetric but for its ${dirichletRows.count} Dirichlet rows, whose columns were left in. ` +
        'A solve moves those columns to the right-hand side, which allows cg or minres.',
    square &&
      zeroDiagonalBlock &&
      `${analysis.diagonal.zero} diagonal entries are zero, the longest run in rows ${zeroDiagonalBlock.join(' to ')}. ` +
        'The preconditioners jacobi, ssor and amg cannot be used.',
    rowScales[1] > BADLY_SCALED * rowScales[0] &&
      `The rows differ in size by a factor of up to ${(rowScales[1] / rowScales[0]).toExponential(0)}, so the ` +
        'residual says little of the small ones.',
    square &&
      (factorisation
        ? `Factorising it takes ${factorisation.flops.toExponential(1)} operations and ${formatBytes(factorisation.bytes)}.`
        : 'A factorisation would not fit in memory.'),
  ];
  return findings.filter((text) => typeof text === 'string');
}
