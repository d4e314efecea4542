// Operators made of other operators. Each works out its traits from those of its parts.
import { commonField, Complex, type Field, type Scalar, widthOf } from '../../data/scalar.js';
import { lazily, workspace } from '../../runtime/arena.js';
import { axpy, conjugateOf, copy, getColumn, scale, scaleRows, setColumn } from '../kernels/vector.js';
import type { Operator, Traits } from './operator.js';

export type Apply = (x: Float64Array, y: Float64Array, columns?: number) => void;
type Description = Pick<Operator, 'name' | 'rows' | 'cols' | 'field'> & Traits;

export function describe(A: Operator): Description {
  const { name, rows, cols, field, hermitian, positiveDefinite, fixed } = A;
  return { name, rows, cols, field, hermitian, positiveDefinite, fixed };
}

/** The same map under another name, or with traits that its parts alone do not prove. */
export function relabelled(A: Operator, changes: Partial<Traits & { name: string }>): Operator {
  return {
    ...describe(A),
    ...changes,
    apply: A.apply.bind(A),
    applyAdjoint: A.applyAdjoint.bind(A),
    realDiagonal: A.realDiagonal,
  };
}

class Identity implements Operator {
  readonly name = 'none';
  readonly hermitian = true;
  readonly positiveDefinite = true;
  readonly fixed = true;
  readonly cols: number;

  constructor(
    readonly rows: number,
    readonly field: Field,
  ) {
    this.cols = rows;
  }

  apply(x: Float64Array, y: Float64Array): void {
    copy(x, y);
  }

  applyAdjoint(x: Float64Array, y: Float64Array): void {
    copy(x, y);
  }
}

export function identity(size: number, field: Field): Operator {
  return new Identity(size, field);
}

export function isIdentity(A: Operator): boolean {
  return A instanceof Identity;
}

/** diag(d), for d in the arena. */
export function diagonalOperator(name: string, field: Field, d: Float64Array): Operator {
  const width = widthOf(field);
  let hermitian = true;
  let positive = true;
  for (let k = 0; k < d.length; k += width) {
    if (width === 2 && Math.abs(d[k + 1]) > 1e-12 * Math.abs(d[k])) hermitian = false;
    if (!(d[k] > 0)) positive = false;
  }
  const conjugated = lazily(() => conjugateOf(field, d));
  return {
    name,
    rows: d.length / width,
    cols: d.length / width,
    field,
    hermitian,
    positiveDefinite: (hermitian && positive) || undefined,
    fixed: true,
    realDiagonal: field === 'real' ? d : undefined,
    apply: (x, y) => scaleRows(field, d, x, y),
    applyAdjoint: (x, y) => scaleRows(field, conjugated(), x, y),
  };
}

export function adjoint(A: Operator): Operator {
  if (A.hermitian) return A;
  return {
    ...describe(A),
    rows: A.cols,
    cols: A.rows,
    apply: A.applyAdjoint.bind(A),
    applyAdjoint: A.apply.bind(A),
  };
}

/** Lets a real operator act on complex vectors, whose two parts it takes for two columns. */
export function inField(A: Operator, field: Field): Operator {
  if (A.field === field) return A;
  if (field === 'real') throw new TypeError(`The complex operator ${A.name} cannot act on real vectors.`);
  if (isIdentity(A)) return identity(A.rows, field);
  return {
    ...describe(A),
    field,
    apply: (x, y, columns = 1) => A.apply(x, y, 2 * columns),
    applyAdjoint: (x, y, columns = 1) => A.applyAdjoint(x, y, 2 * columns),
    fusedAdd: A.fusedAdd && ((alpha, x, z, y, columns) => A.fusedAdd?.(alpha, x, z, y, 2 * columns)),
  };
}

export function scaled(factor: Scalar, operator: Operator): Operator {
  const c = Complex.from(factor);
  const A = c.im === 0 ? operator : inField(operator, 'complex');
  return {
    ...describe(A),
    hermitian: A.hermitian && c.im === 0,
    positiveDefinite: c.im === 0 && c.re > 0 ? A.positiveDefinite : A.positiveDefinite ? false : undefined,
    apply(x, y, columns) {
      A.apply(x, y, columns);
      scale(c, y);
    },
    applyAdjoint(x, y, columns) {
      A.applyAdjoint(x, y, columns);
      scale(c.conjugate(), y);
    },
  };
}

function inCommonField(operators: Operator[]): Operator[] {
  const field = commonField(...operators.map((A) => A.field));
  return operators.map((A) => inField(A, field));
}

export function sum(...operators: Operator[]): Operator {
  const terms = inCommonField(operators);
  const term = workspace();
  const adding =
    (side: 'apply' | 'applyAdjoint'): Apply =>
    (x, y, columns) => {
      terms[0][side](x, y, columns);
      for (const A of terms.slice(1)) {
        A[side](x, term(y.length), columns);
        axpy(1, term(y.length), y);
      }
    };
  return {
    ...describe(terms[0]),
    name: terms.map((A) => A.name).join(' + '),
    hermitian: terms.every((A) => A.hermitian),
    positiveDefinite: terms.every((A) => A.positiveDefinite) || undefined,
    fixed: terms.every((A) => A.fixed),
    apply: adding('apply'),
    applyAdjoint: adding('applyAdjoint'),
  };
}

/** The product as it is written: the last factor acts first. `relabelled` can declare it Hermitian. */
export function product(...operators: Operator[]): Operator {
  if (operators.length === 1) return operators[0];
  const factors = inCommonField(operators);
  const { field, rows } = factors[0];
  const between = [workspace(), workspace()];
  const chain =
    (side: 'apply' | 'applyAdjoint', order: Operator[]): Apply =>
    (x, y, columns = 1) => {
      let source = x;
      order.forEach((A, k) => {
        const length = (side === 'apply' ? A.rows : A.cols) * widthOf(field) * columns;
        const target = k === order.length - 1 ? y : between[k % 2](length);
        A[side](source, target, columns);
        source = target;
      });
    };
  return {
    name: factors.map((A) => A.name).join(' * '),
    rows,
    cols: factors[factors.length - 1].cols,
    field,
    hermitian: false,
    positiveDefinite: undefined,
    fixed: factors.every((A) => A.fixed),
    apply: chain('apply', factors.toReversed()),
    applyAdjoint: chain('applyAdjoint', factors),
  };
}

/** A block apply for a map that can only take one column at a time. */
export function columnByColumn(field: Field, applyToOne: (x: Float64Array, y: Float64Array) => void): Apply {
  const source = workspace();
  const target = workspace();
  return (x, y, columns = 1) => {
    if (columns === 1) return applyToOne(x, y);
    const xColumn = source(x.length / columns);
    const yColumn = target(y.length / columns);
    for (let column = 0; column < columns; column++) {
      getColumn(field, x, column, xColumn);
      applyToOne(xColumn, yColumn);
      setColumn(field, y, column, yColumn);
    }
  };
}
