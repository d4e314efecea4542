import { ratio, seconds, type Section } from '../support/lab.js';
import { petsc } from '../support/peers.js';

export default {
  title: 'The same method: Jacobi CG',
  method:
    'CG with Jacobi to 1e-8 on the 7-point Laplacian with 10^6 unknowns and a random right-hand side. ' +
    'PETSc runs on the same number of cores. SciPy uses one core.',
  columns: ['Cores', 'krylovd', 'PETSc', 'Ratio', 'SciPy', 'Ratio', 'The bits of x'],
  async *rows(lab) {
    const problem = await lab.gallery('poisson-3d', { n: 100, rhs: 'random' });
    const scipy = await lab.bestPeer(problem, [{ name: 'SciPy', scipy: 'cg' }], 1, 1);
    let first: Buffer | undefined;
    for (const threads of [1, 2]) {
      const ours = await lab.solve(problem, {
        method: { type: 'cg' },
        preconditioner: { type: 'jacobi' },
        threads,
      });
      const peer = await lab.bestPeer(problem, [petsc('CG', 'Jacobi')], threads);
      const x = await lab.download(ours.id);
      const bits = first ? (x.equals(first) ? 'the same' : 'DIFFERENT') : '';
      first ??= x;
      const beside = [peer, scipy].flatMap((other) => [
        seconds(other.seconds),
        ratio(ours.seconds, other.seconds),
      ]);
      yield [`${threads}`, seconds(ours.seconds), ...beside, bits];
    }
  },
} satisfies Section;
