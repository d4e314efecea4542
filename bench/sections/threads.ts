import { ratio, seconds, type Section } from '../support/lab.js';
import { endProcess, startProcess } from '../support/server-process.js';

const PROBLEMS = [
  { label: '3D Poisson, 100^3', name: 'poisson-3d', parameters: { n: 100 } },
  {
    label: '2D Poisson, 1000^2, varying',
    name: 'poisson-2d',
    parameters: { n: 1000, coefficient: 'smooth' },
  },
  {
    label: '3D convection-diffusion, 80^3',
    name: 'convection-diffusion',
    parameters: { n: 80, dimension: 3 },
  },
];

export default {
  title: 'Threads',
  method:
    '`auto` on one thread and on two, set-up included. Both are timed again while two other processes keep both ' +
    'cores busy.',
  columns: ['Problem', '1 thread', '2 threads', 'Gain', 'Busy: 2 threads over 1', 'The bits of x'],
  async *rows(lab) {
    for (const { label, name, parameters } of PROBLEMS) {
      const problem = await lab.gallery(name, { ...parameters, rhs: 'random' });
      const [one, two] = [await lab.solve(problem, { threads: 1 }), await lab.solve(problem, { threads: 2 })];
      const spinners = [0, 1].map(() =>
        startProcess([process.execPath, '-e', 'for (const end = Date.now() + 120e3; Date.now() < end; );']),
      );
      const busy = [await lab.solve(problem, { threads: 2 }, 2), await lab.solve(problem, { threads: 1 }, 2)];
      await Promise.all(spinners.map((spinner) => endProcess(spinner, 'SIGKILL')));
      const bits = (await lab.download(one.id)).equals(await lab.download(two.id)) ? 'the same' : 'DIFFERENT';
      yield [
        label,
        seconds(one.seconds),
        seconds(two.seconds),
        ratio(one.seconds, two.seconds),
        ratio(busy[0].seconds, busy[1].seconds),
        bits,
      ];
    }
  },
} satisfies Section;
