import { count, mebibytes, planOf, type Problem, ratio, seconds, type Section } from '../support/lab.js';
import { CURRENT_PEERS, CURRENT_PEERS_NEEDED, runCurrent } from '../support/peers.js';
import { KEPT_BACK, type Rival, stored, TUNED } from '../support/real-systems.js';

/** The first peer may take this long, and each later one a third more than the best so far. */
const FIRST_SECONDS = 60;

/** The quickest that solves it. A peer gets the benefit of the doubt up to a true residual of 1e-6. */
async function bestPeer(
  { folder }: Problem,
  peers: Rival[],
  repeats: number,
): Promise<{ name: string; seconds: number }> {
  let best = { name: 'none', seconds: Infinity };
  for (const peer of peers) {
    const [name, options] =
      typeof peer === 'string' ? [peer.toUpperCase(), peer] : [peer.name, (peer as { petsc: string }).petsc];
    const args = [folder, options, `${Math.min(FIRST_SECONDS, 1.33 * best.seconds)}`, `${repeats}`];
    const runs = await runCurrent<{ seconds: number; residual: number }>(
      'peer.py',
      args,
      typeof peer === 'string' ? 1 : 2,
    );
    const least = Math.min(...runs.filter(({ residual }) => residual <= 1e-6).map((run) => run.seconds));
    console.error(`  ${name}: ${Number.isFinite(least) ? seconds(least) : 'too slow, or not solved'}`);
    if (least < best.seconds) best = { name, seconds: least };
  }
  return best;
}

export default {
  title: 'Real systems',
  method:
    'Systems that scikit-fem assembled, most on Gmsh meshes in the mesher’s own order, and a few from finite volumes. krylovd gets ' +
    'no option but `coordinates`, where PETSc has them too, or `direct` where that is asked for. The peer is the quickest of ' +
    'several configurations of PETSc with hypre and MUMPS, of MKL’s PARDISO and of CHOLMOD, all from conda-forge and on the ' +
    'same two cores. Both sides solve to 1e-8, set-up included; ours is the wall time of the request. The second group was ' +
    'not used in tuning, though other systems of its kinds were. `BENCH_ONLY` takes a list of names.',
  columns: ['System', 'Unknowns', 'What ran', 'Steps', 'Memory', 'krylovd', 'Best peer', 'Time', 'Ratio'],
  async *rows(lab) {
    if (!CURRENT_PEERS) return console.error(CURRENT_PEERS_NEEDED);
    const only = process.env.BENCH_ONLY?.split(',');
    for (const [group, cases] of Object.entries({ 'used in tuning': TUNED, 'kept back': KEPT_BACK })) {
      const ratios: number[] = [];
      for (const { name, label, peers, direct } of cases.filter(({ name }) => only?.includes(name) ?? true)) {
        const problem = await stored(lab, name);
        const { result, seconds: ours } = await lab.solve(problem, direct && { method: { type: 'direct' } });
        const peer = await bestPeer(problem, peers, lab.repeats);
        ratios.push(ours / peer.seconds);
        const ran = [planOf(result), `${result.iterations}`, mebibytes(result.memoryBytes), seconds(ours)];
        yield [
          label,
          count(problem.unknowns),
          ...ran,
          peer.name,
          seconds(peer.seconds),
          ratio(ours, peer.seconds),
        ];
      }
      const mean = Math.exp(ratios.reduce((sum, value) => sum + Math.log(value), 0) / ratios.length);
      yield [`**Geometric mean, ${group}**`, ...Array<string>(7).fill(''), `**${mean.toFixed(2)}**`];
    }
  },
} satisfies Section;
