// The band Lanczos process, one product a step. Its vectors v are orthonormal in the inner product of M, and z = M v.
import { Complex } from '../../data/scalar.js';
import { axpy, copy, dot, realDot, scale } from '../kernels/vector.js';
import { isIdentity } from '../operators/algebra.js';
import { type Operator, vectorFor } from '../operators/operator.js';
import type { RandomStream } from '../random.js';
import { lengthOf, padded } from './band-qr.js';

export interface BandOptions {
  /** A new vector is dependent if it is at most this share of its coefficients' length. */
  dependenceTolerance: number;
  /** Random vectors that take the place of dependent ones. When there are none left, the band narrows. */
  spares: number;
  /** Recomputes the coefficients that symmetry would give. */
  recompute: boolean;
}

/** A spare that has shrunk to this share of its length lies in the basis. */
const SPENT_SPARE = 1e-8;

/** Lives in the scope that is current at its birth. Its methods return undefined if M proves indefinite. */
export class BandLanczos {
  /** The vectors so far. */
  count = 0;
  /** The steps that met a dependent vector; 0 for the starting block. */
  readonly dependentSteps: number[] = [];
  private steps = 0;
  private sign = 0;
  private readonly vs: Float64Array[];
  private readonly zs: Float64Array[];
  private readonly spares: { vector: Float64Array; squares: number }[];
  /** For each of the last p steps, its coefficients from the diagonal down. */
  private readonly lowerParts: Complex[][] = [];

  constructor(
    private readonly A: Operator,
    private readonly M: Operator,
    private readonly p: number,
    private readonly options: BandOptions,
    stream: RandomStream,
  ) {
    const vectors = (length: number): Float64Array[] => Array.from({ length }, () => vectorFor(A));
    this.vs = vectors(2 * p + 1);
    this.zs = isIdentity(M) ? this.vs : vectors(options.recompute ? 2 * p + 1 : p + 1);
    this.spares = vectors(options.spares).map((vector) => ({
      vector: stream.fillSigned(vector),
      squares: realDot(vector, vector),
    }));
  }

  z(index: number): Float64Array {
    return this.zs[index % this.zs.length];
  }

  /** Adds a column of the starting block, which `fill` writes. Returns its coordinates. */
  start(fill: (w: Float64Array) => void): Complex[] | undefined {
    const w = this.v(this.count);
    fill(w);
    const first = this.orthogonalise(w, 0);
    return this.admit(this.orthogonalise(w, 0).map((value, i) => value.plus(first[i])));
  }

  /** Multiplies the next vector, j. Returns rows j-p..j+p of its column of coefficients. */
  step(): Complex[] | undefined {
    const { p, lowerParts } = this;
    const j = this.steps++;
    const w = this.v(this.count);
    // w = A z_j
    this.A.apply(this.z(j), w);
    // Above the diagonal, by symmetry: h_ij = conj(h_ji);  w -= h_ij v_i, for i = j-p..j-1
    const upper = lowerParts.map((part, k) => {
      const i = j - lowerParts.length + k;
      return this.remove(w, i, this.options.recompute ? undefined : part[j - i].conjugate());
    });
    // From the diagonal down: h_ij = z_i' w;  w -= h_ij v_i. Then the new vector is w / sqrt(w' M w).
    const column = this.admit([...upper, ...this.orthogonalise(w, j)]);
    if (!column) return undefined;
    const lower = padded(column.slice(upper.length), p + 1);
    if (lowerParts.push(lower) > p) lowerParts.shift();
    return [...padded([], p - upper.length), ...upper, ...lower];
  }

  private v(index: number): Float64Array {
    return this.vs[index % this.vs.length];
  }

  private remove(w: Float64Array, index: number, coefficient = dot(this.A.field, this.z(index), w)): Complex {
    axpy(coefficient.negated(), this.v(index), w);
    return coefficient;
  }

  private orthogonalise(w: Float64Array, first: number): Complex[] {
    return Array.from({ length: this.count - first }, (_, k) => this.remove(w, first + k));
  }

  /** Appends the vector in waiting, or a spare, or nothing. Returns its coefficients, with its own if it was taken. */
  private admit(coefficients: Complex[]): Complex[] | undefined {
    const size = this.precondition();
    const threshold = this.options.dependenceTolerance * lengthOf(coefficients);
    if (size > threshold) return [...coefficients, new Complex(this.append(size))];
    if (!(size >= -threshold) || this.count === 0) return undefined;
    this.dependentSteps.push(this.steps);
    const spare = this.spares.pop();
    if (spare && realDot(spare.vector, spare.vector) > SPENT_SPARE ** 2 * spare.squares) {
      copy(spare.vector, this.v(this.count));
      const spareSize = this.precondition();
      if (!(spareSize > 0)) return undefined;
      this.append(spareSize);
    }
    return coefficients;
  }

  /** Returns the length of the vector in waiting, negative if M has changed its sign. */
  private precondition(): number {
    const [w, z] = [this.v(this.count), this.z(this.count)];
    if (z !== w) this.M.apply(w, z);
    const square = realDot(w, z);
    this.sign ||= Math.sign(square);
    return this.sign * Math.sign(square) * Math.sqrt(Math.abs(square));
  }

  private append(size: number): number {
    const index = this.count++;
    scale(1 / size, this.v(index));
    if (this.zs !== this.vs) scale(this.sign / size, this.z(index));
    for (const { vector } of this.spares) this.remove(vector, index);
    return size;
  }
}
