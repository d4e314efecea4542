// Set up: the preconditioners or factors of a prepared system, which are cached with it.
import { InputError } from '../../data/errors.js';
import { digest, pack } from '../../formats/pack.js';
import type { BuildInStore, BuiltPreconditioner, Needs, Plan, SetupStore } from '../../plan/context.js';
import type { Sources } from '../../plan/loader.js';
import { currentScope, Scope } from '../../runtime/arena.js';
import { workDone } from '../../runtime/work.js';
import type { PreconditionerSpec } from '../../schema/preconditioner.js';
import type { SolveRequest } from '../../schema/solve.js';
import type { JobEnvironment } from '../computation.js';
import type { Entry } from '../setup-cache.js';
import type { Prepared } from './prepare.js';

interface Stored {
  built: BuiltPreconditioner;
  warnings: Set<string>;
}

/** A cached part may build further parts in a later job, and then reads that job's sources. */
export interface Surroundings {
  sources: Sources;
}

const keyOf = (spec: PreconditionerSpec, needs: Needs): string => digest(pack([spec, needs]));

function handOver({ built, warnings }: Stored, into: Set<string>): BuiltPreconditioner {
  for (const warning of warnings) into.add(warning);
  return built;
}

export class Setup implements SetupStore {
  choice: SetupStore['choice'];
  /** What building its preconditioners took. */
  work = 0;
  /** Whether the running job has had to build one. */
  hasBuilt = false;
  /** That of an earlier matrix, whose transfer operators are to be kept. */
  previous?: Setup;
  readonly surroundings: Surroundings;
  private readonly home = currentScope();
  private scope = new Scope(this.home);
  private readonly stored = new Map<string, Stored>();
  private lastPlan?: { key: string; plan: Plan; scope: Scope; warnings: Set<string> };

  constructor(sources: Sources) {
    this.surroundings = { sources };
  }

  obtain(
    spec: PreconditionerSpec,
    needs: Needs,
    into: Set<string>,
    build: BuildInStore,
  ): BuiltPreconditioner {
    const key = keyOf(spec, needs);
    if (!this.stored.has(key)) {
      const [warnings, before] = [new Set<string>(), workDone()];
      this.hasBuilt = true;
      const built = this.scope.run(() =>
        build({ warnings, previous: this.previous?.stored.get(key)?.built }),
      );
      this.work += workDone() - before;
      this.stored.set(key, { built, warnings });
    }
    return handOver(this.stored.get(key)!, into);
  }

  clear(): void {
    this.stored.clear();
    this.scope.release();
    [this.scope, this.work] = [new Scope(this.home), 0];
  }

  /** Keeps the last plan too, since binding a method may estimate a spectrum or find a null space. */
  plan(key: string, into: Set<string>, build: (warnings: Set<string>) => Plan): Plan {
    if (this.lastPlan?.key !== key) {
      this.lastPlan?.scope.release();
      this.lastPlan = undefined;
      const [scope, warnings] = [new Scope(this.home), new Set<string>()];
      this.lastPlan = { key, scope, warnings, plan: scope.run(() => build(warnings)) };
    }
    const { plan, warnings } = this.lastPlan;
    return {
      solve(task) {
        const report = plan.solve(task);
        for (const warning of warnings) into.add(warning);
        return report;
      },
    };
  }

  /** Lends what it holds to another matrix, and builds nothing. */
  lent(): SetupStore {
    return {
      obtain: (spec, needs, into) => {
        // auto builds a named preconditioner before it has chosen the method, so for other needs than that method's.
        const [only] = this.choice && this.stored.size === 1 ? this.stored.values() : [];
        const found = this.stored.get(keyOf(spec, needs)) ?? only;
        if (!found || found.built.factors?.rankDeficiency)
          throw new InputError('not-kept', 'It cannot serve another matrix.');
        const built = handOver(found, into);
        return {
          ...built,
          details: built.details && { ...built.details, singular: undefined },
          isStale: true,
        };
      },
      clear() {},
    };
  }

  /** Whether its preconditioners have parts that serve any matrix of the same pattern. */
  get isRefreshable(): boolean {
    return [...this.stored.values()].some(({ built }) => built.transfers ?? built.factors);
  }
}

export function setUp(
  request: SolveRequest,
  prepared: Entry<Prepared>,
  { cache, sources }: JobEnvironment,
): Entry<Setup> {
  const { system, hints } = prepared.value;
  const { rows, field } = system.matrix;
  // A preconditioner that is built from a matrix of its own belongs to no system, and serves any of its size.
  const owner = request.preconditioner.matrix && request.method.type !== 'direct' ? undefined : prepared;
  const key = digest(
    pack([
      request.method,
      request.preconditioner,
      rows,
      field,
      hints.blockSizes,
      hints.grid,
      owner ? undefined : request.coordinates,
    ]),
  );
  const entry = cache.hold(request.cache ? key : undefined, () => new Setup(sources), owner);
  Object.assign(entry.value, { hasBuilt: !entry.reused, previous: undefined });
  entry.value.surroundings.sources = sources;
  return entry;
}
