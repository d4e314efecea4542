import { count, ratio, seconds, type Section } from '../support/lab.js';
import { fieldSplit, type Peer } from '../support/peers.js';

/** Cells along each side: the second of a pair has ten times the unknowns of the first. */
const SIZES = [
  { dimension: 2, cells: [101, 320] },
  { dimension: 3, cells: [20, 43] },
];
/** Past these numbers of unknowns, by dimension, a factorisation takes minutes or does not fit. */
const FACTORISABLE: Record<number, number> = { 2: 400_000, 3: 50_000 };

const ours = {
  method: { type: 'gmres', restart: 60 },
  preconditioner: { type: 'saddle-point', form: 'triangular' },
};

const FIELD_SPLITS = [fieldSplit('BoomerAMG (HMIS)', 'Jacobi'), fieldSplit('BoomerAMG', 'Jacobi')];

/** The pressure's constant is a null vector, which MUMPS must be told to expect, and its pivoting needs room. */
const MUMPS: Peer = {
  name: 'MUMPS',
  petsc:
    '-ksp_type preonly -pc_type cholesky -pc_factor_mat_solver_type mumps -mat_mumps_icntl_24 1 -mat_mumps_icntl_14 200',
};

export default {
  title: 'Stokes flow',
  method:
    'A driven cavity on a staggered grid, sent as one assembled matrix whose blocks krylovd finds by itself, to 1e-8 ' +
    'with GMRES and the triangular form of saddle-point. PETSc finds them too, and runs FieldSplit with hypre on ' +
    'two cores, and MUMPS on one, where it is quicker.',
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
        const peer = await lab.bestPeer(problem, FIELD_SPLITS, 2, 1);
        const factorised = ['', ''];
        if (problem.unknowns <= FACTORISABLE[dimension]) {
          factorised[0] = seconds((await lab.solve(problem, { method: { type: 'direct' } }, 1)).seconds);
          factorised[1] = seconds((await lab.bestPeer(problem, [MUMPS], 1, 1)).seconds);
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
