import { ratio, seconds, type Section } from '../support/lab.js';
import { factorisation, type Peer, petsc } from '../support/peers.js';

/** Its own test is on the preconditioned residual, so it is asked for more. */
const minres: Peer = {
  name: 'MINRES, BoomerAMG',
  petsc: '-ksp_type minres -ksp_rtol 1e-10 -ksp_max_it 100 -pc_type hypre -pc_hypre_type boomeramg',
};
const capped = (peer: Peer): Peer =>
  'petsc' in peer ? { ...peer, petsc: `${peer.petsc} -ksp_max_it 100` } : peer;

export default {
  title: 'An indefinite matrix: absolute-value multigrid',
  method:
    'The 5-point Laplacian less 200 at h = 2^-9, with a random right-hand side, to a true residual of 1e-8 on two ' +
    'cores, set-up included. krylovd has the matrix alone, and runs MINRES with `absolute-value`. PETSc runs MUMPS, ' +
    'and MINRES and GMRES with hypre for up to 100 steps.',
  columns: ['krylovd', 'Steps', 'The best of PETSc', 'Its time', 'Ratio'],
  async *rows(lab) {
    const problem = await lab.gallery('shifted-laplacian', { n: 511, shift: 200, rhs: 'random' });
    const ours = await lab.solve(problem, {
      method: { type: 'minres' },
      preconditioner: { type: 'absolute-value' },
      threads: 2,
    });
    const withHypre = [petsc('GMRES', 'BoomerAMG'), petsc('GMRES', 'BoomerAMG (HMIS)')].map(capped);
    const peer = await lab.bestPeer(problem, [factorisation('mumps', 'cholesky'), minres, ...withHypre]);
    yield [
      seconds(ours.seconds),
      `${ours.result.iterations}`,
      peer.name,
      seconds(peer.seconds),
      ratio(ours.seconds, peer.seconds),
    ];
  },
} satisfies Section;
