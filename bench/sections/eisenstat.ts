import { ratio, seconds, type Section } from '../support/lab.js';

const PROBLEMS = [
  { label: 'Neumann Laplacian, 500^2', name: 'neumann-laplacian', n: 500 },
  { label: 'Poisson, 64^3', name: 'poisson-3d', n: 64 },
  { label: 'Curl-curl, 45^3', name: 'curl-curl', n: 45 },
];

export default {
  title: 'A step of E-SSOR',
  method:
    "The time of a MINRES step with SSOR, with and without Eisenstat's trick: that of a solve to 1e-7 from a cached " +
    'set-up, checks of the residual included, over its steps.',
  columns: ['Problem', 'E-SSOR', 'SSOR', 'Ratio'],
  async *rows(lab) {
    for (const { label, name, n } of PROBLEMS) {
      const problem = await lab.gallery(name, { n });
      const steps: number[] = [];
      for (const eisenstat of [true, false]) {
        const options = {
          method: { type: 'minres' },
          preconditioner: { type: 'ssor', eisenstat },
          tolerance: 1e-7,
          cache: true,
        };
        const { result } = await lab.solve(problem, options, lab.repeats + 1);
        steps.push(result.timings.solveSeconds / result.iterations);
      }
      yield [label, ...steps.map(seconds), ratio(steps[0], steps[1])];
    }
  },
} satisfies Section;
