// Makes the system that the methods deserve out of the one that the user sent, by a list of small reversible steps.
import { currentScope, float64From, int32From, Scope } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { scaleRows } from '../kernels/vector.js';
import { SparseMatrix } from '../sparse/matrix.js';
import { eliminate } from './eliminate.js';
import { scaleFields } from './field-units.js';
import { matchRows } from './match-rows.js';
import { type Lines, PreparedSystem, type Transformation } from './prepared-system.js';
import { type PriorKnowledge, renumberForLocality } from './renumber.js';
import { scaleRowsAlike, symmetrise } from './row-units.js';
import type { Step } from './step.js';

/** What a request leaves us free to change. */
export interface Freedoms {
  unused: boolean;
  prescribed: boolean;
  renumber: boolean;
  scaleRows: boolean;
  scaleColumns: boolean;
}

export const NO_FREEDOMS: Freedoms = {
  unused: false,
  prescribed: false,
  renumber: false,
  scaleRows: false,
  scaleColumns: false,
};

export const ALL_FREEDOMS: Freedoms = {
  unused: true,
  prescribed: true,
  renumber: true,
  scaleRows: true,
  scaleColumns: true,
};

/** The lines after a further step, in the current scope. Orders come before scales in the list of steps. */
function followed(lines: Lines, order?: Int32Array, scales?: Float64Array): Lines {
  const before = lines.order;
  const next = { ...lines };
  if (order) next.order = int32From(before ? order.map((line) => before[line]) : order);
  if (scales && lines.scales) scaleRows('real', scales, lines.scales, lines.scales);
  else if (scales) next.scales = float64From(scales);
  return next;
}

/** Allocates in the current scope. A matrix that needs nothing is not copied. */
export function prepare(given: SparseMatrix, free: Freedoms, known: PriorKnowledge = {}): PreparedSystem {
  const steps: [allowed: boolean, (A: SparseMatrix) => Step | undefined][] = [
    [free.renumber, matchRows],
    [free.renumber, (A) => renumberForLocality(A, known)],
    [free.prescribed || free.unused, (A) => eliminate(A, free)],
    [free.scaleRows, symmetrise],
    [free.scaleRows, scaleRowsAlike],
    [free.scaleColumns, scaleFields],
  ];
  const done: Transformation = {
    rows: {},
    cols: {},
    prescribed: new Int32Array(),
    unused: new Int32Array(),
    steps: [],
  };
  let matrix = given;
  let scopes: Scope[] = [];
  for (const [allowed, take] of given.rows === given.cols ? steps : []) {
    if (!allowed) continue;
    checkpoint();
    const scope = new Scope(currentScope());
    const step = scope.run(() => take(matrix));
    if (!step) {
      scope.release();
      continue;
    }
    done.steps.push(step.summary);
    done.rows = followed(done.rows, step.rowOrder, step.rowScales);
    done.cols = followed(done.cols, step.colOrder, step.colScales);
    if (step.fixed)
      [done.prescribed, done.unused] = [step.fixed.prescribed.slice(), step.fixed.unused.slice()];
    // A scaled matrix shares its pattern with the one before.
    if (step.matrix.indices !== matrix.csr.indices) {
      for (const earlier of scopes) earlier.release();
      scopes = [];
    }
    scopes.push(scope);
    matrix = scope.run(() => new SparseMatrix(step.matrix, given.name, done.cols.order));
  }
  return new PreparedSystem(given, matrix, done);
}
