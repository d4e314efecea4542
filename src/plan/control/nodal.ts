// Numbers, formulas and vectors of a request as values at the nodes.
import { type CsrMatrix, type DenseArray, shapeText } from '../../data/arrays.js';
import { InputError, LimitError, locating } from '../../data/errors.js';
import type { Coefficient } from '../../numerics/fem/cell.js';
import { cellCount, interpolate, type Mesh, type PointFunction } from '../../numerics/fem/mesh.js';
import { byRegion } from '../../numerics/fem/regions.js';
import { compileFormula } from '../../numerics/formula/formula.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { BoundsSpec, NodalSpec, PiecewiseSpec } from '../../schema/control/define.js';
import type { FormulaSpec } from '../../schema/domain.js';
import type { MatrixSpec } from '../../schema/matrix.js';
import type { VectorsSpec } from '../../schema/vector.js';
import { loadMatrix, loadVectors, type Sources } from '../loader.js';

export function requireReal({ field }: { field: string }, place: string): void {
  if (field !== 'real') throw new InputError('field-mismatch', `${place} is complex. Send real values.`);
}

/** A real matrix of the wanted shape, in which an absent size is open. */
export function realMatrix(
  spec: MatrixSpec | undefined,
  place: string,
  sources: Sources,
  rows?: number,
  cols?: number,
): CsrMatrix {
  if (!spec) throw new InputError('invalid-request', `${place} is missing. Send it, or a domain.`);
  const { csr } = loadMatrix(spec, place, sources);
  requireReal(csr, place);
  const wanted = shapeText({ rows: rows ?? csr.rows, cols: cols ?? csr.cols });
  if (shapeText(csr) === wanted) return csr;
  throw new InputError('size-mismatch', `${place} is ${shapeText(csr)}. Make it ${wanted}.`);
}

export function requireSymmetric(A: SparseMatrix, place: string): void {
  const entry = A.asymmetry();
  if (!entry) return;
  throw new InputError(
    'not-symmetric',
    `${place} is not symmetric, as the objective needs: its entries (${entry.row}, ${entry.column}) and (${entry.column}, ${entry.row}) differ, counting from 0. Send a symmetric matrix, with both of its triangles.`,
  );
}

export function requireNodes(nodes: Int32Array, place: string, count: number): void {
  const k = nodes.findIndex((node) => node >= count);
  if (k >= 0)
    throw new InputError(
      'index-out-of-range',
      `${place}[${k}] is ${nodes[k]}, but the nodes run from 0 to ${count - 1}. Correct it.`,
    );
}

export function conflict(message: string): InputError {
  return new InputError('conflicting-options', message);
}

/** Refuses the first of these fields of a problem that is given. */
export function refuseFields<Spec>(
  spec: Spec,
  names: readonly (keyof Spec & string)[],
  reason: string,
): void {
  const name = names.find((field) => spec[field] !== undefined);
  if (name) throw conflict(`problem.${name} ${reason}.`);
}

interface CoefficientOptions {
  time?: number;
  elsewhere?: number;
  check?(value: number): number;
}

export const isPiecewise = (spec: unknown): spec is PiecewiseSpec =>
  typeof spec === 'object' && ['regions', 'cells', 'nodes'].some((form) => form in spec!);

/** The function, with each of its values passed through `check`. */
export function checked(
  f: number | PointFunction,
  check?: (value: number) => number,
): number | PointFunction {
  if (!check) return f;
  return typeof f === 'number' ? check(f) : (x, y, z) => check(f(x, y, z));
}

/** Reads for `count` nodes, or other items. `place` names the field in messages, and without a `time` no formula may use t. */
export class NodalReader {
  constructor(
    readonly count: number,
    readonly sources: Sources,
    readonly mesh?: Mesh,
    /** What has a value each, in the words of a message. */
    private readonly item = 'node',
  ) {}

