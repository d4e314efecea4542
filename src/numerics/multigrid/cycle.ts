// A multigrid cycle from a zero guess, as a preconditioner. Its adjoint is the same cycle on the adjoint levels,
// so it is Hermitian if they are.
import { type Field, widthOf } from '../../data/scalar.js';
import { lazily, workspace } from '../../runtime/arena.js';
import { asSetup, checkpoint } from '../../runtime/supervision.js';
import { offerPacked, onPacked } from '../block/single-precision.js';
import { axpy, largest } from '../kernels/vector.js';
import { adjoint, type Apply, inField } from '../operators/algebra.js';
import { applyAdd, type Operator, residual } from '../operators/operator.js';
import { csrProduct } from '../sparse/csr.js';
import { CycleMatrix } from './cycle-matrix.js';
import type { Hierarchy, Transfer } from './hierarchy.js';
import { fitsSingle, type Level, worthRounding } from './level.js';
import type { Smoother } from './smoothers.js';

export interface CycleOptions {
  smoother(level: Level): Smoother;
  /** Stands for the inverse of the last level, which is only smoothed if there is none. */
  coarsest?: Operator;
  /** V by default. */
  shape?: 'v' | 'w';
  /** 1 by default. */
  cycles?: number;
}

/** A visit to so large a level takes long enough to keep a cancel waiting. */
const SLOW_VISIT_VALUES = 2 ** 18;
const PACKED_RANGE = 1e14;
const PACKED_CONTRAST = 1e5;

type Inverse = (b: Float64Array, x: Float64Array, columns: number) => void;

interface Stage {
  smoother: Smoother;
  transfer?: { P: Operator; R: Operator };
}

/** Smooths, corrects from the level below, and smooths again. The iterate goes to and fro between two arrays. */
function visit({ smoother, transfer }: Stage, below: Inverse | undefined): Inverse {
  const A = smoother.matrix;
  const [spare, coarseB, coarseX] = [workspace(), workspace(), workspace()];
  return (b, out, columns) => {
    let [x, y] = [out, spare(out.length)];
    const smooth = (stage: 'pre' | 'post'): void => {
      if (out.length >= SLOW_VISIT_VALUES) checkpoint();
      for (let index = 0; index < smoother.sweeps; index++, [x, y] = [y, x])
        smoother.sweep({ stage, index, b, x: stage === 'pre' && index === 0 ? undefined : x, y, columns });
    };
    smooth('pre');
    if (transfer && below) {
      const length = transfer.R.rows * widthOf(A.field) * columns;
      residual(A, b, x, y, columns);
      transfer.R.apply(y, coarseB(length), columns);
      below(coarseB(length), coarseX(length), columns);
      applyAdd(transfer.P, 1, coarseX(length), x, x, columns);
    }
    smooth('post');
  };
}

/** Steps of x += inverse(b - A x). They need the exact matrix: rounding would swamp its smallest eigenvalues. */
function repeated(inverse: Inverse, A: CycleMatrix, times: number): Inverse {
  if (times === 1) return inverse;
  const [remainder, correction] = [workspace(), workspace()];
  return (b, x, columns) => {
    inverse(b, x, columns);
    for (let step = 1; step < times; step++) {
      checkpoint();
      csrProduct(A.exact, x, remainder(b.length), columns, -1, b);
      inverse(remainder(b.length), correction(b.length), columns);
      axpy(1, correction(b.length), x);
    }
  };
}

/** A level that is hardly smaller than the last such one is visited once, or the work would grow exponentially. */
function levelsToVisitTwice(levels: readonly Level[]): Set<number> {
  const chosen = new Set<number>();
  let above = levels[0].matrix.rows;
  levels.forEach(({ matrix }, k) => {
    if (matrix.rows > 0.6 * above) return;
    chosen.add(k);
    above = matrix.rows;
  });
  return chosen;
}

function transferOperators({ P, R }: Transfer, field: Field): Stage['transfer'] {
  const rounded = worthRounding(P) && fitsSingle(largest(P.data));
  return { P: inField(new CycleMatrix(P, rounded), field), R: inField(new CycleMatrix(R, rounded), field) };
}

/** Floats must hold the iterates and resolve the weakest rows. A matrix that stays in the cache gains too little. */
function suitsPacking({ matrix, sizes }: Level): boolean {
  if (!worthRounding(matrix)) return false;
  let [least, most] = [Infinity, 0];
  for (let i = 0; i < sizes.length; i++) {
    if (sizes[i] < least) least = sizes[i];
    if (sizes[i] > most) most = sizes[i];
  }
  return most < PACKED_RANGE && least > 1 / PACKED_RANGE && most < PACKED_CONTRAST * least;
}

/** The V-cycle on packed blocks. Only the coarsest level is solved in double precision. */
function packedCycle(stages: Stage[], transfers: readonly Transfer[], coarsest?: Operator): Inverse {
  const packed = (A: Transfer['P']): Operator => new CycleMatrix(A, true).packed();
  return stages.reduceRight<Inverse | undefined>(
    (below, { smoother }, k) => {
      const transfer = transfers[k] && { P: packed(transfers[k].P), R: packed(transfers[k].R) };
      return visit({ smoother: smoother.packed!(), transfer }, below);
    },
    coarsest && onPacked(coarsest.apply.bind(coarsest)),
  )!;
}

export function multigridCycle(
  name: string,
  { levels, transfers }: Hierarchy,
  options: CycleOptions,
): Operator {
  const { shape = 'v', cycles = 1 } = options;
  const { operator: finest, hermitian } = levels[0];
  const coarsest = options.coarsest && inField(options.coarsest, finest.field);
  const stages = (coarsest ? levels.slice(0, -1) : levels).map((level, k): Stage => {
    checkpoint();
    return {
      smoother: options.smoother(level),
      transfer: transfers[k] && transferOperators(transfers[k], finest.field),
    };
  });
  const twice = shape === 'w' ? levelsToVisitTwice(levels) : new Set();
  const assemble = (chain: Stage[], bottom: Operator | undefined, top: CycleMatrix): Apply => {
    const cycle = chain.reduceRight<Inverse | undefined>(
      (below, stage, k) => repeated(visit(stage, below), stage.smoother.matrix, twice.has(k) ? 2 : 1),
      bottom?.apply.bind(bottom),
    );
    const all = repeated(cycle!, top, cycles);
    return (b, x, columns = 1) => all(b, x, columns);
  };
  const apply = assemble(stages, coarsest, stages[0]?.smoother.matrix ?? finest);
  const selfAdjoint = hermitian && (coarsest?.hermitian ?? true);
  const transposed = lazily(() => {
    const chain = stages.map((stage) => ({ ...stage, smoother: stage.smoother.adjoint() }));
    return assemble(chain, coarsest && adjoint(coarsest), chain[0]?.smoother.matrix ?? finest.adjoint());
  });
  const operator: Operator = {
    name,
    rows: finest.rows,
    cols: finest.cols,
    field: finest.field,
    hermitian: selfAdjoint,
    positiveDefinite: undefined,
    fixed: coarsest?.fixed ?? true,
    apply,
    applyAdjoint: selfAdjoint ? apply : (b, x, columns) => transposed()(b, x, columns),
  };
  const isPlain = shape === 'v' && cycles === 1 && stages.every(({ smoother }) => smoother.packed);
  if (isPlain && suitsPacking(levels[0])) {
    const packed = lazily(() => asSetup(() => packedCycle(stages, transfers, coarsest)));
    offerPacked(operator, (b, x, columns = 1) => packed()(b, x, columns));
  }
  return operator;
}
