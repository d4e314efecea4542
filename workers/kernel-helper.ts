// A helper thread: it shares a solver thread's memory and runs chunks of its kernels.
import { workerData } from 'node:worker_threads';
import { instantiate } from '../src/numerics/kernels/instance.js';
import type { HelperData } from '../src/numerics/kernels/team.js';
import { TeamBoard } from '../src/numerics/kernels/team-board.js';

const { module, memory, index } = workerData as HelperData;
const kernels = instantiate(module, memory);
kernels.joinTeam(index);
new TeamBoard(memory, kernels).help(index);
