// Solves under one name share their work. A step keeps the last set-up while the extra steps that this costs add up to
// less than a new one, and starts from the best combination of the last solutions.
import { InputError } from '../../data/errors.js';
import { RecentSolutions } from '../../numerics/krylov/projection.js';
import type { SolveTask } from '../../numerics/monitor/solver.js';
import { inField } from '../../numerics/operators/algebra.js';
import type { KnownOrder } from '../../numerics/prepare/renumber.js';
import { haveSamePattern, sampledDistance } from '../../numerics/sparse/distance.js';
import type { Plan, Report } from '../../plan/context.js';
import { leavingRule, pricedAt } from '../../plan/cost/leaving.js';
import { productWork } from '../../plan/cost/prices.js';
import { currentScope, Scope, scoped } from '../../runtime/arena.js';
import { workDone } from '../../runtime/work.js';
import type { Reuse, SolveRequest } from '../../schema/solve.js';
import type { JobEnvironment } from '../computation.js';
import type { Entry } from '../setup-cache.js';
import { builderFor, choose, type Stage } from './choose.js';
import type { HeldMatrix } from './load.js';
import type { Prepared } from './prepare.js';
import type { Setup } from './set-up.js';
import type { Verified } from './verify.js';

/** Rows that have moved further than this, beside their size, are those of another problem. */
const FARTHEST = { kept: 0.15, refreshed: 0.25 };
/** After a kept set-up has failed, it is tried again only this much nearer. */
const CAUTION = 0.6;
/** Refreshed transfers that take this many times the work for a digit that new ones did are made anew. */
const WORN = 1.4;
/** A guess that leaves this share of the right-hand side was not worth its products. */
const FUTILE = 0.9;

/** The last step that built its own set-up. */
interface Base {
  held: Entry<HeldMatrix>;
  prepared: Entry<Prepared>;
  setup: Entry<Setup>;
  /** What a digit took with a fresh set-up, and with this one when it was new. */
  freshDigitWork: number;
  digitWork: number;
  /** The later steps that kept it, and the work that they took beyond that: in all, and in the last of them. */
  steps: number;
  excess: number;
  lastExcess: number;
}

/** What a sequence remembers between its jobs. */
class Memory {
  base?: Base;
  /** How far a matrix may be from the base's for its set-up to be tried. */
  reach = FARTHEST.kept;
  lastGuessWasFutile = false;
  private readonly home = currentScope();
  private readonly recent = new Map<boolean, { solutions: RecentSolutions; scope: Scope }>();

  /** Those of the adjoint system are kept apart. A change of size or field forgets them. */
  solutionsFor({ request, X }: Stage): RecentSolutions {
    const [key, length] = [request.operation === 'none', X.data.length / X.cols];
    const known = this.recent.get(key);
    if (known?.solutions.field === X.field && known.solutions.length === length) return known.solutions;
    known?.scope.release();
    this.recent.delete(key);
    const scope = new Scope(this.home);
    const solutions = scope.run(() => new RecentSolutions(X.field, length));
    this.recent.set(key, { solutions, scope });
    return solutions;
  }
}

const digitsOf = ({ outcomes }: Report): number =>
  outcomes.reduce(
    (sum, { history, measure }) =>
      sum + Math.log10(Math.max(1, history[0] / Math.max(measure, Number.EPSILON)) || 1),
    0,
  );

const succeeded = ({ outcomes }: Report): boolean =>
  outcomes.every(({ status }) => ['converged', 'cancelled', 'time-limit', 'max-iterations'].includes(status));

/** One job's step in its sequence. */
export class Sequence {
  private readonly reuse: Reuse = { setup: 'rebuilt', guess: false };
  private readonly base?: Base;
  private readonly hasSamePattern: boolean;
  /** Whether the base's set-up served. */
  private wasLent = false;
  private seconds = 0;
  private spent?: { work: number; digits: number };

  static join(
    { sequence, cache }: SolveRequest,
    held: Entry<HeldMatrix>,
    environment: JobEnvironment,
  ): Sequence | undefined {
    if (sequence === undefined) return undefined;
    const memory = environment.cache.hold(cache ? `sequence ${sequence}` : undefined, () => new Memory());
    return new Sequence(memory.value, held, environment);
  }

  private constructor(
    private readonly memory: Memory,
    private readonly held: Entry<HeldMatrix>,
    private readonly environment: JobEnvironment,
  ) {
    const { base } = memory;
    const [now, before] = [held.value.matrix, base?.held.value.matrix];
    const isAlike = before?.rows === now.rows && before.cols === now.cols && before.field === now.field;
    const isThere = (entry: Entry<unknown>): boolean => environment.cache.holdAgain(entry);
    this.base = base && isAlike && isThere(base.prepared) && isThere(base.setup) ? base : undefined;
    this.hasSamePattern = this.base !== undefined && haveSamePattern(now.csr, before!.csr);
  }

  knownOrder(): KnownOrder | undefined {
    const transformation = this.hasSamePattern ? this.base!.prepared.value.system.transformation : undefined;
    const step = transformation?.steps.find((summary) => summary.type === 'renumber');
    return step && { order: transformation!.cols.order!, nodeSize: step.nodeSize };
  }

