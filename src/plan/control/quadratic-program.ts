// The problem type quadratic-program.
import { type CsrMatrix, realArray } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { type Bounds, clipAll } from '../../numerics/control/problems/linear-quadratic.js';
import {
  type ProgramUnits,
  programUnits,
  scaledProgram,
  timesUnits,
} from '../../numerics/control/problems/program-scaling.js';
import {
  assessProgram,
  isSemidefinite,
  type QuadraticProgram,
  stationarity,
} from '../../numerics/control/problems/quadratic-program.js';
import type { Iterate } from '../../numerics/control/shared/monitor.js';
import { csrFromRowLengths } from '../../numerics/sparse/csr.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { float64, float64From, int32 } from '../../runtime/arena.js';
import type { WarmStartSpec } from '../../schema/control.js';
import { orderedBounds } from './bounds.js';
import type { ControlContext, ControlProblemOf, Posed, ProblemType } from './family.js';
import { conflict, NodalReader, realMatrix, requireSymmetric } from './nodal.js';

type Spec = ControlProblemOf<'quadratic-program'>;

const zeros = (rows: number, cols: number): CsrMatrix =>
  csrFromRowLengths(rows, cols, 'real', int32(rows + 1));

function requireConvex(Q: SparseMatrix): void {
  requireSymmetric(Q, 'problem.quadratic');
  if (isSemidefinite(Q)) return;
  throw new InputError(
    'not-convex',
    'problem.quadratic has a negative eigenvalue, so the program is not convex. Send a positive semidefinite matrix.',
  );
}

function boundsOf({ bounds = {} }: Spec, read: NodalReader): Bounds {
  const lower = float64From(read.side(bounds.lower, 'problem.bounds.lower', -Infinity));
  const upper = float64From(read.side(bounds.upper, 'problem.bounds.upper', Infinity));
  return orderedBounds({ lower, upper }, 'problem.bounds.lower');
}

function firstIterate(
  { bounds }: QuadraticProgram,
  { variables, equalities }: ProgramUnits,
  given: WarmStartSpec,
  read: NodalReader,
): Iterate {
  if (given.control) throw conflict('start.control has no meaning for a quadratic program. Send x as state.');
  const part = (name: 'state' | 'adjoint', units: Float64Array, item: string): Float64Array =>
    given[name]
      ? timesUnits(read.of(units.length, item).vector(given[name], `start.${name}`), units, -1)
      : float64(units.length);
  const state = part('state', variables, 'variable');
  clipAll(state, bounds);
  return { state, control: float64(0), adjoint: part('adjoint', equalities, 'equality') };
}

function pose(spec: Spec, { sources }: ControlContext): Posed<QuadraticProgram> {
  const { quadratic, equalities } = spec;
  const Q = new SparseMatrix(realMatrix(quadratic, 'problem.quadratic', sources), 'quadratic');
  requireConvex(Q);
  const A = equalities
    ? realMatrix(equalities.matrix, 'problem.equalities.matrix', sources, undefined, Q.rows)
    : zeros(0, Q.rows);
  const read = new NodalReader(Q.rows, sources, undefined, 'variable');
  const program: QuadraticProgram = {
    Q,
    c: float64From(read.values(spec.linear ?? 0, 'problem.linear')),
    A: new SparseMatrix(A, 'equalities'),
    b: float64From(read.of(A.rows, 'equality').values(equalities?.rhs ?? 0, 'problem.equalities.rhs')),
    bounds: boundsOf(spec, read),
  };
  const units = programUnits(program);
  const model = scaledProgram(program, units);
  return {
    model,
    features: [],
    start: (given) => firstIterate(model, units, given, read),
    assess: (point) => assessProgram(model, point),
    present: (point) => ({
      arrays: {
        state: realArray(timesUnits(point.state, units.variables)),
        ...(equalities && { adjoint: realArray(timesUnits(point.adjoint, units.equalities)) }),
        ...(spec.bounds && {
          boundMultipliers: realArray(
            timesUnits(stationarity(model, point).multipliers, units.variables, -1),
          ),
        }),
      },
    }),
  };
}

export const quadraticProgram: ProblemType<QuadraticProgram, Iterate, Spec> = {
  type: 'quadratic-program',
  pose,
};
