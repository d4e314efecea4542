import { ratio, seconds, type Section } from '../support/lab.js';
import { type Peer, petsc } from '../support/peers.js';

const COLUMNS = 16;
const grid = { n: 63, rhs: 'random' };

const CASES: [title: string, name: string, parameters: object, peers: Peer[]][] = [
  [
    '3D Poisson',
    'poisson-3d',
    grid,
    [petsc('CG', 'BoomerAMG (HMIS, aggressive)'), petsc('CG', 'BoomerAMG (HMIS)'), petsc('CG', 'block IC')],
  ],
  [
    '3D convection-diffusion',
    'convection-diffusion',
    { ...grid, dimension: 3 },
    [petsc('BiCGStab', 'block ILU'), petsc('BiCGStab', 'BoomerAMG (HMIS, aggressive)')],
  ],
];

export default {
  title: 'Many right-hand sides',
  method:
    `${COLUMNS} random right-hand sides on 250,047 unknowns, to 1e-8, with no options and on two cores. Single solves ` +
    `are one request from cold and ${COLUMNS - 1} times one that finds its set-up cached. PETSc sets up once and solves ` +
    'column after column, by the quickest of several methods.',
  columns: ['Problem', 'krylovd ran', 'Together', 'Single solves', 'Ratio', 'PETSc', 'PETSc ran', 'Ratio'],
  async *rows(lab) {
    for (const [title, name, parameters, peers] of CASES) {
      const one = await lab.gallery(name, parameters);
      const all = await lab.gallery(name, { ...parameters, columns: COLUMNS });
      const together = await lab.solve(all);
      const cold = await lab.solve(one);
      const warm = await lab.solve(one, { cache: true }, lab.repeats + 1);
      const singly = cold.seconds + (COLUMNS - 1) * warm.seconds;
      const peer = await lab.bestPeer(all, peers, 2, 1);
      const { method, preconditioner } = together.result;
      yield [
        title,
        `${method.type}, ${preconditioner.type}`,
        seconds(together.seconds),
        seconds(singly),
        ratio(together.seconds, singly),
        seconds(peer.seconds),
        peer.name,
        ratio(together.seconds, peer.seconds),
      ];
    }
  },
} satisfies Section;
