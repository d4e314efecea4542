// The method `auto`: tries one plan after another, each from the user's guess, until one gives an answer.
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../data/errors.js';
import { clear, copy } from '../../numerics/kernels/vector.js';
import { diagnoses } from '../../numerics/monitor/diagnoses.js';
import type { Outcome, SolveTask } from '../../numerics/monitor/solver.js';
import { isZero } from '../../numerics/operators/columns.js';
import { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { currentScope, Scope, withScratch } from '../../runtime/arena.js';
import { asSetup, labelled } from '../../runtime/supervision.js';
import { Method } from '../../schema/method.js';
import { Preconditioner } from '../../schema/preconditioner.js';
import type { Attempt } from '../../schema/solve.js';
import { type BuildContext, type MethodBuilders, NO_NEEDS, type Plan, type Report } from '../context.js';
import { type Candidate, candidates, candidatesWith, type Lessons } from './candidates.js';
import { impatience, isAtRoundingFloor } from './patience.js';
import { solveUsedPart, usedPart } from './unused.js';

interface Built {
  candidate: Candidate;
  plan: Plan;
  scope: Scope;
  warnings: Set<string>;
}

const settles = ({ status }: Outcome): boolean => status === 'converged' || status === 'least-squares';
const interrupts = ({ status }: Outcome): boolean => status === 'cancelled' || status === 'time-limit';
const worstMeasure = ({ outcomes }: Report): number => Math.max(...outcomes.map(({ measure }) => measure));
const mostIterations = ({ outcomes }: Report): number =>
  Math.max(...outcomes.map(({ iterations }) => iterations));

export function specsOf({ method, preconditioner }: Candidate): Pick<Attempt, 'method' | 'preconditioner'> {
  return {
    method: Method.parse(method),
    preconditioner: Preconditioner.parse('type' in preconditioner ? preconditioner : preconditioner.spec),
  };
}

const isSame = (a: Candidate, b: Candidate): boolean =>
  a.patience === b.patience && isDeepStrictEqual(specsOf(a), specsOf(b));

/** One solve's way through the candidates. */
class Search {
  readonly attempts: Attempt[] = [];
  readonly lessons: Lessons = { singular: false, factorised: false };
  private best?: { report: Report; x?: Float64Array };
  private furthest = Infinity;
  private firstRefusal?: InputError;
  private stepsLeft: number;
  private readonly guess?: Float64Array;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly task: SolveTask,
    private readonly scratch: Scope,
  ) {
    this.stepsLeft = task.maxIterations;
    if (!isZero(task.x)) copy(task.x, (this.guess = scratch.float64(task.x.length)));
  }

  /** Returns the report if the search ends with this candidate. */
  attempt(candidate: Candidate, build: () => Built): Report | undefined {
    const { task } = this;
    const { reason, patience } = candidate;
    const started = performance.now();
    const seconds = (): number => (performance.now() - started) / 1000;
    let report: Report;
    try {
      const { plan, warnings } = build();
      if (this.attempts.length > 0) this.restoreGuess();
      const giveUp = patience ? impatience(patience, task.tolerance) : undefined;
      const solved = labelled({ attempt: this.attempts.length + 1 }, () =>
        plan.solve({ ...task, maxIterations: this.stepsLeft, giveUp }),
      );
      report = { ...solved, warnings: [...warnings, ...(solved.warnings ?? [])] };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.firstRefusal ??= error;
      this.attempts.push({
        ...specsOf(candidate),
        reason,
        outcome: `refused: ${error.message}`,
        iterations: 0,
        seconds: seconds(),
      });
      return undefined;
    }
    const { outcomes, method, preconditioner } = report;
    const failure = outcomes.find((outcome) => !settles(outcome));
    const outcome = failure ? `${failure.status}: ${failure.diagnosis}` : outcomes[0].status;
    this.attempts.push({
      method,
      preconditioner,
      reason,
      outcome,
      iterations: mostIterations(report),
      seconds: seconds(),
    });
    if (!failure) return report;
    this.learn(candidate, report, failure);
    if (failure.status === 'stagnated' && isAtRoundingFloor(this.matrix, task, worstMeasure(report))) {
      return this.giveBest({ ...failure, diagnosis: diagnoses.roundingFloor(worstMeasure(report)) });
    }
    return outcomes.some(interrupts) || this.stepsLeft <= 0 ? this.giveBest(failure) : undefined;
  }

  /** The best of the failures. `ending` is why the search stopped short, if it did. */
  giveBest(ending?: Outcome): Report {
    if (!this.best) throw this.firstRefusal;
    const { report, x } = this.best;
    copy(x!, this.task.x);
    const ended = (outcome: Outcome): Outcome =>
      ending && !settles(outcome)
        ? { ...outcome, status: ending.status, diagnosis: ending.diagnosis }
        : outcome;
    return { ...report, outcomes: report.outcomes.map(ended) };
  }

  private restoreGuess(): void {
    if (this.guess) copy(this.guess, this.task.x);
    else clear(this.task.x);
  }

  private learn(candidate: Candidate, report: Report, failure: Outcome): void {
    const { lessons, task } = this;
    const measure = worstMeasure(report);
    this.stepsLeft -= mostIterations(report);
    if (report.method.type === 'direct') {
      lessons.factorised = true;
      lessons.singular = Number(report.details?.method?.rankDeficiency) > 0;
    } else if (candidate.patience && failure.status === 'stagnated' && measure < this.furthest) {
      [lessons.mostPromising, this.furthest] = [candidate, measure];
    }
    if (this.best && measure >= worstMeasure(this.best.report)) return;
    this.best = { report, x: this.best?.x ?? this.scratch.float64(task.x.length) };
    copy(task.x, this.best.x!);
  }
}

