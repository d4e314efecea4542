import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  count,
  type Lab,
  mebibytes,
  planOf,
  type Problem,
  ratio,
  seconds,
  type Section,
} from '../support/lab.js';
import {
  CURRENT_PEERS,
  CURRENT_PEERS_NEEDED,
  factorisation,
  fieldSplit,
  type Peer,
  petsc,
  runCurrent,
  SYSTEMS,
} from '../support/peers.js';

type Rival = Peer | 'pardiso' | 'cholmod';

interface Case {
  /** In bench/real_systems/assemble.py. */
  name: string;
  label: string;
  /** The likeliest winner first. */
  peers: Rival[];
  direct?: true;
}

const HMIS = petsc('CG', 'BoomerAMG (HMIS)');
const AGGRESSIVE = petsc('CG', 'BoomerAMG (HMIS, aggressive)');
const DIFFUSION = [AGGRESSIVE, HMIS, petsc('CG', 'block IC')];
const WIND = [petsc('BiCGStab', 'block ILU'), petsc('BiCGStab', 'BoomerAMG (HMIS, aggressive)')];
const GAMG = petsc('CG', 'GAMG');
const SPLIT = fieldSplit('BoomerAMG (HMIS)', 'Jacobi');

const TUNED: Case[] = [
  { name: 'rough-3d', label: '3D grid, rough coefficient', peers: DIFFUSION },
  { name: 'rough-2d', label: '2D grid, rough coefficient', peers: [HMIS, AGGRESSIVE] },
  { name: 'light-wind', label: '3D convection, light wind', peers: WIND },
  { name: 'linear-tetrahedra', label: 'Poisson, linear tetrahedra', peers: DIFFUSION },
  { name: 'quadratic-tetrahedra', label: 'Poisson, quadratic tetrahedra', peers: DIFFUSION },
  {
    name: 'heat-step',
    label: 'A heat step, quadratic tetrahedra',
    peers: [petsc('CG', 'Jacobi'), petsc('CG', 'block IC'), AGGRESSIVE],
  },
  { name: 'bracket', label: 'Elasticity, a bracket', peers: [GAMG, 'pardiso'] },
  { name: 'rubber', label: 'Nearly incompressible, quadratic', peers: ['pardiso', 'cholmod'] },
  { name: 'anisotropy', label: 'Rotated anisotropy, 2D', peers: [HMIS, 'pardiso'] },
  {
    name: 'recirculation',
    label: 'Recirculating wind, SUPG',
    peers: ['pardiso', petsc('GMRES', 'BoomerAMG (HMIS)')],
  },
  { name: 'oseen', label: 'Oseen flow, 2D', peers: ['pardiso', factorisation('mumps', 'lu')] },
  { name: 'stokes-3d', label: 'Stokes flow, 3D', peers: [SPLIT, 'pardiso'] },
  {
    name: 'curl-curl',
    label: 'Curl-curl plus mass',
    peers: [petsc('CG', 'Jacobi'), petsc('CG', 'block IC')],
  },
  { name: 'helmholtz', label: 'Complex Helmholtz, 2D', peers: ['pardiso'] },
  { name: 'plate', label: 'Plate bending', peers: ['cholmod', 'pardiso'] },
  { name: 'hubs', label: 'A graph with hubs', peers: [petsc('CG', 'Jacobi'), AGGRESSIVE] },
  { name: 'shuffled-rows', label: '3D convection, rows shuffled', peers: ['pardiso'] },
  { name: 'cholesky-3d', label: 'Cholesky asked for, 3D', peers: ['pardiso', 'cholmod'], direct: true },
  {
    name: 'lu-3d',
    label: 'LU asked for, 3D',
    peers: ['pardiso', factorisation('mumps', 'lu')],
    direct: true,
  },
];

const KEPT_BACK: Case[] = [
  { name: 'layered-pipe', label: 'A pipe of two materials', peers: DIFFUSION },
  { name: 'anisotropic-plate', label: 'Rotated anisotropy, a perforated plate', peers: [HMIS, 'pardiso'] },
  {
    name: 'curl-curl-pipe',
    label: 'Curl-curl plus mass, a pipe',
    peers: [petsc('CG', 'Jacobi'), petsc('CG', 'block IC')],
  },
  {
    name: 'quadratic-triangles',
    label: 'Poisson, quadratic triangles',
    peers: [HMIS, AGGRESSIVE, 'pardiso'],
  },
  { name: 'plane-strain', label: 'Plane strain, quadratic', peers: ['pardiso', 'cholmod', GAMG] },
  { name: 'beam', label: 'A beam of hexahedra', peers: [GAMG, 'pardiso'] },
  { name: 'swirl', label: 'Swirling wind, SUPG, 3D', peers: WIND },
  { name: 'stokes-2d', label: 'Stokes flow, 2D', peers: ['pardiso', SPLIT] },
  {
    name: 'darcy',
    label: 'Mixed Darcy flow, 2D',
    peers: ['pardiso', fieldSplit('Jacobi', 'BoomerAMG (HMIS)')],
  },
  {
    name: 'cholesky-pipe',
    label: 'Cholesky asked for, elasticity',
    peers: ['pardiso', 'cholmod'],
    direct: true,
  },
];

