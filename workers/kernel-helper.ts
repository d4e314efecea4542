// A helper thread: it shares a solver thread's memory and runs chunks of its kernels.
import { workerData } from 'node:worker_threads';
import { instantiate } from '../src/runtime/instance.js';
import type { HelperData } from '../src/runtime/team.js';
import { TeamBoard } from '../src/runtime/team-board.js';

const { module, memory, index } = workerData as HelperData;
const kernels = instantiate(module, memory);
kernels.joinTeam(index);
new TeamBoard(memory, kernels).help(index);
