// Singular symmetric matrices, built from the incidences of a grid of n nodes a side, numbered with x fastest.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import { RandomStream } from '../random.js';
import { identityMatrix, joinBlocks, scaleMatrix } from '../sparse/algebra.js';
import { TripletList } from '../sparse/assemble.js';
import { adjointOf, csrInArena } from '../sparse/csr.js';
import { multiplyMatrices } from '../sparse/product.js';
import { type GalleryProblem, timesReal } from './problem.js';

const MULTIPLIER = 16807;

interface SingularOptions {
  n: number;
  /** The weight of the part of the right-hand side that has no solution. */
  noise: number;
  seed: number;
}

/** The cells that span some of the axes: nodes (none), edges (one) or faces (two). */
class Cells {
  readonly count: number;
  private readonly sides: number[];

  constructor(n: number, dimension: number, spanned: number[]) {
    this.sides = [0, 1, 2].map((axis) => (axis >= dimension ? 1 : spanned.includes(axis) ? n - 1 : n));
    this.count = this.sides[0] * this.sides[1] * this.sides[2];
  }

  /** The number of the cell at `corner`, or of its neighbour along an axis. */
  at([x, y, z]: number[], along?: number): number {
    const [width, height] = this.sides;
    return x + width * (y + height * z) + (along === undefined ? 0 : [1, width, width * height][along]);
  }

  forEach(visit: (corner: number[]) => void): void {
    const [width, height, depth] = this.sides;
    for (let z = 0; z < depth; z++)
      for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) visit([x, y, z]);
  }
}

/** Edges by nodes, the x-edges first. */
function gradient(n: number, dimension: number): CsrMatrix {
  const nodes = new Cells(n, dimension, []);
  const edges = Array.from({ length: dimension }, (_, axis) => new Cells(n, dimension, [axis]));
  const G = new TripletList(dimension * edges[0].count, nodes.count);
  let row = 0;
  edges.forEach((family, axis) =>
    family.forEach((corner) => {
      G.add(row, nodes.at(corner), -1);
      G.add(row++, nodes.at(corner, axis), 1);
    }),
  );
  return csrInArena(G.toCsr());
}

/** Faces by edges, in three dimensions. */
function curl(n: number): CsrMatrix {
  const edges = [0, 1, 2].map((axis) => new Cells(n, 3, [axis]));
  const C = new TripletList(3 * n * (n - 1) ** 2, 3 * edges[0].count);
  let row = 0;
  for (const first of [0, 1, 2]) {
    const second = (first + 1) % 3;
    new Cells(n, 3, [first, second]).forEach((corner) => {
      for (const [axis, across, sign] of [
        [first, second, 1],
        [second, first, -1],
      ]) {
        const start = axis * edges[0].count;
        C.add(row, start + edges[axis].at(corner), sign);
        C.add(row, start + edges[axis].at(corner, across), -sign);
      }
      row++;
    });
  }
  return csrInArena(C.toCsr());
}

function uniformValues(length: number, stream: RandomStream): Float64Array {
  return new Float64Array(length).map(() => stream.uniform());
}

const column = (data: Float64Array): DenseArray => ({ rows: data.length, cols: 1, field: 'real', data });

/** b = A u + noise ||A u|| v, for u and v uniform on (0, 1). */
function withNoisyLoad(matrix: CsrMatrix, { noise, seed }: SingularOptions): GalleryProblem {
  return {
    matrix,
    rhs() {
      const stream = new RandomStream(seed, MULTIPLIER);
      const { data } = timesReal(matrix, column(uniformValues(matrix.rows, stream)));
      const size = Math.sqrt(data.reduce((sum, value) => sum + value * value, 0));
      return column(data.map((value) => value + noise * size * stream.uniform()));
    },
  };
}

/** G' diag(10^(decades u)) G, with u uniform on (0, 1). The constants are its null space. */
export function neumannLaplacian(
  options: SingularOptions & { dimension: number; decades: number },
): GalleryProblem {
  const G = gradient(options.n, options.dimension);
  const weights = uniformValues(G.rows, new RandomStream(options.seed, MULTIPLIER)).map(
    (u) => 10 ** (options.decades * u),
  );
  const matrix = multiplyMatrices(adjointOf(G), scaleMatrix(1, G, weights));
  return {
    ...withNoisyLoad(matrix, options),
    parts: { nullSpace: () => column(new Float64Array(matrix.rows).fill(1)) },
  };
}

/** C' C. All gradients are null vectors. */
export function curlCurl(options: SingularOptions): GalleryProblem {
  const C = curl(options.n);
  return withNoisyLoad(multiplyMatrices(adjointOf(C), C), options);
}

/** [I G; G' 0] on a square grid: indefinite, with one null vector. */
export function gradientSaddle(options: SingularOptions): GalleryProblem {
  const G = gradient(options.n, 2);
  const blockSizes = [G.rows, G.cols];
  const matrix = joinBlocks(
    [
      [identityMatrix(G.rows), G],
      [adjointOf(G), null],
    ],
    blockSizes,
    blockSizes,
  );
  return { ...withNoisyLoad(matrix, options), blockSizes };
}
