// A problem that a user of the library gives as callbacks. Nothing that they return is trusted.
import type { CsrMatrix } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import type { Bounds } from '../../numerics/control/problems/linear-quadratic.js';
import type { Program } from '../../numerics/control/problems/nonlinear/program.js';
import { factorise } from '../../numerics/direct/factorise.js';
import { identityMatrix } from '../../numerics/sparse/algebra.js';
import { adjointOf, csrFromRowLengths, csrInArena, csrProduct } from '../../numerics/sparse/csr.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { int32, scoped } from '../../runtime/arena.js';
import type { MinimizeRequest } from '../../schema/control/minimize.js';
import { Matrix, type MatrixSpec } from '../../schema/matrix.js';
import { validate } from '../../schema/validate.js';
import type { Sources } from '../loader.js';
import { requireHermitian } from '../soundness.js';
import { orderedBounds } from './bounds.js';
import type { Callbacks } from './callback-types.js';
import { conflict, realMatrix } from './nodal.js';

export function sized(values: ArrayLike<number>, name: string, length: number): ArrayLike<number> {
  if (values?.length === length) return values;
  throw new InputError('size-mismatch', `${name} has ${values?.length ?? 'no'} values. Give it ${length}.`);
}

export function requireCallbacks(problem: Callbacks): void {
  const paired = (problem.constraints ?? problem.jacobian) ? (['constraints', 'jacobian'] as const) : [];
  for (const name of ['objective', 'gradient', 'hessian', ...paired] as const)
    if (typeof problem[name] !== 'function')
      throw new InputError('invalid-request', `${name} is missing. Give a function.`);
}

export function boundsOf(problem: Callbacks, size: number): Bounds {
  const side = (name: keyof Bounds, absent: number): Float64Array => {
    const given = problem[name] ?? absent;
    return typeof given === 'number'
      ? new Float64Array(size).fill(given)
      : Float64Array.from(sized(given, name, size));
  };
  return orderedBounds({ lower: side('lower', -Infinity), upper: side('upper', Infinity) }, 'lower');
}

function innerProduct(
  spec: MatrixSpec | undefined,
  name: string,
  size: number,
  sources: Sources,
): SparseMatrix {
  const M = new SparseMatrix(spec ? realMatrix(spec, name, sources, size, size) : identityMatrix(size));
  const isDefinite = (): boolean => {
    const { factors } = factorise(M);
    return factors.positiveDefinite === true && factors.rankDeficiency === 0;
  };
  if (!spec || scoped(isDefinite)) return M;
  throw new InputError(
    'not-positive-definite',
    `${name} is not symmetric positive definite. Correct it, or leave it out.`,
  );
}

function requireUncoupled({ csr: { indptr } }: SparseMatrix, { lower, upper }: Bounds): void {
  const row = lower.findIndex(
    (low, i) => (low > -Infinity || upper[i] < Infinity) && indptr[i + 1] - indptr[i] > 1,
  );
  if (row < 0) return;
  throw conflict(
    `Row ${row} of innerProduct (counting from 0) belongs to an unknown with a bound. Give it only its diagonal entry.`,
  );
}

/** With `count` constraints. */
export function callbackProgram(
  problem: Callbacks,
  request: MinimizeRequest,
  { bounds, count }: { bounds: Bounds; count: number },
  sources: Sources,
): Program {
  const size = request.start.length;
  const read = (name: string, value: unknown, rows: number): CsrMatrix =>
    csrInArena(
      realMatrix(
        locating(name, () => validate(Matrix, value)),
        name,
        sources,
        rows,
        size,
      ),
    );
  const jacobianAt = (x: Float64Array): CsrMatrix =>
    count > 0
      ? read('jacobian', problem.jacobian!(x.slice()), count)
      : csrFromRowLengths(0, size, 'real', int32(1));
  const MX = innerProduct(request.innerProduct, 'innerProduct', size, sources);
  requireUncoupled(MX, bounds);
  return {
    MX,
    MY: innerProduct(request.multiplierInnerProduct, 'multiplierInnerProduct', count, sources),
    bounds,
    constraint: (x, c) => c.set(sized(problem.constraints?.(x.slice()) ?? [], 'constraints', count)),
    gradient(x, y, g) {
      g.set(sized(problem.gradient(x.slice()), 'gradient', size));
      if (g.every(Number.isFinite)) scoped(() => csrProduct(adjointOf(jacobianAt(x)), y, g, 1, 1, g));
    },
    derivatives(x, y) {
      const H = new SparseMatrix(read('hessian', problem.hessian(x.slice(), y.slice()), size));
      locating('hessian', () => requireHermitian(H, 'minimize', 'Return both its triangles'));
      return { G: jacobianAt(x), H: H.csr };
    },
  };
}
