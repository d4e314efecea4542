// POST /v1/solve, /v1/control and /v1/analyze: each makes a job, and waits for it, streams it or leaves it.
import type { IncomingHttpHeaders } from 'node:http';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import type { JobRecord } from '../src/jobs/backend.js';
import { summaryOf } from '../src/jobs/jobs.js';
import type { Service } from '../src/jobs/service.js';
import { FileOptions } from '../src/schema/file-options.js';
import { jobKinds } from '../src/schema/kinds.js';
import { problem, ProblemError } from '../src/schema/problem.js';
import { withBody } from './bodies.js';
import { Archive, Binary, content, EventStream, problems, type Routes } from './context.js';
import { jobOfKind, kindNames } from './job-schemas.js';
import { Parting } from './parting.js';
import { acceptedType, preferences, sendJob, STREAM_TYPE, whileConnected, ZIP_TYPE } from './replies.js';

const Headers = z.looseObject({
  prefer: z
    .string()
    .optional()
    .describe('`respond-async` answers 202 at once, and `wait=N` if the job has not ended in N seconds.'),
  'idempotency-key': z
    .string()
    .min(1)
    .max(255)
    .optional()
    .describe('Makes a retry return the same job, which then outlives its connection.'),
});

/** Without `seconds`, the job ends with its connection. */
async function wait(
  reply: FastifyReply,
  { order }: JobRecord,
  service: Service,
  seconds?: number,
): Promise<FastifyReply> {
  const parting = new Parting(reply, order, service);
  try {
    const job = await service.jobs.ended(order.owner, order.id, whileConnected(reply.raw, service, seconds));
    const { error } = summaryOf(job);
    if (error) throw new ProblemError(error);
    if (job.ending) return await sendJob(reply, service, job, parting.forget);
    if (seconds !== undefined) return await sendJob(reply.code(202), service, job);
    if (!service.stopped.aborted) {
      await parting.abandon();
      return reply.hijack();
    }
    const remedy =
      order.keep === false
        ? 'Send the job again.'
        : 'The job is kept and will run again: fetch it from its Location.';
    const stopped = problem(503, 'shutting-down', `The server is shutting down. ${remedy}`);
    throw new ProblemError({ ...stopped, instance: `/v1/jobs/${order.id}` });
  } finally {
    await parting.forget();
  }
}

/** The header by which a job outlasts its reply, if there is one. */
function outlastingHeader(headers: IncomingHttpHeaders): string | undefined {
  const { isAsync, waitSeconds } = preferences(headers);
  if (isAsync) return 'Prefer: respond-async';
  if (waitSeconds !== undefined) return 'Prefer: wait';
  return headers['idempotency-key'] === undefined ? undefined : 'an Idempotency-Key';
}

export const computeRoutes: Routes = async (app, context) => {
  const { service, streams } = context;
  for (const kind of kindNames) {
    const { summary, request: Request, files } = jobKinds[kind];
    const Parts = z
      .object({
        request: z.string().optional().describe('The rest of the request, as JSON.'),
        ...Object.fromEntries(Object.keys(files).map((name) => [name, Binary.optional()])),
        files: z
          .record(z.string(), FileOptions)
          .optional()
          .describe('How to read each file, by its part, where that is ambiguous.'),
      })
      .meta({
        id: `${kind[0].toUpperCase()}${kind.slice(1)}Parts`,
        description:
          'A part named by a JSON pointer, such as `/preconditioner/matrix`, is the file for a null at that place in `request`.',
      });
    const schema = {
      operationId: kind,
      tags: ['compute'],
      summary,
      headers: Headers,
      body: content('JSON, or files with JSON for the rest.', {
        'application/json': Request,
        'multipart/form-data': Parts,
      }),
      response: {
        200: content('The job when it has ended, or its events.', {
          'application/json': jobOfKind[kind],
          [STREAM_TYPE]: EventStream,
          [ZIP_TYPE]: Archive,
        }),
        202: content('The job as it was accepted.', { 'application/json': jobOfKind[kind] }),
        ...problems,
      },
    };

    app.post(`/v1/${kind}`, { schema }, async (request, reply) => {
      const { owner, headers } = request;
      const { isAsync, waitSeconds } = preferences(headers);
      const isStream = !isAsync && acceptedType(headers, ZIP_TYPE, STREAM_TYPE) === STREAM_TYPE;
      if (isStream) await streams.refuseIfFull(owner);
      const caller = { owner, requestId: request.id, idempotencyKey: headers['idempotency-key'] };
      const outlasting = outlastingHeader(headers);
      const job = await withBody(request, Object.keys(Parts.shape), service, (body) =>
        service.admission.submit(kind, body, caller, { outlasting, isStream }),
      );
      const { order } = job;
      request.log = request.log.child({ jobId: order.id });
      reply.header('location', `/v1/jobs/${order.id}`);
      // A client that only waits is promised nothing until its job has ended.
      if (outlasting || (isStream && order.keep !== false)) await service.backend.store.sync();
      if (isStream) {
        const parting = new Parting(reply, order, service);
        if (await streams.send(reply, order.id, 0, parting.forget)) return;
        return outlasting ? undefined : parting.abandonUnlessFollowed();
      }
      if (waitSeconds !== undefined) reply.header('preference-applied', `wait=${waitSeconds}`);
      else if (isAsync)
        return sendJob(reply.code(202).header('preference-applied', 'respond-async'), service, job);
      return wait(reply, job, service, waitSeconds);
    });
  }
};
