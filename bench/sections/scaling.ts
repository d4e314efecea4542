import { count, mebibytes, ratio, seconds, type Section } from '../support/lab.js';
import { petsc } from '../support/peers.js';

const AMG = { method: { type: 'cg' }, preconditioner: { type: 'amg' } };

export default {
  title: 'Growth with the size',
  method:
    'CG with AMG on 3D Poisson. Growth is that of the time or memory for each unknown, from one size to the ' +
    "next. Memory is the peak of the solve's arrays, the matrix included; PETSc's is the matrix and what the resident " +
    'size of its ranks grew by, for CG with BoomerAMG (HMIS, aggressive).',
  columns: ['Unknowns', 'Steps', 'Time', 'Growth', 'Memory', 'Growth', "PETSc's time", "PETSc's memory"],
  async *rows(lab) {
    let previous: number[] | undefined;
    for (const n of [46, 100, 171]) {
      const problem = await lab.gallery('poisson-3d', { n, rhs: 'random' });
      const { seconds: time, result } = await lab.solve(problem, AMG);
      const peer = await lab.bestPeer(problem, [petsc('CG', 'BoomerAMG (HMIS, aggressive)')], 2, 1);
      const each = [time, result.memoryBytes].map((figure) => figure / problem.unknowns);
      const [timeGrowth, memoryGrowth] = each.map((figure, k) =>
        previous ? ratio(figure, previous[k]) : '',
      );
      previous = each;
      yield [
        count(problem.unknowns),
        `${result.iterations}`,
        seconds(time),
        timeGrowth,
        mebibytes(result.memoryBytes),
        memoryGrowth,
        seconds(peer.seconds),
        mebibytes(peer.bytes),
      ];
    }
  },
} satisfies Section;
