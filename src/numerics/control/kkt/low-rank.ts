// A semidefinite operator as V V', from its products with blocks of random vectors (the randomised Nystrom approximation).
// V V' never exceeds the operator, and equals it once the blocks outnumber its rank.
import type { DenseArray } from '../../../data/arrays.js';
import { currentScope, float64From, scoped, withScratch } from '../../../runtime/arena.js';
import { checkpoint } from '../../../runtime/supervision.js';
import { denseCopy, denseIdentity, denseZeros } from '../../dense/array.js';
import { hermitianEigen, hermitianEigenvalues } from '../../dense/eigen.js';
import { denseCholesky } from '../../dense/factor.js';
import { joinColumns } from '../../dense/join.js';
import { addProduct, adjointView, denseProduct, type View, viewOf } from '../../dense/product.js';
import { clear, scaleRows } from '../../kernels/vector.js';
import { describe } from '../../operators/algebra.js';
import type { Operator } from '../../operators/operator.js';
import { RandomStream } from '../../random.js';

export interface LowRank {
  /** With no columns if the operator is 0. */
  V: DenseArray;
  /** About the largest eigenvalue of the operator, relative to the diagonal that it was measured against. */
  largest: number;
}

export interface Sampling {
  /** The columns of a block. */
  width: number;
  maxRank: number;
}

/** Sampling ends with a block that finds no relative eigenvalue above this. */
const NEGLIGIBLE = 1;
/** Of the largest product: what is smaller is rounding, or the error of the solves inside the operator. */
const NOISE = 1e-12;

/** Adds blocks until what is left is negligible beside diag(d). */
export function lowRank(apply: Operator['apply'], d: Float64Array, { width, maxRank }: Sampling): LowRank {
  const rows = d.length;
  const [stream, blocks] = [new RandomStream(), [] as DenseArray[]];
  const home = currentScope();
  return withScratch((scratch) => {
    const roots = scratch.run(() => float64From(d.map((entry) => 1 / Math.sqrt(entry))));
    let [top, floor] = [0, 0];
    for (
      let sampled = 0, found = Infinity;
      found > NEGLIGIBLE && sampled < Math.min(rows, maxRank);
      sampled += width
    ) {
      checkpoint();
      found = scoped(() => {
        // Z = (G - V V') W, and then V gains Z (W' Z)^(-1/2).
        const [W, Z] = [0, 1].map(() => denseZeros(rows, Math.min(width, rows + 2 - sampled), 'real'));
        W.data.forEach((_, k) => (W.data[k] = stream.signed()));
        scaleRows('real', roots, W.data, W.data);
        apply(W.data, Z.data, W.cols);
        for (const block of blocks)
          addProduct(-1, viewOf(block), viewOf(denseProduct(adjointView(viewOf(block)), W)), viewOf(Z));
        const { values, vectors } = hermitianEigen(denseProduct(adjointView(viewOf(W)), Z));
        floor = Math.max(floor, NOISE * values.at(-1)!, -10 * values[0]);
        const kept = values.filter((value) => value > floor).length;
        if (kept === 0) return 0;
        const first = W.cols - kept;
        vectors.data.forEach(
          (entry, k) => (vectors.data[k] = k % W.cols < first ? 0 : entry / Math.sqrt(values[k % W.cols])),
        );
        const block = scratch.run(() => denseProduct(Z, viewOf(vectors, 0, first)));
        blocks.push(block);
        const relative = denseCopy(block);
        scaleRows('real', roots, relative.data, relative.data);
        const gained = hermitianEigenvalues(denseProduct(adjointView(viewOf(relative)), relative)).at(-1)!;
        top = Math.max(top, gained);
        // A block that is not of full rank has exhausted the operator, unless its largest part hid the rest.
        return kept < W.cols && floor < rows * NEGLIGIBLE ? 0 : gained;
      });
    }
    return {
      V: home.run(() => (blocks.length > 0 ? joinColumns(blocks) : denseZeros(rows, 0, 'real'))),
      largest: top,
    };
  });
}

/** Up to this order the sum below is formed and factorised, which is exact and loses no digits. */
const DENSE_ORDER = 600;

/** Near the inverse of A + V V'. `inverse` stands for that of A, and `dense` makes A itself. */
export function updatedInverse(V: DenseArray, inverse: () => Operator, dense: () => DenseArray): Operator {
  if (V.cols === 0) return inverse();
  if (V.rows <= DENSE_ORDER) {
    const sum = denseCopy(dense());
    addProduct(1, viewOf(V), adjointView(viewOf(V)), viewOf(sum));
    const factors = denseCholesky(sum);
    if (factors) return factors;
  }
  // Woodbury: C - C V (I + V' C V)^-1 V' C, with C for the inverse of A.
  const [C, CV, core] = [inverse(), denseZeros(V.rows, V.cols, 'real'), denseIdentity(V.cols, 'real')];
  C.apply(V.data, CV.data, V.cols);
  addProduct(1, adjointView(viewOf(V)), viewOf(CV), viewOf(core));
  const factors = denseCholesky(core);
  if (!factors) return C;
  const [pull, answer] = [denseZeros(V.cols, 1, 'real'), denseZeros(V.cols, 1, 'real')];
  const column = (data: Float64Array): View => viewOf({ rows: V.rows, cols: 1, field: 'real', data });
  const apply = (r: Float64Array, x: Float64Array): void => {
    clear(pull.data);
    addProduct(1, adjointView(viewOf(CV)), column(r), viewOf(pull));
    factors.apply(pull.data, answer.data);
    C.apply(r, x);
    addProduct(-1, viewOf(CV), viewOf(answer), column(x));
  };
  return { ...describe(C), apply, applyAdjoint: apply };
}
