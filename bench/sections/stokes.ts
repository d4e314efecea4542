import { count, ratio, seconds, type Section } from '../support/lab.js';
import type { Peer } from '../support/peers.js';

/** Cells along each side: the second of a pair has ten times the unknowns of the first. */
const SIZES = [
  { dimension: 2, cells: [320, 1012] },
  { dimension: 3, cells: [20, 43] },
];
/** Past these numbers of unknowns, by dimension, a factorisation takes minutes or does not fit. */
const FACTORISABLE: Record<number, number> = { 2: 400_000, 3: 50_000 };

const ours = {
  method: { type: 'gmres', restart: 60 },
  preconditioner: { type: 'saddle-point', form: 'triangular' },
};

/** The pressure's constant is a null vector, which MUMPS must be told to expect, and its pivoting needs room. */
const MUMPS: Peer = {
  name: 'MUMPS',
  petsc:
    '-ksp_type preonly -pc_type cholesky -pc_factor_mat_solver_type mumps -mat_mumps_icntl_24 1 -mat_mumps_icntl_14 200',
};

/** The same block triangle as ours. `selfp` forms B diag(A)^-1 B', of which Jacobi takes the diagonal. */
function fieldSplit(name: string, velocity: string): Peer {
  const options = [
    '-ksp_type gmres -ksp_pc_side right -ksp_gmres_restart 100',
    '-pc_type fieldsplit -pc_fieldsplit_detect_saddle_point true',
    '-pc_fieldsplit_type schur -pc_fieldsplit_schur_fact_type upper',
    '-pc_fieldsplit_schur_precondition selfp -fieldsplit_1_ksp_type preonly -fieldsplit_1_pc_type jacobi',
    '-fieldsplit_0_ksp_type preonly -fieldsplit_0_pc_type hypre',
    velocity.replace(/(\w+)=(\S+)/g, '-fieldsplit_0_pc_hypre_boomeramg_$1 $2'),
  ];
  return { name: `FieldSplit, ${name}`, petsc: options.join(' ') };
}

export default {
  title: 'Stokes flow',
  method:
    'A driven cavity on a staggered grid, sent as one assembled matrix whose blocks krylovd finds by itself, to 1e-8 ' +
    'with GMRES and the triangular form of saddle-point. PETSc finds them too, and runs FieldSplit with hypre on ' +
    'two cores. The target is at most 13 times the time for 10 times the unknowns.',
  columns: [
    'Problem',
    'Unknowns',
    'Steps',
    'saddle-point',
    'Growth',
    'FieldSplit',
    'Ratio',
    'direct',
    'MUMPS',
  ],
  async *rows(lab) {
    for (const { dimension, cells } of SIZES) {
      let smaller: number | undefined;
      for (const n of cells) {
        const problem = await lab.gallery('stokes', { n, dimension });
        const timed = await lab.solve(problem, ours);
        const peers = [
          fieldSplit('BoomerAMG (HMIS)', 'coarsen_type=HMIS interp_type=ext+i P_max=4'),
          ...(smaller ? [] : [fieldSplit('BoomerAMG', '')]),
        ];
        const peer = await lab.bestPeer(problem, peers, 2, 1);
        const factorised = ['', ''];
        if (problem.unknowns <= FACTORISABLE[dimension]) {
          factorised[0] = seconds((await lab.solve(problem, { method: { type: 'direct' } }, 1)).seconds);
          factorised[1] = seconds((await lab.bestPeer(problem, [MUMPS], 2, 1)).seconds);
        }
        yield [
          `${dimension}D`,
          count(problem.unknowns),
          `${timed.result.iterations}`,
          seconds(timed.seconds),
          smaller ? ratio(timed.seconds, smaller) : '',
          seconds(peer.seconds),
          ratio(timed.seconds, peer.seconds),
          ...factorised,
        ];
        smaller = timed.seconds;
      }
    }
  },
} satisfies Section;
