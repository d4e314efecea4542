// An input and output thread: it parses and writes what would hold up the event loop.
import { type PreparedJob, prepareJob, type Submission } from './intake.js';
import { prepareUpload } from './matrix-body.js';
import { type Body, partsOf } from './multipart.js';
import { type Blob, failureOf, type Reply, type Workplace } from './protocol.js';
import { render } from './rendering.js';
import { freeNow, largeBuffers, moving } from './transfer.js';

async function prepareBody(
  { body, ...submission }: Omit<Submission, 'parts'> & { body: Body },
  workplace: Workplace,
): Promise<PreparedJob> {
  return prepareJob({ ...submission, parts: await partsOf(body, workplace.limits) }, workplace);
}

const tasks = { prepareBody, prepareUpload, render };

export type IoTaskName = keyof typeof tasks;
export type IoInput<Name extends IoTaskName> = Parameters<(typeof tasks)[Name]>[0];
export type IoOutput<Name extends IoTaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;

interface IoRequest {
  task: IoTaskName;
  input: IoInput<IoTaskName>;
  workplace: Workplace;
}

function contentsOf(output: IoOutput<IoTaskName>): Blob['content'][] {
  if ('uploads' in output)
    return [output.request, ...output.uploads.map(({ blob }) => blob)].map(({ content }) => content);
  return ['blob' in output ? output.blob.content : output.content];
}

export default async function io({ task, input, workplace }: IoRequest): Promise<Reply<unknown>> {
  let moved: Blob['content'][] = [];
  try {
    const value = await tasks[task](input as never, workplace);
    return moving({ value }, (moved = contentsOf(value)));
  } catch (error) {
    return failureOf(error);
  } finally {
    const inUse = largeBuffers(moved);
    const given = 'body' in input ? input.body : input.blob;
    if (given) freeNow(largeBuffers([given.content]).filter((buffer) => !inUse.includes(buffer)));
  }
}
