// The method `auto`: tries one plan after another, each from the best iterate so far, until one gives an answer.
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../data/errors.js';
import { clear, copy } from '../../numerics/kernels/vector.js';
import { diagnoses } from '../../numerics/monitor/diagnoses.js';
import { isAtRoundingFloor } from '../../numerics/monitor/rounding-floor.js';
import type { Outcome, SolveTask } from '../../numerics/monitor/solver.js';
import { isZero } from '../../numerics/operators/columns.js';
import { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { Scope, scoped, withScratch } from '../../runtime/arena.js';
import { asSetup, labelled } from '../../runtime/supervision.js';
import { Method } from '../../schema/method.js';
import { Preconditioner } from '../../schema/preconditioner.js';
import type { Attempt } from '../../schema/solve.js';
import {
  type BuildContext,
  type BuiltPreconditioner,
  type MethodBuilders,
  NO_NEEDS,
  type Plan,
  type Report,
} from '../context.js';
import { FactorPrice } from '../cost/factor-price.js';
import { leavingRule } from '../cost/leaving.js';
import { productWork } from '../cost/prices.js';
import { type Candidate, candidates, candidatesWith, type Findings } from './candidates.js';
import { cgFor } from './strategies.js';

const settles = ({ status }: Outcome): boolean => status === 'converged' || status === 'least-squares';
const interrupts = ({ status }: Outcome): boolean => status === 'cancelled' || status === 'time-limit';
const worstMeasure = ({ outcomes }: Report): number => Math.max(...outcomes.map(({ measure }) => measure));
const mostIterations = ({ outcomes }: Report): number =>
  Math.max(...outcomes.map(({ iterations }) => iterations));

export function specsOf({ method, preconditioner }: Candidate): Pick<Attempt, 'method' | 'preconditioner'> {
  return {
    method: Method.parse(method),
    preconditioner: Preconditioner.parse(preconditioner),
  };
}

/** These give the solution of least norm, which a start from another plan's iterate would spoil. */
const needsOwnStart = ({ method }: Candidate): boolean => ['direct', 'lsmr', 'minres'].includes(method.type);

/** One solve's way through the candidates. */
class Search {
  readonly attempts: Attempt[] = [];
  readonly findings: Findings = { singular: false, factorised: false };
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
  attempt(candidate: Candidate, build: (warnings: Set<string>) => Plan): Report | undefined {
    const { task } = this;
    const { reason, alternatives } = candidate;
    const started = performance.now();
    const seconds = (): number => (performance.now() - started) / 1000;
    let report: Report;
    try {
      const warnings = new Set<string>();
      const plan = build(warnings);
      if (this.attempts.length > 0) this.restart(candidate);
      const giveUp = alternatives && leavingRule(task.tolerance, productWork(this.matrix), ...alternatives);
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
      return this.giveBest({ ...failure, explain: diagnoses.roundingFloor });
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
        ? {
            ...outcome,
            status: ending.status,
            diagnosis: ending.diagnosis,
            explain: ending.explain,
            ...(ending.status === 'max-iterations' && { iterations: this.task.maxIterations }),
          }
        : outcome;
    return { ...report, outcomes: report.outcomes.map(ended) };
  }

  private restart(candidate: Candidate): void {
    const { best } = this;
    const isAhead = best?.report.outcomes.every(({ measure, history }) => measure < history[0] / 10);
    if (isAhead && !needsOwnStart(candidate) && !this.task.stoppingRule) copy(best!.x!, this.task.x);
    else if (this.guess) copy(this.guess, this.task.x);
    else clear(this.task.x);
  }

  private learn(candidate: Candidate, report: Report, failure: Outcome): void {
    const { findings, task } = this;
    const measure = worstMeasure(report);
    this.stepsLeft -= mostIterations(report);
    if (report.method.type === 'direct') {
      findings.factorised = true;
      findings.singular = Number(report.details?.method?.rankDeficiency) > 0;
    } else if (candidate.alternatives && failure.status === 'stagnated' && measure < this.furthest) {
      [findings.mostPromising, this.furthest] = [candidate, measure];
    }
    if (this.best && measure >= worstMeasure(this.best.report)) return;
    this.best = { report, x: this.best?.x ?? this.scratch.float64(task.x.length) };
    copy(task.x, this.best.x!);
  }
}

/** Binds its methods anew for each solve, on the preconditioners that the store keeps. */
class AutomaticPlan implements Plan {
  constructor(
    private readonly context: BuildContext,
    private readonly list: (findings: Findings) => Iterator<Candidate>,
    /** The user's, which all the candidates share. */
    private readonly given?: BuiltPreconditioner,
  ) {}

  solve(task: SolveTask): Report {
    return withScratch((scratch) => {
      const search = new Search(this.context.matrix, task, scratch);
      const report = this.search(search, task) ?? { ...search.giveBest(), inverse: undefined };
      return { ...report, attempts: search.attempts };
    });
  }

  private search(search: Search, task: SolveTask): Report | undefined {
    const { store } = this.context;
    const remembered = store?.choice && this.remembered(store.choice, task);
    const list = this.list(search.findings);
    for (let candidate = remembered; ; candidate = undefined) {
      candidate ??= asSetup(() => list.next()).value as Candidate | undefined;
      if (!candidate) return undefined;
      if (remembered && candidate !== remembered && candidate.alternatives && isSame(candidate, remembered))
        continue;
      if (candidate !== remembered && !this.given) store?.clear();
      const { method, preconditioner, reason } = candidate;
      const report = scoped(() =>
        search.attempt(candidate, (warnings) =>
          this.context.with({ warnings }).plan(method, this.given ?? preconditioner),
        ),
      );
      // A plan that was reached by way of failures, and found no solution, is no start for another right-hand side.
      // Regular factors are, even where rounding kept them from the tolerance.
      const isBest =
        search.attempts.length === 1 ||
        (method.type === 'direct' &&
          report?.isDirect &&
          !search.findings.singular &&
          !report.outcomes.every(settles));
      const isStart = report && (isBest || report.outcomes.every(({ status }) => status === 'converged'));
      if (store) store.choice = isStart ? { method, preconditioner, reason } : undefined;
      if (report)
        return report.outcomes.every(settles) || isBest ? report : { ...report, inverse: undefined };
    }
  }

  /** The last choice, with the form of CG that suits the present columns. It may still prove too slow. */
  private remembered(choice: Candidate, { columns }: SolveTask): Candidate {
    const { matrix } = this.context;
    const method = ['cg', 'block-cg'].includes(choice.method.type) ? cgFor(columns) : choice.method;
    const mayLeave = !this.given && matrix.rows === matrix.cols && method.type !== 'direct';
    return {
      ...choice,
      method,
      alternatives: mayLeave ? [new FactorPrice(matrix, columns, 'auto')] : undefined,
    };
  }
}

const isSame = (a: Candidate, b: Candidate): boolean => isDeepStrictEqual(specsOf(a), specsOf(b));

export const autoBuilders: MethodBuilders<'auto'> = {
  auto(_spec, given, context) {
    const { matrix, columns } = context;
    if (given.type !== 'auto' && matrix.rows !== matrix.cols) return context.plan({ type: 'lsmr' }, given);
    const properties = new MatrixProperties(matrix, context.hints.rigidBody);
    if (given.type === 'auto')
      return new AutomaticPlan(context, (findings) => candidates(properties, columns, findings));
    const symmetric = {
      matrix: properties.mayBeDefinite ? 'definite' : 'hermitian',
      preconditioner: 'definite',
    } as const;
    const built = context.preconditioner(given, matrix.hermitian ? symmetric : NO_NEEDS);
    return new AutomaticPlan(
      context,
      () => candidatesWith(properties, columns, built.spec, built.operator),
      built,
    );
  },
};
