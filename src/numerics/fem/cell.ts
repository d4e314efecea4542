import { nodesPerCell, range, shape } from './element.js';
import type { Patch, PointFunction } from './mesh.js';
import type { Rule } from './quadrature.js';

/** A constant, a function of position, values at the nodes, or one of the first two in each cell. */
export type Coefficient =
  number | PointFunction | Float64Array | { inCell(index: number): number | PointFunction };

/** Cells whose corners agree to this share of their size differ by the rounding of their coordinates. */
const CONGRUENCE = 1e-12;

/** One cell at a time, with its shape functions at the points of a quadrature rule. */
export class Cell {
  index = -1;
  /** Whether it is a translate of the cell before, so that weights and gradients have not changed. */
  isRepeat = false;
  readonly size: number;
  readonly dimension: number;
  readonly pointCount: number;
  readonly nodes: Int32Array;
  /** At each point, the rule's weight times the measure. */
  readonly weights: Float64Array;
  /** Shape function a at point q is at q * size + a. */
  readonly values: Float64Array;
  /** Its derivative along an axis is at (q * size + a) * dimension + axis. Boundary facets have none. */
  readonly gradients: Float64Array;
  /** The Jacobian's determinant at each point, with its sign. */
  readonly determinants: Float64Array;
  private readonly slopes: Float64Array;
  /** The nodes, from the first one. */
  private readonly offsets: Float64Array;
  private tolerance = -1;
  // Both are 3 x 3 by rows. In the plane, z maps to itself.
  private readonly jacobian = new Float64Array(9);
  private readonly cofactors = new Float64Array(9);

  constructor(
    private readonly patch: Patch,
    private readonly rule: Rule,
  ) {
    const { element } = patch;
    const nodes = range(nodesPerCell(element));
    const slopesAt = (point: number[]): number[] =>
      nodes.flatMap((a) => point.map((_, axis) => shape(element, a, point, axis)));
    this.size = nodes.length;
    this.dimension = patch.dimension;
    this.pointCount = rule.points.length;
    this.nodes = new Int32Array(this.size);
    this.weights = new Float64Array(this.pointCount);
    this.determinants = new Float64Array(this.pointCount);
    this.values = Float64Array.from(
      rule.points.flatMap((point) => nodes.map((a) => shape(element, a, point))),
    );
    this.slopes = Float64Array.from(rule.points.flatMap(slopesAt));
    this.gradients = new Float64Array(this.values.length * this.dimension);
    this.offsets = new Float64Array(this.size * this.dimension);
  }

  moveTo(index: number): void {
    const { size, dimension, nodes, offsets, tolerance } = this;
    const { cells, points } = this.patch;
    this.index = index;
    const origin = dimension * cells[size * index];
    let isRepeat = true;
    for (let a = 0, k = 0; a < size; a++) {
      const node = (nodes[a] = cells[size * index + a]);
      for (let d = 0; d < dimension; d++, k++) {
        if (Math.abs(points[dimension * node + d] - points[origin + d] - offsets[k]) > tolerance)
          isRepeat = false;
      }
    }
    this.isRepeat = isRepeat;
    if (!isRepeat) this.measure();
  }

  /** The value of a coefficient at quadrature point q. */
  evaluate(coefficient: Coefficient, q: number): number {
    if (typeof coefficient === 'number') return coefficient;
    if (coefficient instanceof Float64Array) return this.combine(coefficient, q, 1, 0);
    if (typeof coefficient !== 'function') return this.evaluate(coefficient.inCell(this.index), q);
    const { points, dimension } = this.patch;
    const z = dimension === 3 ? this.combine(points, q, 3, 2) : 0;
    return coefficient(this.combine(points, q, dimension, 0), this.combine(points, q, dimension, 1), z);
  }

  /** The derivative along an axis, at quadrature point q, of the function with these nodal values. */
  derivative(nodal: Float64Array, q: number, axis: number): number {
    const { size, dimension, nodes, gradients } = this;
    let sum = 0;
    for (let a = 0; a < size; a++) sum += nodal[nodes[a]] * gradients[(q * size + a) * dimension + axis];
    return sum;
  }

  private combine(nodal: Float64Array, q: number, stride: number, offset: number): number {
    const { size, nodes, values } = this;
    let sum = 0;
    for (let a = 0; a < size; a++) sum += nodal[stride * nodes[a] + offset] * values[q * size + a];
    return sum;
  }

  private measure(): void {
    const { size, dimension, nodes, offsets, gradients, determinants } = this;
    const { points, element } = this.patch;
    // The thinnest extent sets the tolerance, or the layers of a graded mesh would pass for equal.
    let thinnest = Infinity;
    for (let d = 0; d < dimension; d++) {
      let extent = 0;
      for (let a = 0; a < size; a++) {
        const offset = points[dimension * nodes[a] + d] - points[dimension * nodes[0] + d];
        offsets[dimension * a + d] = offset;
        extent = Math.max(extent, Math.abs(offset));
      }
      thinnest = Math.min(thinnest, extent);
    }
    this.tolerance = CONGRUENCE * thinnest;
    const block = size * dimension;
    for (let q = 0; q < this.pointCount; q++) {
      if (q > 0 && element.family === 'simplex') {
        determinants[q] = determinants[0];
        for (let k = 0; k < block; k++) gradients[q * block + k] = gradients[k];
      } else {
        this.fillJacobian(q);
        determinants[q] = element.dimension < dimension ? this.facetMeasure() : this.fillGradients(q);
      }
      this.weights[q] = this.rule.weights[q] * Math.abs(determinants[q]);
    }
  }

  private fillJacobian(q: number): void {
    const { size, dimension, offsets, slopes, jacobian: J, cofactors: C } = this;
    const own = this.patch.element.dimension;
    for (let d = 0; d < dimension; d++) {
      for (let e = 0; e < own; e++) {
        let sum = 0;
        for (let a = 1; a < size; a++) sum += offsets[dimension * a + d] * slopes[(q * size + a) * own + e];
        J[3 * d + e] = sum;
      }
    }
    if (dimension === 2) J[8] = 1;
    for (let d = 0; d < 3; d++) {
      const r = 3 * ((d + 1) % 3);
      const s = 3 * ((d + 2) % 3);
      C[3 * d] = J[r + 1] * J[s + 2] - J[r + 2] * J[s + 1];
      C[3 * d + 1] = J[r + 2] * J[s] - J[r] * J[s + 2];
      C[3 * d + 2] = J[r] * J[s + 1] - J[r + 1] * J[s];
    }
  }

  /** The cofactors of the Jacobian's missing column are the facet's normal. */
  private facetMeasure(): number {
    const C = this.cofactors;
    const e = this.dimension - 1;
    return Math.hypot(C[e], C[3 + e], C[6 + e]);
  }

  /** Returns the determinant. */
  private fillGradients(q: number): number {
    const { size, dimension, slopes, gradients, jacobian: J, cofactors: C } = this;
    const determinant = J[0] * C[0] + J[1] * C[1] + J[2] * C[2];
    const inverse = 1 / determinant;
    for (let at = q * size * dimension; at < (q + 1) * size * dimension; at += dimension) {
      for (let d = 0; d < dimension; d++) {
        let sum = 0;
        for (let e = 0; e < dimension; e++) sum += C[3 * d + e] * slopes[at + e];
        gradients[at + d] = sum * inverse;
      }
    }
    return determinant;
  }
}
