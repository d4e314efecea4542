import { ratio, seconds, type Section } from '../support/lab.js';
import { factorisation } from '../support/peers.js';

const PROBLEMS = [
  { label: '2D, 500^2', name: 'poisson-2d', n: 500 },
  { label: '3D, 40^3', name: 'poisson-3d', n: 40 },
];

export default {
  title: 'Cholesky',
  method:
    'The method `direct` on Laplacians, ordering included. The peers are CHOLMOD and ' +
    "SciPy's `splu` (with its minimum-degree ordering for symmetric patterns). Both peers use one core.",
  columns: ['Problem', 'krylovd, 2 cores', 'krylovd, 1 core', 'CHOLMOD', 'Ratios', 'splu', 'Ratios'],
  async *rows(lab) {
    for (const { label, name, n } of PROBLEMS) {
      const problem = await lab.gallery(name, { n, rhs: 'random' });
      const ours: number[] = [];
      for (const threads of [2, 1])
        ours.push((await lab.solve(problem, { method: { type: 'direct' }, threads })).seconds);
      const peers = [
        await lab.bestPeer(problem, [factorisation('cholmod', 'cholesky')], 1),
        await lab.bestPeer(problem, [{ name: 'splu', scipy: 'splu' }], 1, 1),
      ];
      yield [
        label,
        ...ours.map(seconds),
        ...peers.flatMap((peer) => [
          seconds(peer.seconds),
          ours.map((time) => ratio(time, peer.seconds)).join(', '),
        ]),
      ];
    }
  },
} satisfies Section;
