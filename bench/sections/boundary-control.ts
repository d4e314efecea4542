import type { ControlResult } from '../../src/schema/control.js';
import { type Lab, mebibytes, ratio, seconds, type Section, type Timed } from '../support/lab.js';
import { runPython } from '../support/peers.js';

/** 16,129 and 160,801 nodes. */
const CELLS = [126, 400];
const PEER_SECONDS = 20;

function heatedWall(lab: Lab, cells: number, controlCost: number): Promise<Timed<ControlResult>> {
  const problem = {
    type: 'linear-quadratic',
    domain: { type: 'box', cells: [cells, cells] },
    boundary: [{ type: 'dirichlet', on: ['right'] }],
    control: { on: ['left'] },
    observation: { where: 'x > 0.2 && x < 0.4' },
    target: '0.3 + 0.2*sin(3*pi*y)',
    controlCost,
    controlBounds: { lower: -2, upper: 2 },
  };
  return lab.time<ControlResult>('/v1/control', { problem });
}

export default {
  title: 'Boundary control',
  method:
    'A bounded flux through the left side of the unit square, with a watched strip, by auto to 1e-8, assembly included. ' +
    'Growth is from 16,129 to 160,801 nodes. The peer is ' +
    "L-BFGS-B on SciPy's splu in its symmetric mode, without assembly, stopped within 1e-8 of our objective or after " +
    `${PEER_SECONDS} s.`,
  columns: [
    'Cost',
    'Steps, rank',
    'krylovd',
    'Memory',
    'Growth of time, memory',
    'L-BFGS-B (evaluations)',
    'Ratio',
  ],
  async *rows(lab) {
    for (const cost of [1e-2, 1e-4, 1e-6, 1e-8]) {
      const small = await heatedWall(lab, CELLS[0], cost);
      const { result, seconds: time } = await heatedWall(lab, CELLS[1], cost);
      const peer = await runPython<{ seconds: number; evaluations: number; excess: number }>(
        'boundary_control.py',
        [CELLS[1], cost, result.objective, PEER_SECONDS].map(String),
      );
      const shortfall =
        Math.abs(peer.excess) > 1e-8 ? `; objectives ${peer.excess.toExponential(0)} apart` : '';
      yield [
        cost.toExponential(),
        `${result.iterations}, ${String(result.details?.hessianRank)}`,
        seconds(time),
        mebibytes(result.memoryBytes),
        `${ratio(time, small.seconds)}, ${ratio(result.memoryBytes, small.result.memoryBytes)}`,
        `${seconds(peer.seconds)} (${peer.evaluations}${shortfall})`,
        ratio(time, peer.seconds),
      ];
    }
  },
} satisfies Section;
