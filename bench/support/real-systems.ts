// The systems that another program assembles, and the peers that an expert would try on each.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Lab, Problem } from './lab.js';
import { factorisation, fieldSplit, type Peer, petsc, runCurrent, SYSTEMS } from './peers.js';

export type Rival = Peer | 'pardiso' | 'cholmod';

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

export const TUNED: Case[] = [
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

export const KEPT_BACK: Case[] = [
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

/** Assembles the system if it is not yet on disk, and uploads it. */
export async function stored(lab: Lab, name: string): Promise<Problem> {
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
