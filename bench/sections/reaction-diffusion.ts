import type { ControlResult } from '../../src/schema/control.js';
import { krylovCounts, type Reactor, reactorProblem } from '../papers/tables/reactors.js';
import { mebibytes, seconds, type Section } from '../support/lab.js';

const CASES: [name: string, reactor: Reactor][] = [
  ['L-shape, h = 1/4', { n: 4 }],
  ['L-shape, h = 1/8', { n: 8 }],
  ['L-shape, h = 1/8, wave target, flux at most 0.5', { n: 8, target: 'wave', upper: 0.5 }],
  ['Shell, 2 elements thick', { name: 'cylindrical-shell', n: 2 }],
];

export default {
  title: 'Reaction-diffusion control',
  method:
    'The stand-in problems of the reaction-diffusion table over 20 time steps, to 1e-8, by sqp with multigrid and ' +
    'otherwise its defaults.',
  columns: [
    'Problem',
    'Unknowns',
    'SQP steps',
    'Newton systems',
    'Krylov steps',
    'Objective',
    'Memory',
    'krylovd',
  ],
  async *rows(lab) {
    const method = { type: 'sqp', blockPreconditioner: { type: 'amg' } };
    for (const [name, reactor] of CASES) {
      const request = { problem: reactorProblem(reactor), method, inline: false };
      const { result, seconds: time } = await lab.time<ControlResult>('/v1/control', request, 1);
      yield [
        name,
        (result.details!.unknowns as number).toLocaleString('en'),
        `${result.iterations}`,
        `${krylovCounts(result).flat().length}`,
        `${result.innerIterations}`,
        result.objective!.toFixed(7),
        mebibytes(result.memoryBytes),
        seconds(time),
      ];
    }
  },
} satisfies Section;
