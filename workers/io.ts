// An input and output thread: it parses and writes what would hold up the event loop.
import { prepareJob } from './intake.js';
import { type Reply, replyWith, type Workplace } from './protocol.js';
import { renderArray, renderMembers } from './rendering.js';
import { prepareUpload } from './uploads.js';

const tasks = { prepareJob, prepareUpload, renderArray, renderMembers };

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
