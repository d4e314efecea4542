import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import type { SolveResult } from '../../src/schema/solve.js';
import { type Lab, planOf, ratio, seconds, type Section } from '../support/lab.js';
import { CURRENT_PEERS, CURRENT_PEERS_NEEDED, petsc, runCurrent, SYSTEMS } from '../support/peers.js';

const optionsOf = (...choice: Parameters<typeof petsc>): string =>
  (petsc(...choice) as { petsc: string }).petsc;

const CASES: [name: string, label: string, petsc?: string][] = [
  ['diffusion-2d', 'Diffusion, 2D', optionsOf('CG', 'BoomerAMG (HMIS)')],
  ['diffusion-3d', 'Diffusion, 3D', optionsOf('CG', 'BoomerAMG (HMIS, aggressive)')],
  ['convection-2d', 'Convection, 2D', optionsOf('BiCGStab', 'BoomerAMG (HMIS)')],
  ['convection-3d', 'Convection, 3D', optionsOf('BiCGStab', 'block ILU')],
  ['newton', 'A Newton loop, 2D', optionsOf('CG', 'BoomerAMG (HMIS)')],
  [
    'sweep',
    'A frequency sweep, 2D',
    '-ksp_type gmres -ksp_pc_side right -pc_type lu -pc_factor_mat_solver_type mumps',
  ],
  ['unrelated', 'Unrelated matrices'],
];

async function solveAll(lab: Lab, folder: string, options: object): Promise<SolveResult[]> {
  const results: SolveResult[] = [];
  for (let step = 0; step < readdirSync(folder).length / 2; step++) {
    const body = new FormData();
    body.append('request', JSON.stringify({ keep: false, inline: false, ...options }));
    body.append('matrix', new Blob([readFileSync(join(folder, `A${step}.npz`))]));
    body.append('rhs', new Blob([readFileSync(join(folder, `b${step}.npy`))]));
    const reply = await fetch(`${lab.server.url}/v1/solve`, {
      method: 'POST',
      body,
      headers: { accept: 'application/zip' },
    });
    const { result } = JSON.parse(
      Buffer.from(unzipSync(new Uint8Array(await reply.arrayBuffer()))['job.json']).toString(),
    );
    if (result?.status !== 'converged')
      throw new Error(`Step ${step} of ${folder} did not converge: ${JSON.stringify(result)}`);
    results.push(result);
  }
  return results;
}

const totalOf = (results: SolveResult[]): number =>
  results.reduce((sum, { timings }) => sum + timings.setupSeconds + timings.solveSeconds, 0);

export default {
  title: 'Sequences',
  method:
    'Sixteen related systems of 90,000 to 250,000 unknowns, each uploaded, solved by `auto` and verified. Times are the solver’s ' +
    'own, added up. PETSc starts from the last solution, and renews its preconditioner at every step, at ' +
    'every fourth or never, whichever is quickest in one run of each. It gets the complex sweep as the equivalent real system.',
  columns: [
    'Sequence',
    'What ran',
    'Kept, refreshed, rebuilt',
    'Alone',
    'With `sequence`',
    'Ratio',
    'PETSc',
    'Ratio to PETSc',
  ],
  async *rows(lab) {
    if (!CURRENT_PEERS) return console.error(CURRENT_PEERS_NEEDED);
    for (const [name, label, options] of CASES) {
      const folder = join(SYSTEMS, `sequence-${name}`);
      if (!existsSync(folder)) await runCurrent('sequence.py', ['write', name, folder], 1);
      let [alone, ours, results] = [Infinity, Infinity, [] as SolveResult[]];
      for (let run = 0; run < lab.repeats; run++) {
        alone = Math.min(alone, totalOf(await solveAll(lab, folder, { cache: false })));
        results = await solveAll(lab, folder, { sequence: `${name}-${run}` });
        ours = Math.min(ours, totalOf(results));
      }
      const setups = ['kept', 'refreshed', 'rebuilt'].map(
        (kind) => results.filter(({ reuse }) => reuse?.setup === kind).length,
      );
      const lags = options
        ? await runCurrent<{ seconds: number }>('sequence.py', ['solve', folder, options], 2)
        : [];
      const peer = Math.min(...lags.map((lag) => lag.seconds));
      const beside = lags.length > 0 ? [seconds(peer), ratio(ours, peer)] : ['', ''];
      yield [
        label,
        planOf(results[0]),
        setups.join(', '),
        seconds(alone),
        seconds(ours),
        ratio(ours, alone),
        ...beside,
      ];
    }
  },
} satisfies Section;
