// -div((a + b u^2) grad u) on linear simplices. A cell adds k K u, where K is its stiffness matrix and k, the mean of the
// coefficient, is a + b u' W u with W = (I + ones) / ((d + 1) (d + 2)). That is exact.
import type { CsrMatrix } from '../../../../data/arrays.js';
import { float64, float64From, int32 } from '../../../../runtime/arena.js';
import { checkpoint } from '../../../../runtime/supervision.js';
import { forEachCell } from '../../../fem/assembly.js';
import { cellCount, nodeCount, type Patch, PAUSE_MASK } from '../../../fem/mesh.js';
import type { StateOperator } from './tracking.js';

export interface DiffusionData {
  mesh: Patch;
  a: number;
  b: number;
  /** The nodes whose state is unknown. */
  free: Int32Array;
  /** The state at all nodes, of which those that are not free count. */
  prescribed: Float64Array;
  /** The consistent mass matrix on the free nodes. The derivatives share its pattern. */
  M: CsrMatrix;
}

export class QuasilinearDiffusion implements StateOperator {
  private readonly size: number;
  private readonly count: number;
  /** b W = weight (I + ones) */
  private readonly weight: number;
  /** Each node's place among the free ones, or -1. */
  private readonly unknownOf: Int32Array;
  /** The cells' matrices, and where each of their entries lies in the pattern, or -1. */
  private readonly stiffness: Float64Array;
  private readonly slots: Int32Array;

  // Of the cell that was loaded last: its unknowns, u, y, K u, K y and the gradient of k.
  private readonly unknowns = new Int32Array(4);
  private readonly u = new Float64Array(4);
  private readonly y = new Float64Array(4);
  private readonly Ku = new Float64Array(4);
  private readonly Ky = new Float64Array(4);
  private readonly slope = new Float64Array(4);
  private k = 0;
  private yKu = 0;

  constructor(private readonly data: DiffusionData) {
    const { mesh, free, M, b } = data;
    const { dimension } = mesh;
    const size = (this.size = dimension + 1);
    this.count = cellCount(mesh);
    this.weight = b / (size * (size + 1));
    this.unknownOf = int32(nodeCount(mesh)).fill(-1);
    free.forEach((node, i) => (this.unknownOf[node] = i));
    this.stiffness = float64(this.count * size * size);
    this.slots = int32(this.stiffness.length);
    forEachCell(mesh, ({ index, nodes, weights, gradients }) => {
      const volume = weights.reduce((sum, weight) => sum + weight);
      for (let i = 0, at = index * size * size; i < size; i++) {
        for (let j = 0; j < size; j++, at++) {
          for (let d = 0; d < dimension; d++)
            this.stiffness[at] += volume * gradients[i * dimension + d] * gradients[j * dimension + d];
          const [row, column] = [this.unknownOf[nodes[i]], this.unknownOf[nodes[j]]];
          this.slots[at] = row < 0 || column < 0 ? -1 : M.indices.indexOf(column, M.indptr[row]);
        }
      }
    });
  }

  apply(u: Float64Array, image: Float64Array): void {
    const { size, unknowns, Ku } = this;
    image.fill(0);
    for (let cell = 0; cell < this.count; cell++) {
      this.load(cell, u);
      for (let i = 0; i < size; i++) if (unknowns[i] >= 0) image[unknowns[i]] += this.k * Ku[i];
    }
  }

  applyAdjoint(u: Float64Array, y: Float64Array, image: Float64Array): void {
    const { size, unknowns, Ky, slope } = this;
    image.fill(0);
    for (let cell = 0; cell < this.count; cell++) {
      this.load(cell, u);
      this.loadMultiplier(cell, y);
      for (let i = 0; i < size; i++)
        if (unknowns[i] >= 0) image[unknowns[i]] += this.k * Ky[i] + this.yKu * slope[i];
    }
  }

  derivatives(u: Float64Array, y: Float64Array): { GU: CsrMatrix; HU: CsrMatrix } {
    const { size, stiffness, slots, Ku, Ky, slope, weight } = this;
    const { M } = this.data;
    const [first, second] = [float64(M.data.length), float64From(M.data)];
    for (let cell = 0, at = 0; cell < this.count; cell++) {
      if ((cell & PAUSE_MASK) === 0) checkpoint();
      this.load(cell, u);
      this.loadMultiplier(cell, y);
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++, at++) {
          if (slots[at] < 0) continue;
          first[slots[at]] += this.k * stiffness[at] + Ku[i] * slope[j];
          second[slots[at]] += slope[i] * Ky[j] + Ky[i] * slope[j] + (i === j ? 4 : 2) * weight * this.yKu;
        }
      }
    }
    return { GU: { ...M, data: first }, HU: { ...M, data: second } };
  }

  private load(cell: number, state: Float64Array): void {
    const { size, weight, unknowns, unknownOf, u, slope } = this;
    const { mesh, a, prescribed } = this.data;
    const { cells } = mesh;
    let sum = 0;
    let squares = 0;
    for (let i = 0; i < size; i++) {
      const node = cells[cell * size + i];
      const unknown = (unknowns[i] = unknownOf[node]);
      const value = (u[i] = unknown < 0 ? prescribed[node] : state[unknown]);
      sum += value;
      squares += value * value;
    }
    this.k = a + weight * (squares + sum * sum);
    for (let i = 0; i < size; i++) slope[i] = 2 * weight * (u[i] + sum);
    this.multiply(cell, u, this.Ku);
  }

  private loadMultiplier(cell: number, multiplier: Float64Array): void {
    const { size, unknowns, y, Ku } = this;
    let yKu = 0;
    for (let i = 0; i < size; i++) {
      y[i] = unknowns[i] < 0 ? 0 : multiplier[unknowns[i]];
      yKu += y[i] * Ku[i];
    }
    this.yKu = yKu;
    this.multiply(cell, y, this.Ky);
  }

  private multiply(cell: number, x: Float64Array, image: Float64Array): void {
    const { size, stiffness } = this;
    for (let i = 0, at = cell * size * size; i < size; i++, at += size) {
      const sum = stiffness[at] * x[0] + stiffness[at + 1] * x[1] + stiffness[at + 2] * x[2];
      image[i] = size === 3 ? sum : sum + stiffness[at + 3] * x[3];
    }
  }
}