/** The first peer may take this long, and each later one a third more than the best so far. */
const FIRST_SECONDS = 60;

async function stored(lab: Lab, name: string): Promise<Problem> {
  const folder = join(SYSTEMS, name);
  if (!existsSync(join(folder, 'A.npz'))) await runCurrent('assemble.py', [name, folder], 1);
  const upload = (file: string): Promise<{ id: string; shape: number[] }> =>
    lab.post('/v1/matrices', readFileSync(join(folder, file)));
  const [matrix, rhs] = [await upload('A.npz'), await upload('b.npy')];
  const points = existsSync(join(folder, 'coordinates.npy')) && {
    coordinates: { id: (await upload('coordinates.npy')).id },
  };
  return {
    unknowns: matrix.shape[0],
    folder,
    request: { matrix: { format: 'stored', id: matrix.id }, rhs: { id: rhs.id }, ...points },
  };
}

/** The quickest that solves it. A peer gets the benefit of the doubt up to a true residual of 1e-6. */
async function bestPeer(
  { folder }: Problem,
  peers: Rival[],
  repeats: number,
): Promise<{ name: string; seconds: number }> {
  let best = { name: 'none', seconds: Infinity };
  for (const peer of peers) {
    const [name, options] =
      typeof peer === 'string' ? [peer.toUpperCase(), peer] : [peer.name, (peer as { petsc: string }).petsc];
    const args = [folder, options, `${Math.min(FIRST_SECONDS, 1.33 * best.seconds)}`, `${repeats}`];
    const runs = await runCurrent<{ seconds: number; residual: number }>(
      'peer.py',
      args,
      typeof peer === 'string' ? 1 : 2,
    );
    const least = Math.min(...runs.filter(({ residual }) => residual <= 1e-6).map((run) => run.seconds));
    console.error(`  ${name}: ${Number.isFinite(least) ? seconds(least) : 'too slow, or not solved'}`);
    if (least < best.seconds) best = { name, seconds: least };
  }
  return best;
}

export default {
  title: 'Real systems',
  method:
    'Systems that scikit-fem assembled, most on Gmsh meshes in the mesher’s own order, and a few from finite volumes. krylovd gets ' +
    'no option but `coordinates`, where PETSc has them too, or `direct` where that is asked for. The peer is the quickest of ' +
    'several configurations of PETSc with hypre and MUMPS, of MKL’s PARDISO and of CHOLMOD, all from conda-forge and on the ' +
    'same two cores. Both sides solve to 1e-8, set-up included; ours is the wall time of the request. The second group played ' +
    'no part in tuning. `BENCH_PEERS` names the peers’ environment, and without it the benchmark says how to make one.',
  columns: ['System', 'Unknowns', 'What ran', 'Steps', 'Memory', 'krylovd', 'Best peer', 'Time', 'Ratio'],
  async *rows(lab) {
    if (!CURRENT_PEERS) return console.error(CURRENT_PEERS_NEEDED);
    const only = process.env.BENCH_ONLY?.split(',');
    for (const [group, cases] of Object.entries({ 'used in tuning': TUNED, 'kept back': KEPT_BACK })) {
      const ratios: number[] = [];
      for (const { name, label, peers, direct } of cases.filter(({ name }) => only?.includes(name) ?? true)) {
        const problem = await stored(lab, name);
        const { result, seconds: ours } = await lab.solve(problem, direct && { method: { type: 'direct' } });
        const peer = await bestPeer(problem, peers, lab.repeats);
        ratios.push(ours / peer.seconds);
        const ran = [planOf(result), `${result.iterations}`, mebibytes(result.memoryBytes), seconds(ours)];
        yield [
          label,
          count(problem.unknowns),
          ...ran,
          peer.name,
          seconds(peer.seconds),
          ratio(ours, peer.seconds),
        ];
      }
      const mean = Math.exp(ratios.reduce((sum, value) => sum + Math.log(value), 0) / ratios.length);
      yield [`**Geometric mean, ${group}**`, ...Array<string>(7).fill(''), `**${mean.toFixed(2)}**`];
    }
  },
} satisfies Section;
