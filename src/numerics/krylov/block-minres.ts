// Block MINRES (Soodhalter, "Mathematics and implementation details of a block MINRES algorithm").
// A is Hermitian, and M is Hermitian, definite and fixed. Minimises sqrt(r' M r) for each column over one shared
// space. A step is one product with one vector. For p columns, a run takes 7p + 6 vectors and its spares, and frees
// them at its end. A column of padding takes five.
import { Complex } from '../../data/scalar.js';
import { checkpoint } from '../../runtime/supervision.js';
import { Basis } from '../kernels/basis.js';
import { axpy, combine, copy, getColumn, norm, scale, setColumn } from '../kernels/vector.js';
import type { BlockHalt, BlockMonitor, BlockRecurrence } from '../monitor/block-recurrence.js';
import { Columns } from '../operators/columns.js';
import { type Operator, residual, vectorFor } from '../operators/operator.js';
import { RandomStream } from '../random.js';
import { BandLanczos, type BandOptions } from './band-lanczos.js';
import { BandQr, type Elimination, lengthOf, padded } from './band-qr.js';
import { indefinitePreconditioner, singularSystem } from './halts.js';

export interface BlockMinresOptions extends BandOptions {
  /** Random right-hand sides that widen the space. Nothing is solved for them. */
  padding: number;
  seed: number;
  elimination: Elimination;
  /** Hears of the steps of each run that met a dependent vector. */
  onDependence(steps: readonly number[]): void;
}

/** A pivot below this share of the band matrix's norm is zero to rounding. */
const SINGULAR_PIVOT = 10 * Number.EPSILON;
const MOST_CALIBRATIONS = 4;

/** What is to be added to X, column by column, and the 2-norms of the residuals that are then left. */
class Corrections {
  private readonly vectors: Float64Array[];
  private readonly spare: Float64Array;
  private readonly product: Float64Array;
  /** The 2-norm of each residual over its M-norm, when it was last recomputed. */
  private readonly ratios: number[];
  private readonly calibrations: number[];
  /** The columns of X as they were at the start. */
  private readonly starts: Float64Array[];

  constructor(
    private readonly A: Operator,
    private readonly x: Float64Array,
    private readonly r: Float64Array,
    norms: readonly number[],
  ) {
    [this.spare, this.product] = [vectorFor(A), vectorFor(A)];
    [this.vectors, this.starts] = [norms.map(() => vectorFor(A)), norms.map(() => vectorFor(A))];
    this.starts.forEach((start, j) => getColumn(A.field, x, j, start));
    this.ratios = new Columns(A.field, norms.length).norms(r).map((size, j) => size / norms[j]);
    this.calibrations = norms.map(() => 0);
  }

  add(lengths: readonly Complex[], direction: Float64Array): void {
    this.vectors.forEach((vector, j) => axpy(lengths[j], direction, vector));
  }

  readonly flush = (): void =>
    this.vectors.forEach((vector, j) => {
      combine(1, this.starts[j], 1, vector, this.spare);
      setColumn(this.A.field, this.x, j, this.spare);
    });

  /** From the M-norms. A column that seems to meet its target is recomputed, as a restart would lose the space. */
  residualNorms(norms: readonly number[], targets: readonly number[]): number[] {
    const { A, ratios, calibrations, spare, product } = this;
    return norms.map((size, j) => {
      if (size > 0 && ratios[j] * size <= targets[j] && calibrations[j] < MOST_CALIBRATIONS) {
        getColumn(A.field, this.r, j, spare);
        residual(A, spare, this.vectors[j], product);
        ratios[j] = norm(product) / size;
        calibrations[j] = ratios[j] * size <= targets[j] ? MOST_CALIBRATIONS : calibrations[j] + 1;
      }
      return ratios[j] * size;
    });
  }
}

export function blockMinres(A: Operator, M: Operator, options: BlockMinresOptions): BlockRecurrence {
  const iterate = (
    lanczos: BandLanczos,
    qr: BandQr,
    p: number,
    corrections: Corrections,
    monitor: BlockMonitor,
  ): BlockHalt | undefined => {
    const slots = 2 * p + 1;
    const directions = new Basis(A.field, lanczos.z(0).length, slots);
    const next = vectorFor(A);
    for (let j = 0, bandNorm = 0; j < lanczos.count; j++) {
      // Band Lanczos step: column j of the band matrix
      const band = lanczos.step();
      if (!band) return indefinitePreconditioner(M);
      bandNorm = Math.max(bandNorm, lengthOf(band));
      // QR update: column j of R, and a step length for each right-hand side
      const { pivot, above, lengths } = qr.append(band);
      if (!(pivot.abs() > SINGULAR_PIVOT * bandNorm)) return singularSystem();

      // Direction: m_j = (z_j - sum of r_ij m_i over i = j-2p..j-1) / r_jj
      const coefficients = padded([], Math.min(j, slots));
      above.forEach((value, k) => (coefficients[(j - 1 - k) % slots] = value));
      copy(lanczos.z(j), next);
      if (j > 0) directions.addTo(next, coefficients, -1);
      const direction = directions.at(j % slots);
      scale(Complex.ONE.over(pivot), next, direction);
      // Update: x_k += lengths[k] m_j, for each column k
      corrections.add(lengths, direction);

      const preconditionedNorms = qr.residualNorms();
      const norms = corrections.residualNorms(preconditionedNorms, monitor.targets);
      if (monitor.step(norms, { preconditionedNorms, flush: corrections.flush })) break;
    }
    return undefined;
  };

  return {
    run(x, r, monitor) {
      const count = monitor.columns.length;
      const p = Math.min(A.rows, count + options.padding);
      const stream = new RandomStream(options.seed);
      const lanczos = new BandLanczos(A, M, p, options, stream);
      // Orthonormalise the starting block in the inner product of M: R = V S
      const starts: Complex[][] = [];
      for (let j = 0; j < p; j++) {
        checkpoint();
        const start = lanczos.start((w) => (j < count ? getColumn(A.field, r, j, w) : stream.fillSigned(w)));
        if (!start) return indefinitePreconditioner(M);
        if (j < count) starts.push(start);
      }
      const qr = new BandQr(p, starts, options.elimination);
      const corrections = new Corrections(A, x, r, qr.residualNorms());
      try {
        return iterate(lanczos, qr, p, corrections, monitor);
      } finally {
        corrections.flush();
        options.onDependence(lanczos.dependentSteps);
      }
    },
  };
}
