import type { Operator } from '../operators/operator.js';
import { lanczos } from './lanczos.js';
import { type Tridiagonal, tridiagonalEigenvalues } from './tridiagonal.js';

export interface SpectrumEstimate {
  /** The lowest and the highest eigenvalue. */
  extent: [number, number];
  /** The eigenvalues next to zero on either side, if there are some of both signs. */
  gap?: [number, number];
}

/**
 * Harmonic Ritz values, which unlike Ritz values never fall into the gap around zero (Paige, Parlett and van der
 * Vorst, "Approximate solutions and eigenvalue bounds from Krylov subspaces"). They are the other eigenvalues of T
 * bordered so as to be singular.
 */
export function harmonicRitzValues({ diagonal, offDiagonal }: Tridiagonal): number[] {
  let corner = 0;
  diagonal.forEach((entry, k) => {
    const pivot = entry - corner || Number.EPSILON * offDiagonal[k];
    corner = offDiagonal[k] && offDiagonal[k] * (offDiagonal[k] / pivot);
  });
  const values = tridiagonalEigenvalues({ diagonal: [...diagonal, corner], offDiagonal });
  const zero = values.reduce((least, value, k) => (Math.abs(value) < Math.abs(values[least]) ? k : least), 0);
  return values.toSpliced(zero, 1);
}

/** Estimates of the spectrum of M A, from within, for Hermitian A and definite M. Undefined if Lanczos cannot start. */
export function estimateSpectrum(A: Operator, M: Operator, steps: number): SpectrumEstimate | undefined {
  const T = lanczos(A, M, steps);
  const ritz = tridiagonalEigenvalues(T);
  if (ritz.length === 0 || !ritz.every(Number.isFinite)) return undefined;
  const [lowest, highest] = [ritz[0], ritz[ritz.length - 1]];
  if (!(lowest < 0 && highest > 0)) return { extent: [lowest, highest] };
  const harmonic = harmonicRitzValues(T);
  const below = harmonic.findLast((value) => value < 0) ?? lowest;
  const above = harmonic.find((value) => value > 0) ?? highest;
  return { extent: [lowest, highest], gap: [Math.max(lowest, below), Math.min(highest, above)] };
}
