// POST /v1/solve, /v1/control and /v1/analyze: each makes a job, and waits for it, streams it or leaves it.
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import type { JobRecord } from '../src/jobs/backend.js';
import { summaryOf } from '../src/jobs/jobs.js';
import { FileOptions } from '../src/schema/file-options.js';
import { jobKinds } from '../src/schema/kinds.js';
import { problem, ProblemError } from '../src/schema/problem.js';
import { withBody } from './bodies.js';
import { Binary, content, EventStream, problems, type RouteContext, type Routes } from './context.js';
import { whileConnected } from './event-streams.js';
import { jobOfKind, kindNames } from './job-schemas.js';

/** A stream that breaks leaves its client this long to take it up again before the job is cancelled. */
const RECONNECT_MS = 1000;

const Headers = z.looseObject({
  prefer: z.string().optional().describe('`respond-async` answers 202 at once.'),
  'idempotency-key': z
    .string()
    .min(1)
    .max(255)
    .optional()
    .describe('Makes a retry return the same job, which then outlives its connection.'),
});

function cancelAbandoned(reply: FastifyReply, { order }: JobRecord, { service }: RouteContext): void {
  if (order.idempotencyKey !== undefined || service.stopped.aborted) return;
  service.jobs
    .cancel(order.owner, order.id)
    .catch((error: unknown) => reply.log.debug({ err: error }, 'nothing to cancel'));
}

async function stream(reply: FastifyReply, job: JobRecord, context: RouteContext): Promise<void> {
  const { id } = job.order;
  await context.streams.send(reply, id, 0);
  if (!reply.raw.destroyed) return;
  setTimeout(
    () => context.streams.isFollowed(id) || cancelAbandoned(reply, job, context),
    RECONNECT_MS,
  ).unref();
}

async function wait(reply: FastifyReply, { order }: JobRecord, context: RouteContext): Promise<Buffer> {
  const { service } = context;
  const job = await service.jobs.ended(order.owner, order.id, whileConnected(reply.raw, service));
  const { error } = summaryOf(job);
  if (error) throw new ProblemError(error);
  if (job.ending) return service.jobs.render(job);
  if (service.stopped.aborted) {
    const detail =
      'The server is shutting down. The job is kept and will run again: fetch it from its Location.';
    throw new ProblemError({ ...problem(503, 'shutting-down', detail), instance: `/v1/jobs/${order.id}` });
  }
  cancelAbandoned(reply, job, context);
  return service.jobs.render(job);
}

export const computeRoutes: Routes = async (app, context) => {
  const { service, streams } = context;
  for (const kind of kindNames) {
    const { summary, request: Request, files } = jobKinds[kind];
    const Parts = z.object({
      request: z.string().optional().describe('The rest of the request, as JSON.'),
      ...Object.fromEntries(Object.keys(files).map((name) => [name, Binary.optional()])),
      files: z
        .record(z.string(), FileOptions)
        .optional()
        .describe('How to read each file, by its part, where that is ambiguous.'),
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
          'text/event-stream': EventStream,
        }),
        202: content('The job as it was accepted.', { 'application/json': jobOfKind[kind] }),
        ...problems,
      },
    };

    app.post(`/v1/${kind}`, { schema }, async (request, reply) => {
      const { accept = '', prefer = '', 'idempotency-key': idempotencyKey } = request.headers;
      const mode = /\brespond-async\b/i.test(prefer)
        ? 'async'
        : accept.includes('text/event-stream')
          ? 'stream'
          : 'wait';
      if (mode === 'stream') streams.refuseIfFull();
      const caller = { owner: request.owner, requestId: request.id, idempotencyKey };
      const job = await withBody(request, Object.keys(Parts.shape), service, ({ parts, bytes }) =>
        service.admission.submit({ kind, parts }, bytes, caller),
      );
      request.log = request.log.child({ jobId: job.order.id });
      reply.header('location', `/v1/jobs/${job.order.id}`);
      // A client that waits is promised nothing until its job has ended.
      if (mode !== 'wait') await service.backend.store.sync();
      if (mode === 'stream') return stream(reply, job, context);
      if (mode === 'async') reply.code(202).header('preference-applied', 'respond-async');
      const body = await (mode === 'async' ? service.jobs.render(job) : wait(reply, job, context));
      return reply.type('application/json; charset=utf-8').send(body);
    });
  }
};
