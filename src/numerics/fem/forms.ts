// The usual matrices and loads. On a `boundaryPatch`, mass and load are the boundary mass and the Neumann load.
import type { CsrMatrix } from '../../data/arrays.js';
import { assembleMatrix, assembleVector, type MatrixKernel, type Pattern } from './assembly.js';
import { Cell, type Coefficient } from './cell.js';
import { nodesPerCell, range } from './element.js';
import type { Patch } from './mesh.js';
import { quadrature, referenceVolume } from './quadrature.js';

/** The operator -div(diffusion grad u) + wind . grad u + reaction u. */
export interface Transport {
  diffusion?: Coefficient;
  /** A component for each axis. */
  wind?: readonly Coefficient[];
  reaction?: Coefficient;
  /** Tests with phi + delta wind . grad phi (Brooks and Hughes). Mass and load must then be stabilised too. */
  supg?: boolean;
}

const areConstant = (...coefficients: (Coefficient | undefined)[]): boolean =>
  coefficients.every((coefficient) => coefficient === undefined || typeof coefficient === 'number');

/** The test functions and the wind's derivative of the shape functions, at one quadrature point at a time. */
class Streamlines {
  readonly tests: Float64Array;
  readonly slopes: Float64Array;
  private readonly centre: Cell;
  private delta = 0;

  constructor(
    private readonly patch: Patch,
    private readonly transport: Transport,
  ) {
    this.tests = new Float64Array(nodesPerCell(patch.element));
    this.slopes = new Float64Array(this.tests.length);
    this.centre = new Cell(patch, quadrature(patch.element, 1));
  }

  get isUniform(): boolean {
    const { wind = [], diffusion } = this.transport;
    return areConstant(diffusion, ...wind);
  }

  moveTo(cell: Cell, q: number): void {
    const { tests, slopes } = this;
    const { wind, supg } = this.transport;
    const { size, dimension, values, gradients } = cell;
    if (wind) {
      if (supg && q === 0) this.delta = this.stabilisation(cell.index, wind);
      for (let d = 0; d < dimension; d++) {
        const component = cell.evaluate(wind[d], q);
        for (let a = 0; a < size; a++) {
          slopes[a] = (d === 0 ? 0 : slopes[a]) + component * gradients[(q * size + a) * dimension + d];
        }
      }
    }
    for (let a = 0; a < size; a++) tests[a] = values[q * size + a] + this.delta * slopes[a];
  }

  /** delta = h / (2 |w|) (1 - 1 / Pe) where the cell Peclet number Pe exceeds 1, with w at the centre. */
  private stabilisation(index: number, wind: readonly Coefficient[]): number {
    const { centre } = this;
    const { element } = this.patch;
    centre.moveTo(index);
    const h = (centre.weights[0] / referenceVolume(element)) ** (1 / element.dimension) / element.degree;
    const speed = Math.sqrt(
      wind.reduce<number>((sum, component) => sum + centre.evaluate(component, 0) ** 2, 0),
    );
    const diffusion = centre.evaluate(this.transport.diffusion ?? 0, 0);
    return speed * h > 2 * diffusion && speed > 0 ? (h / 2 - diffusion / speed) / speed : 0;
  }
}

function addDiffusion(
  local: Float64Array,
  { size, dimension, gradients }: Cell,
  q: number,
  weight: number,
): void {
  const first = q * size * dimension;
  for (let a = 0; a < size; a++) {
    for (let b = 0; b <= a; b++) {
      let product = 0;
      for (let d = 0; d < dimension; d++)
        product += gradients[first + a * dimension + d] * gradients[first + b * dimension + d];
      local[a * size + b] += weight * product;
      if (b < a) local[b * size + a] += weight * product;
    }
  }
}

