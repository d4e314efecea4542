// The other solvers, and how the Python scripts that time them are run.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from './server-process.js';

/** The first of a list of peers says whether to `renumber` the matrix for all. */
export type Peer = { name: string; renumber?: boolean; limitSeconds?: number } & (
  { petsc: string; split?: number } | { scipy: 'cg' | 'splu' }
);

export interface PeerResult {
  name: string;
  seconds: number;
  /** Whether its true residual met the tolerance. */
  solved: boolean;
  iterations: number;
  bytes: number;
}

/** The conda-forge environment with current peers, if there is one. */
export const CURRENT_PEERS = [process.env.BENCH_PEERS].find(
  (folder) => folder && existsSync(join(folder, 'bin', 'python')),
);

const PYTHON =
  process.env.BENCH_PYTHON ?? (CURRENT_PEERS ? join(CURRENT_PEERS, 'bin', 'python') : '/usr/bin/python3');
const MPIRUN = 'mpirun --oversubscribe --mca pml ob1 --mca btl ^tcp -n'.split(' ');

function runScript(
  script: string,
  args: string[],
  ranks: number,
  threads: number,
): Promise<{ stdout: string }> {
  const mpi = ranks > 1 ? [...MPIRUN, `${ranks}`] : [];
  const [command, ...rest] = [...mpi, PYTHON, join(ROOT, 'bench', script), ...args];
  const env = {
    ...process.env,
    PATH: `${dirname(PYTHON)}${delimiter}${process.env.PATH}`,
    OPENBLAS_NUM_THREADS: `${threads}`,
    OMP_NUM_THREADS: `${threads}`,
    MKL_NUM_THREADS: `${threads}`,
    OMPI_ALLOW_RUN_AS_ROOT: '1',
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  };
  return promisify(execFile)(command, rest, { env });
}

/** The last line that a script in bench/ prints, as JSON. */
export async function runPython<T>(script: string, args: string[], ranks = 1): Promise<T> {
  const { stdout } = await runScript(script, args, ranks, 1);
  return JSON.parse(stdout.trim().split('\n').at(-1)!);
}

/** PETSc's options. Each stops on the unpreconditioned residual, as krylovd does. */
const KRYLOV = {
  CG: '-ksp_type cg -ksp_norm_type unpreconditioned',
  BiCGStab: '-ksp_type bcgs -ksp_pc_side right',
  GMRES: '-ksp_type gmres -ksp_pc_side right -ksp_gmres_restart 100',
};

const boomer = (options: string): string =>
  `-pc_type hypre -pc_hypre_type boomeramg ${options.replace(/(\w+)=(\S+)/g, '-pc_hypre_boomeramg_$1 $2')}`;

const PRECONDITIONERS = {
  Jacobi: '-pc_type jacobi',
  'block ILU': '-pc_type bjacobi -sub_pc_type ilu',
  'block IC': '-pc_type bjacobi -sub_pc_type icc',
  BoomerAMG: boomer(''),
  'BoomerAMG (HMIS)': boomer('coarsen_type=HMIS interp_type=ext+i P_max=4'),
  'BoomerAMG (HMIS, aggressive)': boomer('coarsen_type=HMIS interp_type=ext+i P_max=4 agg_nl=1'),
  GAMG: '-pc_type gamg',
};

export function petsc(method: keyof typeof KRYLOV, preconditioner: keyof typeof PRECONDITIONERS): Peer {
  return {
    name: `${method}, ${preconditioner}`,
    petsc: `${KRYLOV[method]} ${PRECONDITIONERS[preconditioner]}`,
  };
}

export function factorisation(library: 'cholmod' | 'mumps', kind: 'cholesky' | 'lu'): Peer {
  return {
    name: library.toUpperCase(),
    petsc: `-ksp_type preonly -pc_type ${kind} -pc_factor_mat_solver_type ${library}`,
  };
}

type Inner = keyof typeof PRECONDITIONERS;

/** GMRES with the upper block triangle. The Schur complement is approximated by C + B diag(A)^-1 B'.
 * Without the size of the leading block, PETSc finds the blocks from the zeros on the diagonal. */
export function fieldSplit(leading: Inner, schur: Inner, split?: number): Peer {
  const ofBlock = (block: number, inner: Inner): string =>
    `-ksp_type preonly ${PRECONDITIONERS[inner]}`.replace(/-(?=ksp|pc|sub)/g, `-fieldsplit_${block}_`);
  const outer =
    '-pc_type fieldsplit -pc_fieldsplit_type schur -pc_fieldsplit_schur_fact_type upper -pc_fieldsplit_schur_precondition selfp';
  return {
    name: `FieldSplit, ${leading}`,
    petsc: [
      KRYLOV.GMRES,
      outer,
      `-pc_fieldsplit_detect_saddle_point ${!split}`,
      ofBlock(0, leading),
      ofBlock(1, schur),
    ].join(' '),
    split,
  };
}

export const CURRENT_PEERS_NEEDED =
  'Skipped: it needs current peers. Install them with `micromamba create -p DIR -c conda-forge python=3.12 petsc4py ' +
  "'petsc=*=real_*' mpi4py scipy pyamg pypardiso scikit-sparse scikit-fem python-gmsh meshio h5py httpx cvxopt`, and set BENCH_PEERS=DIR.";

/** Where assembled systems are kept between runs. */
export const SYSTEMS = process.env.BENCH_SYSTEMS ?? join(ROOT, '.cache', 'real-systems');

/**
 * The lines of JSON that a script in bench/real_systems prints, also if it ends early. It gets two cores: as two
 * ranks, or as two threads.
 */
export async function runCurrent<T>(script: string, args: string[], ranks: 1 | 2): Promise<T[]> {
  const { stdout } = await runScript(join('real_systems', script), args, ranks, 3 - ranks).catch(
    (error: { stdout: string; stderr: string }) => {
      if (error.stderr.includes('Traceback')) throw new Error(error.stderr);
      return error;
    },
  );
  return stdout
    .split('\n')
    .filter((line) => /^[{\d]/.test(line))
    .map((line) => JSON.parse(line));
}
