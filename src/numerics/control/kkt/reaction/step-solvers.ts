// Approximate inverses of the two-species matrix of each time step. Those matrices differ only in their terms at the
// nodes, so steps whose terms are close share a factorisation or a hierarchy, also from one Newton step to the next.
import type { CsrMatrix } from '../../../../data/arrays.js';
import { currentScope, float64, float64From, Scope } from '../../../../runtime/arena.js';
import { asSetup, checkpoint } from '../../../../runtime/supervision.js';
import { axpy, combine } from '../../../kernels/vector.js';
import type { Operator } from '../../../operators/operator.js';
import { addMatrices, diagonalMatrix } from '../../../sparse/algebra.js';
import { SparseMatrix } from '../../../sparse/matrix.js';
import { atStep } from '../../problems/evolution.js';
import { addDiffusion, type ReactionDiffusion } from '../../problems/reaction/problem.js';
import { twoByTwo } from '../blocks.js';
import type { Inverter } from '../solver.js';
import type { NodeMatrices } from './linearisation.js';

export interface StepOptions {
  blockSolver: 'uzawa' | 'coupled';
  uzawaSteps: number;
  /** The relative difference up to which two matrices share a set-up. */
  sharing: number;
  invert: Inverter;
}

/** x = B b, or B' b, for a fixed B near the inverse of a step's matrix. */
export type StepSolve = (b: Float64Array, x: Float64Array, transposed: boolean) => void;

interface Setup {
  /** Runs of a value for each node. The first `diagonals` of them lie on the diagonal. */
  terms: Float64Array[];
  inverse: Operator;
  scope: Scope;
  isUsed: boolean;
}

/** The inverses of one kind of matrix, by their terms at the nodes. */
class InverseCache {
  built = 0;
  private setups: Setup[] = [];
  private readonly home = currentScope();

  constructor(
    private readonly problem: ReactionDiffusion,
    private readonly options: StepOptions,
    private readonly diagonals: number,
    private readonly assemble: (terms: Float64Array[]) => CsrMatrix,
  ) {}

  /** An inverse for each list of terms. Earlier ones that serve none of them are freed first. */
  inverses(wanted: Float64Array[][]): Operator[] {
    for (const setup of this.setups) setup.isUsed = false;
    const kept = wanted.map((terms) => this.find(terms));
    for (const { isUsed, scope } of this.setups) if (!isUsed) scope.release();
    this.setups = this.setups.filter(({ isUsed }) => isUsed);
    return wanted.map((terms, k) => (kept[k] ?? this.find(terms) ?? this.build(terms)).inverse);
  }

  private find(terms: Float64Array[]): Setup | undefined {
    checkpoint();
    const found = this.setups.findLast((setup) =>
      terms.every((run, k) => this.isClose(run, setup.terms[k], k)),
    );
    if (found) found.isUsed = true;
    return found;
  }

  /** An error in a step's mass compounds over the sweep, so it is weighed against what the step adds to the mass. */
  private isClose(a: Float64Array, b: Float64Array, run: number): boolean {
    const { m, steps } = this.problem;
    const own = run < this.diagonals ? 1 : 0;
    for (let j = 0; j < m.length; j++) {
      const allowed = this.options.sharing * (m[j] / steps + Math.abs(a[j] - own * m[j]));
      if (!(Math.abs(a[j] - b[j]) <= allowed)) return false;
    }
    return true;
  }

  private build(terms: Float64Array[]): Setup {
    const scope = new Scope(this.home);
    const setup = scope.run(() => ({
      terms: terms.map(float64From),
      inverse: this.options.invert(new SparseMatrix(this.assemble(terms), 'time step')),
      scope,
      isUsed: true,
    }));
    this.setups.push(setup);
    this.built++;
    return setup;
  }
}

function applyEither(B: Operator, b: Float64Array, x: Float64Array, transposed: boolean): void {
  if (transposed) B.applyAdjoint(b, x);
  else B.apply(b, x);
}

export class StepSolvers {
  private readonly caches: InverseCache[];
  private readonly work: Float64Array[];

  constructor(
    private readonly problem: ReactionDiffusion,
    private readonly options: StepOptions,
  ) {
    const { K, nodes, timeStep, species } = problem;
    const diagonal = (terms: Float64Array): CsrMatrix => diagonalMatrix('real', terms);
    const single = (s: number, terms: Float64Array): CsrMatrix =>
      addMatrices(timeStep * species[s].diffusion, K.csr, 1, diagonal(terms));
    const coupled = ([u, v, upper, lower]: Float64Array[]): CsrMatrix =>
      twoByTwo(single(0, u), diagonal(upper), diagonal(lower), single(1, v));
    this.caches =
      options.blockSolver === 'coupled'
        ? [new InverseCache(problem, options, 2, coupled)]
        : species.map((_, s) => new InverseCache(problem, options, 1, ([terms]) => single(s, terms)));
    this.work = [float64(2 * nodes), float64(2 * nodes)];
  }

  /** The factorisations or hierarchies so far. */
  get setups(): number {
    return this.caches.reduce((sum, { built }) => sum + built, 0);
  }

  /** For each factor, given by its terms at the nodes, the solves of its steps. Those of earlier calls lapse. */
  prepare(factors: NodeMatrices[]): StepSolve[][] {
    const { nodes, steps } = this.problem;
    const blocks = factors.flatMap((factor) => Array.from({ length: steps }, (_, i) => ({ factor, i })));
    const terms = blocks.map(({ factor, i }) =>
      [factor.diagonal, factor.cross].flatMap((whole) => [0, 1].map((s) => atStep(whole, 2 * i + s, nodes))),
    );
    const isCoupled = this.options.blockSolver === 'coupled';
    const inverses = asSetup(() =>
      this.caches.map((cache, s) => cache.inverses(isCoupled ? terms : terms.map((runs) => [runs[s]]))),
    );
    const solves = blocks.map(({ factor, i }, k): StepSolve => {
      const own = inverses.map((all) => all[k]);
      return isCoupled
        ? (b, x, transposed) => applyEither(own[0], b, x, transposed)
        : this.uzawa(factor, i, own);
    });
    return factors.map((_, f) => solves.slice(f * steps, (f + 1) * steps));
  }

  /** A fixed number of steps from zero, each with the inverses of the two species apart. */
  private uzawa(factor: NodeMatrices, i: number, inverses: Operator[]): StepSolve {
    const { problem } = this;
    const [r, correction] = this.work;
    const apart: StepSolve = (b, x, transposed) =>
      inverses.forEach((B, s) =>
        applyEither(B, atStep(b, s, problem.nodes), atStep(x, s, problem.nodes), transposed),
      );
    return (b, x, transposed) => {
      apart(b, x, transposed);
      for (let step = 1; step < this.options.uzawaSteps; step++) {
        checkpoint();
        factor.applyAt(i, x, undefined, r, transposed);
        addDiffusion(problem, x, r, transposed);
        combine(1, b, -1, r, r);
        apart(r, correction, transposed);
        axpy(1, correction, x);
      }
    };
  }
}