/** `terms` are integrated, and `stabiliser` says with which test functions. */
function transportForm(
  pattern: Pattern,
  terms: Transport,
  stabiliser: Transport,
  degree?: number,
): CsrMatrix {
  const { diffusion = 0, reaction = 0, wind } = terms;
  const streamlines = new Streamlines(pattern.test, stabiliser);
  const { tests, slopes } = streamlines;
  const kernel: MatrixKernel = (local, cell) => {
    const { size, values, weights } = cell;
    for (let q = 0; q < cell.pointCount; q++) {
      if (diffusion !== 0) addDiffusion(local, cell, q, weights[q] * cell.evaluate(diffusion, q));
      if (!wind && reaction === 0) continue;
      streamlines.moveTo(cell, q);
      const rate = weights[q] * cell.evaluate(reaction, q);
      const drift = wind ? weights[q] : 0;
      // The shape functions are multiplied first, so that a mass matrix is symmetric to the last bit.
      for (let a = 0, k = 0; a < size; a++) {
        for (let b = 0; b < size; b++)
          local[k++] += rate * (tests[a] * values[q * size + b]) + drift * tests[a] * slopes[b];
      }
    }
  };
  return assembleMatrix(pattern, kernel, {
    degree,
    isUniform: streamlines.isUniform && areConstant(diffusion, reaction),
  });
}

export const transportMatrix = (pattern: Pattern, transport: Transport, degree?: number): CsrMatrix =>
  transportForm(pattern, transport, transport, degree);

export function stiffnessMatrix(pattern: Pattern, diffusion: Coefficient = 1): CsrMatrix {
  // Gradients are constant on a simplex, so one point integrates a linear coefficient exactly.
  const isLinear = pattern.test.element.family === 'simplex' && typeof diffusion !== 'function';
  return transportMatrix(pattern, { diffusion }, isLinear ? 1 : undefined);
}

export const convectionMatrix = (pattern: Pattern, wind: readonly Coefficient[]): CsrMatrix =>
  transportMatrix(pattern, { wind });

/** The consistent mass matrix. A weight that is linear on each cell is integrated exactly. */
export function massMatrix(pattern: Pattern, weight: Coefficient = 1): CsrMatrix {
  const degree = 2 * pattern.test.element.degree + (areConstant(weight) ? 0 : 1);
  return transportMatrix(pattern, { reaction: weight }, degree);
}

/** The mass matrix under the test functions of `transport`, which takes a nodal source to its load. */
export const stabilisedMassMatrix = (
  pattern: Pattern,
  transport: Transport,
  weight: Coefficient = 1,
): CsrMatrix => transportForm(pattern, { reaction: weight }, transport);

/** The integrals of `source` against the test functions, which are stabilised if `transport` says so. */
export function loadVector(
  patch: Patch,
  source: Coefficient,
  transport: Transport = {},
  degree?: number,
): Float64Array {
  const streamlines = new Streamlines(patch, transport);
  const kernel = (local: Float64Array, cell: Cell): void => {
    for (let q = 0; q < cell.pointCount; q++) {
      streamlines.moveTo(cell, q);
      const value = cell.weights[q] * cell.evaluate(source, q);
      for (let a = 0; a < cell.size; a++) local[a] += value * streamlines.tests[a];
    }
  };
  return assembleVector(patch, kernel, { degree, isUniform: streamlines.isUniform && areConstant(source) });
}

/** The row sums of the mass matrix. */
export const lumpedMass = (patch: Patch, weight: Coefficient = 1): Float64Array => loadVector(patch, weight);

/** For each axis, the integrals of q du/dx_axis, on `sparsityPattern(pressure, velocity)`. No sign is changed. */
export function divergenceMatrices(pattern: Pattern): CsrMatrix[] {
  return range(pattern.test.dimension).map((axis) => {
    const kernel: MatrixKernel = (local, test, { size, dimension, gradients }) => {
      for (let q = 0; q < test.pointCount; q++) {
        for (let a = 0, k = 0; a < test.size; a++) {
          const value = test.weights[q] * test.values[q * test.size + a];
          for (let b = 0; b < size; b++) local[k++] += value * gradients[(q * size + b) * dimension + axis];
        }
      }
    };
    return assembleMatrix(pattern, kernel, { isUniform: true });
  });
}