class AutomaticPlan implements Plan {
  private readonly home = currentScope();
  /** The last plan that was built. The next solve begins with it. */
  private kept?: Built;

  constructor(
    private readonly context: BuildContext,
    private readonly list: (lessons: Lessons) => Iterator<Candidate>,
  ) {}

  solve(task: SolveTask): Report {
    return withScratch((scratch) => {
      const search = new Search(this.context.matrix, task, scratch);
      const report = this.search(search) ?? search.giveBest();
      // A plan that was reached by way of failures, and found no solution, is no start for another right-hand side.
      if (search.attempts.length > 1 && report.outcomes.some(({ status }) => status !== 'converged'))
        this.drop();
      return { ...report, attempts: search.attempts };
    });
  }

  private search(search: Search): Report | undefined {
    const { kept } = this;
    let report = kept && search.attempt(kept.candidate, () => kept);
    for (const list = this.list(search.lessons); !report;) {
      this.drop();
      const { done, value: candidate } = asSetup(() => list.next());
      if (done) break;
      if (kept && isSame(candidate, kept.candidate)) continue;
      report = search.attempt(candidate, () => this.build(candidate));
    }
    return report;
  }

  private build(candidate: Candidate): Built {
    const scope = new Scope(this.home);
    const warnings = new Set<string>();
    const plan = scope.run(() =>
      this.context.with({ warnings }).plan(candidate.method, candidate.preconditioner),
    );
    return (this.kept = { candidate, plan, scope, warnings });
  }

  private drop(): void {
    this.kept?.scope.release();
    this.kept = undefined;
  }
}

function fullyAutomatic(properties: MatrixProperties, context: BuildContext): Plan {
  const whole = new AutomaticPlan(context, (lessons) => candidates(properties, context.columns, lessons));
  const part = usedPart(properties);
  if (!part) return whole;
  const reduced = fullyAutomatic(new MatrixProperties(part.matrix), context.with({ matrix: part.matrix }));
  // A stopping rule is built for vectors of the whole length.
  return {
    solve: (task) =>
      task.stoppingRule ? whole.solve(task) : solveUsedPart(part, reduced, context.field, task),
  };
}

export const autoBuilders: MethodBuilders<'auto'> = {
  auto(_spec, given, context) {
    const { matrix, columns } = context;
    if (given.type !== 'auto' && matrix.rows !== matrix.cols) return context.plan({ type: 'lsmr' }, given);
    const properties = new MatrixProperties(matrix);
    if (given.type === 'auto') return fullyAutomatic(properties, context);
    const symmetric = {
      matrix: properties.mayBeDefinite ? 'definite' : 'hermitian',
      preconditioner: 'definite',
    } as const;
    const preconditioner = context.preconditioner(given, matrix.hermitian ? symmetric : NO_NEEDS);
    return new AutomaticPlan(context, () => candidatesWith(properties, columns, preconditioner));
  },
};
