// POST /v1/solve, from the validated request to its result.
import { InputError, Interrupted, LimitError } from '../../data/errors.js';
import { widthOf } from '../../data/scalar.js';
import { clear, copy } from '../../numerics/kernels/vector.js';
import { type Freedoms, NO_FREEDOMS, prepare as unprepared } from '../../numerics/prepare/prepare.js';
import type { PreparedSystem } from '../../numerics/prepare/prepared-system.js';
import { float64From } from '../../runtime/arena.js';
import { asSetup, uninterrupted } from '../../runtime/supervision.js';
import type { SolveRequest } from '../../schema/solve.js';
import type { Computed, JobEnvironment } from '../computation.js';
import { choose, type Stage } from './choose.js';
import { freedomsOf } from './freedoms.js';
import { iterate } from './iterate.js';
import { load, type LoadedSystem } from './load.js';
import { prepare } from './prepare.js';
import { report, type SolveSummary } from './report.js';
import { restore } from './restore.js';
import { Sequence } from './sequence.js';
import { setUp } from './set-up.js';
import { type Verified, verify, verifyGuess } from './verify.js';

type Solved = Pick<Stage, 'system' | 'warnings'> &
  Pick<SolveSummary, 'cached' | 'reuse'> & { verified: Verified; products: number };

const operated = (system: PreparedSystem, { operation }: SolveRequest): PreparedSystem =>
  operation === 'none' ? system : asSetup(system.adjoint);

function solveWith(
  freedoms: Freedoms,
  request: SolveRequest,
  { held, B, X }: LoadedSystem,
  environment: JobEnvironment,
): Solved {
  const step = Sequence.join(request, held, environment);
  const prepared = prepare(request, held, freedoms, environment, step?.knownOrder());
  const system = operated(prepared.value.system, request);
  const setup = setUp(request, prepared, environment);
  const stage: Stage = { request, prepared, system, setup, B, X, warnings: new Set() };
  const productsBefore = system.matrix.realColumnProducts;
  const plan = step ? step.choose(stage) : choose(stage);
  const iterated = iterate(stage, plan);
  restore(stage, iterated.unknowns);
  const verified = verify(stage, plan, iterated.report);
  const products = Math.ceil((system.matrix.realColumnProducts - productsBefore) / widthOf(B.field));
  const reuse = step?.finish(stage, verified);
  return {
    ...stage,
    verified,
    products,
    reuse,
    cached: reuse ? reuse.setup === 'kept' : !setup.value.hasBuilt,
  };
}

/**
 * Goes back to the system as it was sent where the prepared one would mislead: a refusal must name the user's rows, and
 * least squares must weigh them as the user did.
 */
function solvePrepared(request: SolveRequest, loaded: LoadedSystem, environment: JobEnvironment): Solved {
  const { held, X } = loaded;
  const freedoms = asSetup(() => freedomsOf(request, held.value.matrix, held.value.hints));
  const guess = request.x0 && float64From(X.data);
  const again = (fewer: Freedoms): Solved => {
    if (guess) copy(guess, X.data);
    else clear(X.data);
    return solveWith(fewer, request, loaded, environment);
  };
  let solved: Solved;
  try {
    solved = solveWith(freedoms, request, loaded, environment);
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof LimitError) throw error;
    if (prepare(request, held, freedoms, environment).value.system.transformation.steps.length === 0)
      throw error;
    return again(NO_FREEDOMS);
  }
  const isLeastSquares = solved.verified.report.outcomes.some(({ status }) => status === 'least-squares');
  return isLeastSquares && solved.system.reweighs
    ? again({ ...NO_FREEDOMS, unused: freedoms.unused })
    : solved;
}

export function solve(request: SolveRequest, environment: JobEnvironment): Computed<SolveSummary> {
  const started = performance.now();
  const loaded = load(request, environment);
  let solved: Solved;
  try {
    solved = solvePrepared(request, loaded, environment);
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    const system = uninterrupted(() => operated(unprepared(loaded.held.value.matrix, NO_FREEDOMS), request));
    const verified = verifyGuess({ ...loaded, request, system }, error.reason);
    solved = { system, verified, warnings: new Set(), products: 0, cached: false };
  }
  const { products, cached, reuse } = solved;
  const { summary, arrays } = report({ ...loaded, ...solved, request }, solved.verified);
  const { setupSeconds, innerIterations } = environment.tally;
  const timings = { setupSeconds, solveSeconds: (performance.now() - started) / 1000 - setupSeconds };
  return {
    summary: { ...summary, innerIterations: innerIterations || undefined, products, cached, reuse, timings },
    arrays,
  };
}
