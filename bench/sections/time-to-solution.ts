import { count, planOf, ratio, seconds, type Section } from '../support/lab.js';
import { factorisation, type Peer, petsc } from '../support/peers.js';

interface Case {
  label: string;
  name: string;
  parameters: object;
  /** The coefficient of the second run. */
  varying?: object;
  /** The configurations that an expert would try, the likeliest first. */
  peers: Peer[];
  partsForPeers?: string[];
}

const SMOOTH = { coefficient: 'smooth' };
const IN_2D = [
  petsc('CG', 'BoomerAMG (HMIS)'),
  petsc('CG', 'BoomerAMG'),
  petsc('CG', 'BoomerAMG (HMIS, aggressive)'),
];
const IN_3D = [petsc('CG', 'BoomerAMG (HMIS, aggressive)'), petsc('CG', 'block IC'), petsc('CG', 'Jacobi')];

const CASES: Case[] = [
  { label: '3D Poisson', name: 'poisson-3d', parameters: { n: 100 }, peers: IN_3D },
  { label: '2D Poisson', name: 'poisson-2d', parameters: { n: 1000 }, peers: IN_2D },
  {
    label: '3D convection-diffusion',
    name: 'convection-diffusion',
    parameters: { n: 80, dimension: 3 },
    varying: { coefficient: 'smooth', contrast: 10 },
    peers: [petsc('BiCGStab', 'block ILU'), petsc('BiCGStab', 'BoomerAMG (HMIS, aggressive)')],
  },
  { label: '27 points', name: 'trilinear-diffusion', parameters: { n: 70 }, peers: IN_3D },
  {
    label: '3D elasticity',
    name: 'elasticity',
    parameters: { n: 32 },
    peers: [petsc('CG', 'GAMG'), petsc('CG', 'block IC'), petsc('CG', 'Jacobi')],
    partsForPeers: ['near-nullspace'],
  },
  {
    label: '3D, jumps of 10^6',
    name: 'poisson-3d',
    parameters: { n: 80, coefficient: 'jumps', contrast: 1e6 },
    varying: { contrast: 1e3 },
    peers: [IN_3D[0], IN_2D[0]],
  },
  {
    label: 'Unstructured, in poor order',
    name: 'irregular-poisson',
    parameters: { n: 700 },
    peers: IN_2D.map((peer) => ({ ...peer, renumber: true })),
  },
  {
    label: 'Shifted Laplacian',
    name: 'shifted-laplacian',
    parameters: { n: 511, shift: 200 },
    varying: { coefficient: 'smooth', contrast: 10 },
    peers: [petsc('GMRES', 'BoomerAMG'), factorisation('mumps', 'cholesky')],
  },
];

export default {
  title: 'Time to solution',
  method:
    '`auto`, knowing nothing but the arrays, beside the quickest of several PETSc configurations on two ranks. Right-hand ' +
    'sides are random, and each problem is run again with a coefficient that varies smoothly (or with jumps of 10^3). For ' +
    'elasticity PETSc is given the rigid-body modes, and krylovd is not. For the mesh in poor order PETSc gets it ' +
    'renumbered by reverse Cuthill-McKee, and is charged only for finding that order.',
  columns: ['Problem', 'Unknowns', 'What ran', 'Steps', 'krylovd', "PETSc's best", 'Time', 'Ratio'],
  async *rows(lab) {
    const ratios: number[] = [];
    for (const { label, name, parameters, varying = SMOOTH, peers, partsForPeers } of CASES) {
      for (const changes of [undefined, varying]) {
        const problem = await lab.gallery(name, { ...parameters, ...changes, rhs: 'random' }, partsForPeers);
        const ours = await lab.solve(problem);
        const peer = await lab.bestPeer(problem, peers);
        ratios.push(ours.seconds / peer.seconds);
        const ran = [planOf(ours.result), `${ours.result.iterations}`, seconds(ours.seconds)];
        yield [
          changes ? '… varied' : label,
          count(problem.unknowns),
          ...ran,
          peer.name,
          seconds(peer.seconds),
          ratio(ours.seconds, peer.seconds),
        ];
      }
    }
    const mean = Math.exp(ratios.reduce((sum, value) => sum + Math.log(value), 0) / ratios.length);
    yield ['Geometric mean', '', '', '', '', '', '', mean.toFixed(2)];
  },
} satisfies Section;
