// What the preparation may change without spoiling what a request says about its unknowns and its matrix.
import { type Freedoms, NO_FREEDOMS } from '../../numerics/prepare/prepare.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import type { Hints } from '../../plan/context.js';
import type { SolveRequest } from '../../schema/solve.js';

/** The preconditioners that need nothing but the entries of the matrix. */
const FROM_ENTRIES = new Set([
  'auto',
  'none',
  'jacobi',
  'ic',
  'ilu',
  'ssor',
  'amg',
  'direct',
  'chebyshev',
  'krylov',
  'scaling',
  'sum',
  'saddle-point',
]);
/** Options that name positions, and so fix the order. */
const POSITIONS = new Set(['sizes', 'indices', 'nested blockSize']);
/** Options in the units of the unknowns, which fix their scales too. */
const IN_UNKNOWNS = new Set(['nearNullspace', 'prolongators', 'nullSpace']);
/** Options in the units of the equations or of the spectrum, which fix every scale. */
const IN_EQUATIONS = new Set(['matrix', 'shadow', 'bounds', 'spectrum', 'beta', 'scaling']);

/** The options that are given at any depth of a specification, and the types of its preconditioners. */
function collect(
  spec: unknown,
  isMethod: boolean,
  found: { options: Set<string>; types: Set<string> },
  depth = 0,
): void {
  if (typeof spec !== 'object' || spec === null || ArrayBuffer.isView(spec)) return;
  for (const [name, value] of Object.entries(spec)) {
    if (value === undefined || (name === 'nullSpace' && value === 'detect')) continue;
    if (name === 'type' && !isMethod) found.types.add(value);
    found.options.add(name === 'blockSize' && depth > 0 && value > 1 ? 'nested blockSize' : name);
    if (!IN_UNKNOWNS.has(name) && !IN_EQUATIONS.has(name))
      collect(value, name === 'method', found, depth + 1);
  }
}

export function freedomsOf(
  { method, preconditioner, stoppingRule }: SolveRequest,
  matrix: SparseMatrix,
  hints: Hints,
): Freedoms {
  // A paper's rule keeps its counts, and least squares its weights.
  if (stoppingRule || method.type === 'lsmr' || matrix.rows !== matrix.cols) return NO_FREEDOMS;
  const found = { options: new Set<string>(), types: new Set<string>() };
  collect(method, true, found);
  if (method.type !== 'direct') collect(preconditioner, false, found);
  const keepsOrder = [method, preconditioner].some(
    (spec) => 'ordering' in spec && spec.ordering === 'natural',
  );
  const has = (names: Set<string>): boolean => [...found.options].some((name) => names.has(name));
  const scaleRows = [...found.types].every((type) => FROM_ENTRIES.has(type)) && !has(IN_EQUATIONS);
  const scaleColumns = scaleRows && !has(IN_UNKNOWNS);
  return {
    unused: method.type === 'auto' && preconditioner.type === 'auto',
    prescribed: !found.options.has('shadow') && !found.options.has('nullSpace'),
    renumber:
      scaleColumns && !has(POSITIONS) && !keepsOrder && !hints.grid && !((hints.blockSizes?.length ?? 1) > 1),
    scaleRows,
    scaleColumns,
  };
}
