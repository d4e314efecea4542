import type { SolveResult } from '../../src/schema/solve.js';
import { type Lab, planOf, type Problem, ratio, seconds, type Section, type Timed } from '../support/lab.js';
import { CURRENT_PEERS, CURRENT_PEERS_NEEDED } from '../support/peers.js';
import { KEPT_BACK, stored, TUNED } from '../support/real-systems.js';

const PLANS = [
  ['direct', { type: 'none' }],
  ['cg', { type: 'jacobi' }],
  ['cg', { type: 'ic' }],
  ['cg', { type: 'amg' }],
  ['bicgstab', { type: 'ilu', parts: 2 }],
  ['bicgstab', { type: 'amg' }],
  ['gmres', { type: 'saddle-point', form: 'triangular' }],
] as const;

/** The quickest of the plans that converge within the limit. */
async function bestPlan(lab: Lab, problem: Problem, limit: number): Promise<Timed<SolveResult> | undefined> {
  let best: Timed<SolveResult> | undefined;
  for (const [type, preconditioner] of PLANS) {
    const options = { method: { type }, preconditioner, timeLimitSeconds: 1.2 * (best?.seconds ?? limit) };
    const run = await lab.solve(problem, options).catch(() => undefined);
    if (run && run.seconds < (best?.seconds ?? Infinity)) best = run;
  }
  return best;
}

export default {
  title: 'The choice of auto',
  method:
    'On the real systems, `auto` beside the quickest of seven named plans: `direct`; CG with Jacobi, IC or AMG; BiCGStab ' +
    'with ILU or AMG; GMRES with `saddle-point`. The last column compares the x of `auto` on one thread and on two.',
  columns: ['System', '`auto` ran', 'Time', 'Best named plan', 'Time', 'Ratio', 'The bits of x'],
  async *rows(lab) {
    if (!CURRENT_PEERS) return console.error(CURRENT_PEERS_NEEDED);
    for (const { name, label } of [...TUNED, ...KEPT_BACK].filter(({ direct }) => !direct)) {
      const problem = await stored(lab, name);
      // This run also warms the server up for the timed ones.
      const alone = await lab.solve(problem, { threads: 1 }, 1);
      const auto = await lab.solve(problem);
      const isSame = (await lab.download(auto.id)).equals(await lab.download(alone.id));
      const best = await bestPlan(lab, problem, auto.seconds);
      yield [
        label,
        planOf(auto.result),
        seconds(auto.seconds),
        ...(best
          ? [planOf(best.result), seconds(best.seconds), ratio(auto.seconds, best.seconds)]
          : ['none is quicker', '', '']),
        isSame ? 'the same' : 'differ',
      ];
    }
  },
} satisfies Section;