  choose(stage: Stage): Plan {
    const distance = this.distanceTo(stage);
    let kept = this.keptPlan(stage, distance);
    let own: Plan | undefined;
    const solve = (task: SolveTask): Report => {
      const tried = kept && this.measured(() => kept!.solve({ ...task, giveUp: this.leavingRuleFor(task) }));
      if (tried && succeeded(tried)) return this.asKept(tried);
      if (tried) [kept, this.memory.reach, this.spent] = [undefined, CAUTION * distance, undefined];
      own ??= this.ownPlan(stage, distance);
      const setup = stage.setup.value;
      const built = setup.work;
      const report = this.measured(
        () => own!.solve(task),
        () => Math.max(0, setup.work - built),
      );
      if (!setup.hasBuilt) this.reuse.setup = 'kept';
      else if (!setup.previous?.isRefreshable || (report.attempts?.length ?? 1) > 1)
        this.reuse.setup = 'rebuilt';
      else this.reuse.setup = 'refreshed';
      return report;
    };
    const isUnrelated =
      this.memory.lastGuessWasFutile && distance > FARTHEST.refreshed && distance < Infinity;
    let isFirst = true;
    return {
      solve: (task) => {
        if (isFirst && !stage.request.x0 && !isUnrelated) this.reuse.guess = this.guess(stage, task);
        isFirst = false;
        return solve(task);
      },
    };
  }

  /** Remembers the step, and lets go of whichever matrix is no longer needed. */
  finish(stage: Stage, { outcomes }: Verified): Reuse {
    const { memory, held, base, reuse } = this;
    const { cache } = this.environment;
    const { work = 0, digits = 0 } = this.spent ?? {};
    stage.setup.value.previous = undefined;
    if (reuse.guess) memory.lastGuessWasFutile = outcomes.every(({ history }) => history[0] > FUTILE);
    if (base && this.wasLent && reuse.setup === 'kept') {
      base.lastExcess = Math.max(0, work - base.digitWork * digits);
      base.excess += base.lastExcess;
      base.steps++;
      if (!held.reused) cache.discard(held);
    } else if (stage.setup.scope !== base?.setup.scope) {
      const digitWork = work / Math.max(1, digits);
      const freshDigitWork = reuse.setup === 'refreshed' ? base!.freshDigitWork : digitWork;
      memory.base = {
        held,
        prepared: stage.prepared,
        setup: stage.setup,
        freshDigitWork,
        digitWork,
        steps: 0,
        excess: 0,
        lastExcess: 0,
      };
      memory.reach = Math.min(FARTHEST.kept, 1.1 * memory.reach);
      if (base && base.held.key !== held.key && !base.held.reused) cache.discard(base.held);
    }
    const solutions = memory.solutionsFor(stage);
    scoped(() => {
      const x =
        stage.system.matrix === stage.system.given
          ? stage.X.data
          : stage.system.forwardUnknowns(stage.X.data);
      outcomes.forEach(({ status }, column) => status === 'converged' && solutions.add(x, column));
    });
    return reuse;
  }

  /** Infinite if the base is of no use to this request. */
  private distanceTo({ prepared, setup }: Stage): number {
    const { base } = this;
    if (!base || (setup.reused && !setup.value.hasBuilt && setup.value.work > 0) || !setup.owner)
      return Infinity;
    // The coordinates may move, so only the method and the preconditioner count.
    const isSameRequest =
      setup.key.slice(prepared.key.length) === base.setup.key.slice(base.prepared.key.length);
    return isSameRequest
      ? sampledDistance(prepared.value.system.matrix.csr, base.prepared.value.system.matrix.csr)
      : Infinity;
  }

  private keptPlan(stage: Stage, distance: number): Plan | undefined {
    const { base } = this;
    if (!base || distance > this.memory.reach) return undefined;
    const setup = base.setup.value;
    // The mean cost of a step is least if the set-up is renewed once the last step costs more than that mean.
    if (setup.work === 0 || base.lastExcess * (base.steps + 1) > setup.work + base.excess) return undefined;
    setup.surroundings.sources = this.environment.sources;
    const { method, preconditioner } = setup.choice ?? stage.request;
    try {
      return builderFor(stage, stage.warnings, setup.lent()).plan(method, preconditioner);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private ownPlan(stage: Stage, distance: number): Plan {
    const { base } = this;
    if (base && distance <= FARTHEST.refreshed && this.hasSamePattern) {
      stage.setup.value.choice = base.setup.value.choice;
      if (base.digitWork <= WORN * base.freshDigitWork) stage.setup.value.previous = base.setup.value;
    }
    return choose(stage);
  }

  private leavingRuleFor({ tolerance, columns }: SolveTask): SolveTask['giveUp'] {
    const { setup, digitWork } = this.base!;
    const anew = setup.value.work / columns - digitWork * Math.log10(tolerance);
    return leavingRule(tolerance, productWork(this.held.value.matrix), pricedAt('a new set-up', anew));
  }

  private asKept(report: Report): Report {
    const { choice } = this.base!.setup.value;
    [this.reuse.setup, this.wasLent] = ['kept', true];
    const { method, preconditioner, outcomes } = report;
    const iterations = Math.max(...outcomes.map((outcome) => outcome.iterations));
    const attempt = {
      method,
      preconditioner,
      outcome: outcomes[0].status,
      iterations,
      seconds: this.seconds,
    };
    return {
      ...report,
      attempts: choice && [
        { ...attempt, reason: 'The set-up of an earlier matrix in the sequence still serves.' },
      ],
    };
  }

  /** Counts the first solve of the job, less any set-up within it. */
  private measured(solve: () => Report, setupWork = (): number => 0): Report {
    const [before, started] = [workDone(), performance.now()];
    const report = solve();
    this.seconds = (performance.now() - started) / 1000;
    this.spent ??= { work: workDone() - before - setupWork(), digits: digitsOf(report) };
    return report;
  }

  private guess(stage: Stage, { b, x, columns }: SolveTask): boolean {
    const { matrix } = stage.system;
    if (matrix.rows !== matrix.cols) return false;
    return this.memory.solutionsFor(stage).project(inField(matrix, stage.B.field), b, x, columns);
  }
}
