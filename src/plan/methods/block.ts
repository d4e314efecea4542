import { blockCg, columnwiseCg } from '../../numerics/krylov/block-cg.js';
import { blockMinres } from '../../numerics/krylov/block-minres.js';
import { cg } from '../../numerics/krylov/cg.js';
import { minres } from '../../numerics/krylov/minres.js';
import { checkedBlockSolver } from '../../numerics/monitor/checked-block-solve.js';
import type { Recurrence } from '../../numerics/monitor/recurrence.js';
import type { Solver } from '../../numerics/monitor/solver.js';
import { lazily } from '../../runtime/arena.js';
import type { MethodBuilders } from '../context.js';
import { iterative } from './iterative.js';

/** Stores nothing unless it runs. */
function deferred(build: () => Recurrence): Recurrence {
  const built = lazily(build);
  return { run: (x, r, monitor) => built().run(x, r, monitor) };
}

export const blockMethodBuilders: MethodBuilders<'block-cg' | 'block-minres'> = {
  'block-cg': iterative({ matrix: 'definite', preconditioner: 'definite' }, (A, M, spec, { columns }) => {
    const recurrence = deferred(() => cg(A, M));
    if (columns === 1) return { recurrence };
    const method = spec.variant === 'block' ? blockCg(A, M) : columnwiseCg(A, M);
    return { recurrence, solver: checkedBlockSolver(A, M, method, spec.panelWidth) };
  }),

  'block-minres': iterative(
    { matrix: 'hermitian', preconditioner: 'definite' },
    (A, M, spec, { columns }) => {
      const recurrence = deferred(() => minres(A, M));
      if (columns + spec.padding === 1) return { recurrence };
      let dependentSteps: number[] = [];
      const method = blockMinres(A, M, {
        ...spec,
        spares: spec.dependence === 'replace' ? spec.spares : 0,
        onDependence: (steps) => dependentSteps.push(...steps),
      });
      const checked = checkedBlockSolver(A, M, method, spec.panelWidth);
      const solver: Solver = (task) => {
        dependentSteps = [];
        return checked(task);
      };
      return { recurrence, solver, details: () => ({ dependentSteps }) };
    },
  ),
};