  /** A formula that uses no variable becomes its value, which assembly exploits. */
  formula(spec: FormulaSpec, place: string, time?: number): number | PointFunction {
    if (typeof spec === 'number') return spec;
    const { maxFormulaLength } = this.sources.limits;
    if (spec.length > maxFormulaLength) {
      throw new LimitError(
        'formula-too-long',
        `${place} has ${spec.length} characters, past the limit of ${maxFormulaLength} (KRYLOVD_MAX_FORMULA_LENGTH). Shorten it.`,
      );
    }
    const formula = compileFormula(spec);
    const axes = [...'xyz'.slice(0, this.mesh?.dimension ?? 0)];
    const unknown = [...formula.variables].find((name) =>
      name === 't' ? time === undefined : !axes.includes(name),
    );
    if (unknown) {
      const remedy = this.mesh
        ? `Use only ${axes.join(', ')}`
        : 'Send a number or a vector, or give a domain';
      throw new InputError(
        'unknown-variable',
        `${place} uses ${unknown}, which has no meaning here. ${remedy}.`,
      );
    }
    const evaluate: PointFunction = (x, y, z) => locating(place, () => formula(x, y, z, time));
    return axes.some((axis) => formula.variables.has(axis)) ? evaluate : evaluate(0, 0, 0);
  }

  /** The reader for another kind of item. */
  of(count: number, item: string): NodalReader {
    return new NodalReader(count, this.sources, undefined, item);
  }

  /** With a row for each item. Only for a single item is a row of values several columns. */
  array(spec: VectorsSpec, place: string): DenseArray {
    const { count, item } = this;
    const array = loadVectors(spec, place, this.sources, count === 1 ? 1 : undefined);
    if (array.rows === count) return array;
    const found = array.cols === 1 ? `has ${array.rows} values` : `is ${shapeText(array)}`;
    throw new InputError('size-mismatch', `${place} ${found}. Send ${count}, one for each ${item}.`);
  }

  vector(spec: VectorsSpec, place: string): Float64Array {
    const array = this.array(spec, place);
    requireReal(array, place);
    if (array.cols === 1) return array.data;
    throw new InputError('size-mismatch', `${place} has ${array.cols} columns. Send one.`);
  }

  /** A cell in none of the regions that are named takes the value `elsewhere`. `check` sees every value. */
  coefficient(spec: NodalSpec | PiecewiseSpec, place: string, options: CoefficientOptions = {}): Coefficient {
    const { time, elsewhere, check } = options;
    const formula = (given: FormulaSpec, at: string): number | PointFunction =>
      checked(this.formula(given, at, time), check);
    const vector = (given: VectorsSpec, at: string, read: NodalReader = this): Float64Array => {
      const values = read.vector(given, at);
      if (check) values.forEach(check);
      return values;
    };
    if (typeof spec !== 'object') return formula(spec, place);
    if (!isPiecewise(spec)) return vector(spec, place);
    if ('nodes' in spec) return vector(spec.nodes, `${place}.nodes`);
    const { mesh } = this;
    if (!mesh) throw conflict(`${place} by region or cell needs a domain. Send a vector.`);
    if ('cells' in spec) {
      const values = vector(spec.cells, `${place}.cells`, this.of(cellCount(mesh), 'cell'));
      return { inCell: (cell) => values[cell] };
    }
    const values = Object.entries(spec.regions).map(([name, value]): [string, number | PointFunction] => [
      name,
      formula(value, `${place}.regions.${name}`),
    ]);
    return locating(`${place}.regions`, () => byRegion(mesh, values, elsewhere));
  }

  /** At all nodes, or at the given ones, for which a vector must then hold the values. */
  values(spec: NodalSpec | VectorsSpec, place: string, time?: number, nodes?: Int32Array): Float64Array {
    const length = nodes?.length ?? this.count;
    if (typeof spec === 'object')
      return (nodes ? this.of(length, 'node that it applies to') : this).vector(spec, place);
    const formula = this.formula(spec, place, time);
    return typeof formula === 'number'
      ? new Float64Array(length).fill(formula)
      : interpolate(this.mesh!, formula, nodes, checkpoint);
  }

  /** A side of a bound, with `absent` wherever it does not bind. */
  side(spec: BoundsSpec['lower'], place: string, absent: number, time?: number): Float64Array {
    if (spec === undefined) return new Float64Array(this.count).fill(absent);
    if (!Array.isArray(spec)) return this.values(spec, place, time);
    const given = this.vector(
      Float64Array.from(spec, (value) => value ?? 0),
      place,
    );
    return given.map((value, i) => (spec[i] === null ? absent : value));
  }
}
