import { count, ratio, seconds, type Section } from '../support/lab.js';
import { runPython } from '../support/peers.js';

type Times = Record<'unknowns' | 'wall' | 'own' | 'pyamg' | 'limit', number> & { scipy: number | null };

export default {
  title: 'From Python',
  method:
    '`krylovd.spsolve(A, b)` over loopback on 3D Poisson, from the SciPy matrix to the NumPy answer, with no cached set-up. ' +
    'PyAMG is the better of its classical and its aggregation ' +
    "solver, with CG. Times are the best of the repeats; SciPy's `spsolve` runs once.",
  columns: [
    'Unknowns',
    '`krylovd.spsolve`',
    "The solver's own",
    'PyAMG',
    'Ratio to PyAMG',
    "SciPy's `spsolve`",
  ],
  async *rows(lab) {
    const { unknowns, wall, own, pyamg, scipy, limit } = await runPython<Times>('python_client.py', [
      lab.server.url,
      `${lab.repeats}`,
    ]);
    yield [
      count(unknowns),
      ...[wall, own, pyamg].map(seconds),
      ratio(wall, pyamg),
      scipy === null ? `over ${limit} s` : seconds(scipy),
    ];
  },
} satisfies Section;
