// Choose: the plan for this job's right-hand sides, on the set-up that is there.
import type { DenseArray } from '../../data/arrays.js';
import { digest, pack } from '../../formats/pack.js';
import type { PreparedSystem } from '../../numerics/prepare/prepared-system.js';
import { Builder } from '../../plan/build.js';
import type { Plan, SetupStore } from '../../plan/context.js';
import type { SolveRequest } from '../../schema/solve.js';
import type { Entry } from '../setup-cache.js';
import type { Prepared } from './prepare.js';
import type { Setup } from './set-up.js';

/** One solve on its way from the set-up to the verdict. */
export interface Stage {
  request: SolveRequest;
  prepared: Entry<Prepared>;
  /** The prepared system, or its adjoint if that is what is solved. */
  system: PreparedSystem;
  setup: Entry<Setup>;
  B: DenseArray;
  X: DenseArray;
  warnings: Set<string>;
}

export function builderFor(
  { prepared, system, setup, B }: Stage,
  warnings: Set<string>,
  store?: SetupStore,
  surroundings = setup.value.surroundings,
): Builder {
  const {
    hints,
    system: { matrix: adjointOf },
  } = prepared.value;
  return new Builder(
    { matrix: system.matrix, adjointOf, hints, field: B.field, columns: B.cols, warnings, store },
    surroundings,
  );
}

export function choose(stage: Stage): Plan {
  const { request, setup, B } = stage;
  const build = (warnings: Set<string>): Plan =>
    builderFor(stage, warnings, setup.value).plan(request.method, request.preconditioner);
  // A set-up that serves many matrices must not keep a plan for one of them.
  if (!setup.owner) return build(stage.warnings);
  return setup.value.plan(
    digest(pack([B.field, B.cols, request.operation === 'none'])),
    stage.warnings,
    build,
  );
}
