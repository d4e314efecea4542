import type { ControlResult } from '../../src/schema/control.js';
import { count, type Lab, mebibytes, ratio, seconds, type Section, type Timed } from '../support/lab.js';
import { runPython } from '../support/peers.js';

const [COST, BOUND] = [1e-5, 30];
const PEER_SECONDS = 30;

function solveOnSquare(
  lab: Lab,
  cells: number,
  changes: object,
  repeats?: number,
): Promise<Timed<ControlResult>> {
  const problem = {
    type: 'linear-quadratic',
    domain: { type: 'box', cells: [cells, cells] },
    target: 'sin(2*pi*x)*sin(2*pi*y)*exp(2*x)/6',
    controlCost: COST,
    controlBounds: { lower: -BOUND, upper: BOUND },
    ...changes,
  };
  return lab.time<ControlResult>('/v1/control', { problem }, repeats);
}

const figures = ({ result, seconds: time }: Timed<ControlResult>): string[] => [
  `${result.iterations} (${result.innerIterations})`,
  mebibytes(result.memoryBytes),
  seconds(time),
];

async function besideCvxopt(ours: Timed<ControlResult>, solver: 'default' | 'tuned'): Promise<string[]> {
  const peer = await runPython<{ seconds: number; objective?: number; status: string }>(
    'control.py',
    [256, COST, BOUND, solver, PEER_SECONDS].map(String),
  );
  const [time, share] = [seconds(peer.seconds), ratio(ours.seconds, peer.seconds)];
  if (peer.objective === undefined)
    return [`CVXOPT, ${solver} (${peer.status})`, `over ${time}`, `under ${share}`];
  const apart = Math.abs(peer.objective / ours.result.objective! - 1).toExponential(0);
  return [`CVXOPT, ${solver} (${peer.status}; objectives ${apart} apart)`, time, share];
}

export default {
  title: 'Optimal control',
  method:
    `Poisson control on the unit square with a cost of ${COST.toExponential()} and bounds that hold a third of the control, ` +
    'by auto to 1e-8, assembly included. With 10^6 nodes the time is also given in Poisson solves of that size. ' +
    'With 257^2 nodes the peer is CVXOPT on the same quadratic program. CVXOPT runs with its ' +
    'default solver for the Newton systems, and tuned with one written for this problem on CHOLMOD. It is stopped ' +
    `after ${PEER_SECONDS} s.`,
  columns: ['Problem', 'Steps (inner)', 'Memory', 'krylovd', 'Beside', 'Its time', 'Ratio'],
  async *rows(lab) {
    const poisson = await lab.solve(await lab.gallery('poisson-2d', { n: 1000 }));
    const masses = { lumped: { lumpMass: true }, consistent: {} };
    for (const [name, changes] of Object.entries(masses)) {
      const ours = await solveOnSquare(lab, 1001, changes, 1);
      const beside = ['a Poisson solve', seconds(poisson.seconds), ratio(ours.seconds, poisson.seconds)];
      yield [`${count(1e6)} nodes, ${name} mass`, ...figures(ours), ...beside];
    }
    const ours = await solveOnSquare(lab, 256, masses.lumped);
    for (const solver of ['default', 'tuned'] as const)
      yield ['257^2 nodes, lumped mass', ...figures(ours), ...(await besideCvxopt(ours, solver))];
  },
} satisfies Section;
