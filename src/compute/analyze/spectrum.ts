// What a factorisation, or else a few products, show of a matrix's eigenvalues.
import { factorise } from '../../numerics/direct/factorise.js';
import { adjoint, identity, product } from '../../numerics/operators/algebra.js';
import type { Operator } from '../../numerics/operators/operator.js';
import type { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import { estimateSpectrum } from '../../numerics/spectrum/indefinite.js';
import { isCheapToFactorise } from '../../plan/auto/candidates.js';
import { scoped } from '../../runtime/arena.js';
import type { MatrixAnalysis } from '../../schema/analyze.js';

type Spectrum = MatrixAnalysis['spectrum'];

/** Of M A: its eigenvalues where Lanczos can reach them, and otherwise the singular values of A M. */
export function spectrumOf(A: Operator, M: Operator | undefined, steps: number): Spectrum {
  const none = identity(A.cols, A.field);
  const hermitian = A.hermitian && (!M || (M.hermitian && M.positiveDefinite !== false));
  const found = scoped(() => {
    if (hermitian) return estimateSpectrum(A, M ?? none, steps);
    const B = M ? product(A, M) : A;
    const gram = B.rows < B.cols ? product(B, adjoint(B)) : product(adjoint(B), B);
    const squares = estimateSpectrum(gram, identity(gram.rows, A.field), Math.ceil(steps / 2));
    return (
      squares && {
        extent: squares.extent.map((square) => Math.sqrt(Math.max(0, square))) as [number, number],
        gap: undefined,
      }
    );
  });
  if (!found) return undefined;
  const sizes = (range: number[]): number[] => range.map(Math.abs);
  const condition = Math.max(...sizes(found.extent)) / Math.min(...sizes(found.gap ?? found.extent));
  const of = hermitian ? 'eigenvalues' : 'singular-values';
  return {
    estimate: true,
    of,
    preconditioned: M !== undefined,
    ...found,
    condition: Number.isFinite(condition) ? condition : undefined,
  };
}

type Verdict = Pick<MatrixAnalysis, 'definiteness' | 'definitenessIsEstimate' | 'inertia' | 'likelySingular'>;

function classify(
  hasPositive: boolean,
  hasNegative: boolean,
  singular: boolean,
): MatrixAnalysis['definiteness'] {
  if (hasPositive && hasNegative) return 'indefinite';
  return `${hasNegative ? 'negative' : 'positive'}-${singular ? 'semidefinite' : 'definite'}`;
}

/** @param plainlySingular From its structure. */
export function definitenessOf(
  properties: MatrixProperties,
  spectrum: Spectrum,
  plainlySingular: boolean,
): Verdict {
  const { matrix, census } = properties;
  if (matrix.rows === matrix.cols && isCheapToFactorise(properties, 1)) {
    const { inertia, rankDeficiency } = scoped(() => factorise(matrix).factors);
    const likelySingular = plainlySingular || rankDeficiency > 0;
    if (!inertia) return { likelySingular };
    const definiteness = classify(inertia.positive > 0, inertia.negative > 0, likelySingular);
    return { likelySingular, inertia, definiteness, definitenessIsEstimate: false };
  }
  if (!matrix.hermitian) return { likelySingular: plainlySingular };
  // A diagonal entry is a Rayleigh quotient, and so is each Ritz value. A zero beside other entries gives both properties.
  const [lowest, highest] = spectrum?.of === 'eigenvalues' ? spectrum.extent : [0, 0];
  const noise = 1e-12 * Math.max(-lowest, highest);
  const saddle = census.zeroDiagonal > census.empty;
  const hasPositive = saddle || census.positiveDiagonal > 0 || highest > noise;
  const hasNegative = saddle || census.negativeDiagonal > 0 || lowest < -noise;
  const definiteness = classify(hasPositive, hasNegative, plainlySingular);
  const proven = definiteness === 'indefinite' || census.stronglyDominant === matrix.rows;
  return { likelySingular: plainlySingular, definiteness, definitenessIsEstimate: !proven };
}
