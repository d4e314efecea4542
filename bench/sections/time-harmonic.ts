import { count, planOf, ratio, seconds, type Section } from '../support/lab.js';
import { factorisation, fieldSplit } from '../support/peers.js';

const SIDES = [22, 47];
/** Beyond this side the factorisations take minutes and gigabytes. */
const LARGEST_FACTORISED = 22;
const PEER_SECONDS = 25;

export default {
  title: 'Time-harmonic control in 3D',
  method:
    '`auto` on the complex optimality system with a control cost of 1e-4 and the frequency 10. ' +
    'This PETSc is built for real numbers, so MUMPS gets the equivalent real system. At the larger size ' +
    'PETSc runs FieldSplit with hypre instead.',
  columns: [
    'Complex unknowns',
    'What ran',
    'Steps',
    'Time',
    'Growth',
    'Our direct solve',
    'PETSc',
    'Time',
    'Ratio',
  ],
  async *rows(lab) {
    let previous: number | undefined;
    for (const n of SIDES) {
      const problem = await lab.gallery('time-harmonic-control', { n, dimension: 3 });
      const ours = await lab.solve(problem);
      const direct = await lab.solve(problem, { method: { type: 'direct' } }, 1).then(
        (run) => seconds(run.seconds),
        (error: Error) =>
          /factorisation-too-large/.test(error.message) ? 'refused: past 4 GiB' : Promise.reject(error),
      );
      const peer =
        n <= LARGEST_FACTORISED
          ? factorisation('mumps', 'lu')
          : fieldSplit('BoomerAMG (HMIS)', 'BoomerAMG (HMIS)', problem.unknowns);
      const theirs = await lab.peerWithin(problem, peer, PEER_SECONDS);
      const growth = previous ? ratio(ours.seconds, previous) : '';
      previous = ours.seconds;
      yield [
        count(problem.unknowns),
        planOf(ours.result),
        `${ours.result.iterations}`,
        seconds(ours.seconds),
        growth,
        direct,
        peer.name,
        theirs ? seconds(theirs) : `stopped at ${PEER_SECONDS} s`,
        theirs ? ratio(ours.seconds, theirs) : `below ${ratio(ours.seconds, PEER_SECONDS)}`,
      ];
    }
  },
} satisfies Section;
