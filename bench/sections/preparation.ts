import { type Lab, type Problem, ratio, seconds, type Section } from '../support/lab.js';
import { CURRENT_PEERS, CURRENT_PEERS_NEEDED } from '../support/peers.js';
import { stored, TUNED } from '../support/real-systems.js';

const WELL_SCALED = ['rough-3d', 'light-wind', 'recirculation'];
const PENALISED = ['linear-tetrahedra', 'bracket', 'anisotropy', 'plate'];
/** A difference of a few per cent needs more runs than the others. */
const PAIRS_PER_REPEAT = 3;

type Run = [problem: Problem, options?: object];

/** The two take turns, so that a slow spell of the machine meets both. */
async function compared(lab: Lab, name: string, what: string, runs: [Run, Run]): Promise<string[]> {
  const least = [Infinity, Infinity];
  for (let turn = 0; turn < 2 * PAIRS_PER_REPEAT * lab.repeats; turn++) {
    const [problem, options] = runs[turn % 2];
    least[turn % 2] = Math.min(least[turn % 2], (await lab.solve(problem, options, 1)).seconds);
  }
  const { label } = TUNED.find((system) => system.name === name)!;
  return [label, what, ...least.map(seconds), ratio(least[0], least[1])];
}

export default {
  title: 'The price of preparing',
  method:
    'Some of the real systems, by `auto`. A well-scaled one in a good order is solved as usual, and under the `stoppingRule` ' +
    '`residual`, which skips the preparation and its corrections. Others are sent with penalties of 1e30, and with their ' +
    'prescribed values eliminated by hand. The two runs take turns, three times for each repeat.',
  columns: ['System', 'Compared', 'First', 'Second', 'Ratio'],
  async *rows(lab) {
    if (!CURRENT_PEERS) return console.error(CURRENT_PEERS_NEEDED);
    for (const name of WELL_SCALED) {
      const problem = await stored(lab, name);
      const bare: Run = [problem, { stoppingRule: { type: 'residual' } }];
      yield compared(lab, name, 'prepared, and not', [[problem], bare]);
    }
    for (const name of PENALISED) {
      const [penalised, plain] = [await stored(lab, `${name}-penalised`), await stored(lab, name)];
      yield compared(lab, name, 'penalised, and eliminated', [[penalised], [plain]]);
    }
  },
} satisfies Section;
