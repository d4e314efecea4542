// An input and output thread: it parses and writes what would hold up the event loop.
import { lightTasks } from './light-tasks.js';
import { prepareUpload } from './matrix-body.js';
import { type Reply, replyWith, type Workplace } from './protocol.js';

const tasks = { ...lightTasks, prepareUpload };

export type IoTasks = typeof tasks;

export interface IoRequest<Name extends keyof IoTasks> {
  task: Name;
  input: Parameters<IoTasks[Name]>[0];
  workplace: Workplace;
}

export default function io<Name extends keyof IoTasks>({
  task,
  input,
  workplace,
}: IoRequest<Name>): Reply<ReturnType<IoTasks[Name]>> {
  const run = tasks[task] as (input: unknown, workplace: Workplace) => ReturnType<IoTasks[Name]>;
  return replyWith(() => run(input, workplace));
}
