/** Turns r = alpha A x + z into the smoothing step y = gain d r + own x + old y. */
export interface Relaxation {
  d: Float64Array;
  gain: number;
  own: number;
  old: number;
}

/** A copy of a real matrix that is laid out for its product with one vector. */
export interface ProductLayout {
  /** y = alpha A x + z. Returns w . y. z and w may be absent, and z may be y. */
  multiply(
    x: Float64Array,
    y: Float64Array,
    alpha: number,
    z?: Float64Array,
    w?: Float64Array,
    relaxation?: Relaxation,
  ): number;
  /** Itself, or a copy in the current scope that must not outlive it. */
  inSinglePrecision(): ProductLayout;
}
