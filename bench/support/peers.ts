// The other solvers, run by bench/peers.py under Debian's Python.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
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

const PYTHON = process.env.BENCH_PYTHON ?? '/usr/bin/python3';

/** The last line that a script in bench/ prints, as JSON. */
export async function runPython<T>(script: string, args: string[], ranks = 1): Promise<T> {
  const command = [
    ...(ranks > 1 ? ['mpirun', '--oversubscribe', '-n', `${ranks}`] : []),
    PYTHON,
    join(ROOT, 'bench', script),
    ...args,
  ];
  const env = {
    ...process.env,
    OPENBLAS_NUM_THREADS: '1',
    OMP_NUM_THREADS: '1',
    OMPI_ALLOW_RUN_AS_ROOT: '1',
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  };
  const { stdout } = await promisify(execFile)(command[0], command.slice(1), { env });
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
