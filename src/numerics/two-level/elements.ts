// Approximations assembled from macro-elements. The elements' matrices are laid along the diagonal of one sparse
// matrix K, and G copies each unknown to its places there, so that a sum over elements is a product G' X G.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { magnitudeAt, widthOf } from '../../data/scalar.js';
import { float64, int32, int32From, lazily } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { grainFor } from '../kernels/cuts.js';
import { addMatrices, identityMatrix, scaleMatrix } from '../sparse/algebra.js';
import { adjointOf, csrFromRowLengths, diagonalOf } from '../sparse/csr.js';
import { multiplyMatrices } from '../sparse/product.js';
import type { Split } from './split.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** A row of each array for each element. */
export interface MacroElements {
  /** Its unknowns, with -1 for an eliminated node. */
  nodes: DenseArray;
  /** Its matrix, row by row. */
  matrices?: DenseArray;
}

/** Where the unknowns of one set occur in the elements. */
interface Places {
  /** Element e has the places starts[e]..starts[e + 1]. */
  starts: Int32Array;
  /** Each place's position within its element. */
  positions: number[];
  G: CsrMatrix;
  /** G' */
  sum: CsrMatrix;
}

const BLOCKS_AT_ONCE = 2 ** 10;

function placesOf(nodes: DenseArray, set: Int32Array, size: number): Places {
  const numbers = new Int32Array(size).fill(-1);
  set.forEach((unknown, k) => (numbers[unknown] = k));
  const starts = int32(nodes.rows + 1);
  const [positions, columns]: number[][] = [[], []];
  for (let e = 0; e < nodes.rows; starts[++e] = positions.length) {
    for (let position = 0; position < nodes.cols; position++) {
      const node = nodes.data[e * nodes.cols + position];
      if (node < 0 || numbers[node] < 0) continue;
      positions.push(position);
      columns.push(numbers[node]);
    }
  }
  const G = { ...identityMatrix(columns.length), cols: set.length, indices: int32From(columns) };
  return { starts, positions, G, sum: adjointOf(G) };
}

/** Full blocks of zeros, one for each element. */
function blockLayout(rows: Places, cols: Places, field: CsrMatrix['field']): CsrMatrix {
  const lengths = int32(rows.G.rows + 1);
  for (let e = 0; e + 1 < rows.starts.length; e++)
    lengths.fill(cols.starts[e + 1] - cols.starts[e], rows.starts[e] + 1, rows.starts[e + 1] + 1);
  return csrFromRowLengths(rows.G.rows, cols.G.rows, field, lengths);
}

function localBlocks(matrices: DenseArray, order: number, rows: Places, cols: Places): CsrMatrix {
  const K = blockLayout(rows, cols, matrices.field);
  const width = widthOf(K.field);
  for (let e = 0, slot = 0; e < matrices.rows; e++) {
    if (e % BLOCKS_AT_ONCE === 0) checkpoint();
    for (let i = rows.starts[e]; i < rows.starts[e + 1]; i++) {
      for (let j = cols.starts[e]; j < cols.starts[e + 1]; j++, slot++) {
        const entry = (e * order + rows.positions[i]) * order + cols.positions[j];
        K.indices[slot] = j;
        for (let part = 0; part < width; part++)
          K.data[width * slot + part] = matrices.data[width * entry + part];
      }
    }
  }
  return K;
}

/** The inverse of each element's diagonal block of K. */
function invertLocally(K: CsrMatrix, places: Places): CsrMatrix {
  const inverse = blockLayout(places, places, K.field);
  const [pivots, sizes] = [int32(K.rows), float64(K.rows)];
  const count = places.starts.length - 1;
  const grain = grainFor(count, inverse.data.length ** 2 / Math.max(1, K.rows));
  for (let first = 0; first < count; first += BLOCKS_AT_ONCE) {
    checkpoint();
    const [starts, batch] = [places.starts.subarray(first), Math.min(BLOCKS_AT_ONCE, count - first)];
    kernels.invertBlocks({ count: batch, grain }, starts, K, inverse, pivots, sizes);
  }
  const singular = pivots.indexOf(-1);
  if (singular < 0) return inverse;
  throw new InputError(
    'singular-block',
    `The block of the fine unknowns of element ${places.starts.findLastIndex((start) => start <= singular)} ` +
      '(counting from 0) is singular. Check its matrix, and that the element has a coarse or an eliminated node.',
  );
}

/** Results and temporaries alike are allocated in the current scope. */
export class ElementSums {
  private readonly fine: Places;
  private readonly coarse: Places;

  private readonly K11 = lazily(() => this.block(this.fine, this.fine));
  private readonly K21 = lazily(() => this.block(this.coarse, this.fine));
  private readonly inverse = lazily(() => invertLocally(this.K11(), this.fine));
  /** K11^-1 K12 */
  private readonly extension = lazily(() =>
    multiplyMatrices(this.inverse(), this.block(this.fine, this.coarse)),
  );

  /**
   * Each element's share of the diagonal of a fine unknown. The paper has no weights, and so counts an unknown once
   * for each element that it lies in; equal weights fail where the coefficients jump.
   */
  private readonly weights = lazily(() => {
    const { indices, cols } = this.fine.G;
    const { field, rows } = this.K11();
    const d = diagonalOf(this.K11());
    const sizes = new Float64Array(rows).map((_, k) => magnitudeAt(field, d, k));
    const totals = new Float64Array(cols);
    sizes.forEach((size, k) => (totals[indices[k]] += size));
    return sizes.map((size, k) => size / (totals[indices[k]] || 1));
  });

  constructor(
    private readonly elements: MacroElements,
    { fine, coarse }: Split,
  ) {
    [this.fine, this.coarse] = [fine, coarse].map((set) =>
      placesOf(elements.nodes, set, fine.length + coarse.length),
    );
  }

  /** The paper's (15): the inverses of the assembled A11 on each element's fine unknowns. It needs no matrices. */
  restrictedInverses(A11: CsrMatrix): CsrMatrix {
    const { G, sum } = this.fine;
    return multiplyMatrices(sum, invertLocally(multiplyMatrices(G, A11, sum), this.fine), G);
  }

  /** The paper's (14): the inverses of the elements' own fine blocks. */
  elementInverses(): CsrMatrix {
    return multiplyMatrices(this.fine.sum, this.inverse(), this.fine.G);
  }

  schurComplements(): CsrMatrix {
    const { coarse } = this;
    const local = addMatrices(
      1,
      this.block(coarse, coarse),
      -1,
      multiplyMatrices(this.K21(), this.extension()),
    );
    return multiplyMatrices(coarse.sum, local, coarse.G);
  }

  /** Z ~ A11^-1 A12 */
  z12(): CsrMatrix {
    return multiplyMatrices(this.fine.sum, scaleMatrix(1, this.extension(), this.weights()), this.coarse.G);
  }

  /** L ~ A21 A11^-1 */
  l21(): CsrMatrix {
    const local = scaleMatrix(1, multiplyMatrices(this.K21(), this.inverse()), undefined, this.weights());
    return multiplyMatrices(this.coarse.sum, local, this.fine.G);
  }

  private block(rows: Places, cols: Places): CsrMatrix {
    const { nodes, matrices } = this.elements;
    if (matrices) return localBlocks(matrices, nodes.cols, rows, cols);
    throw new InputError(
      'missing-elements',
      'These options need the matrices of the elements. Send elements.matrices, or leave the choices out.',
    );
  }
}
