import { z } from 'zod';
import { InputError } from '../src/data/errors.js';
import { ArrayFormat, JobFilter, JobSummary } from '../src/schema/job.js';
import { InlineArray } from '../src/schema/vector.js';
import {
  Archive,
  Binary,
  content,
  EventStream,
  IdParameter,
  NoContent,
  PageQuery,
  problems,
  type Routes,
} from './context.js';
import { Job } from './job-schemas.js';
import { JSON_TYPE, preferences, sendDownload, sendJob, whileConnected, ZIP_TYPE } from './replies.js';

const MEDIA_TYPES: Record<ArrayFormat, string> = {
  json: JSON_TYPE,
  npy: 'application/octet-stream',
  mtx: 'text/plain; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  mat: 'application/octet-stream',
  vtu: 'application/xml',
};

const oneJob = { tags: ['jobs'], params: IdParameter };
const jobReply = { 200: content('The job.', { 'application/json': Job }), ...problems };

export const jobRoutes: Routes = async (app, { service, streams }) => {
  const { jobs, backend } = service;

  app.get(
    '/v1/jobs',
    {
      schema: {
        operationId: 'listJobs',
        tags: ['jobs'],
        summary: 'List jobs, newest first',
        querystring: PageQuery.extend(JobFilter.shape),
        response: {
          200: z.object({ jobs: z.array(JobSummary) }).describe('The jobs, without their results.'),
          ...problems,
        },
      },
    },
    async ({ owner, query }) => ({ jobs: await jobs.list(owner, query) }),
  );

  app.delete(
    '/v1/jobs',
    {
      schema: {
        operationId: 'deleteJobs',
        tags: ['jobs'],
        summary: 'Delete all jobs that pass a filter, and cancel them if need be',
        querystring: JobFilter,
        response: { 200: z.object({ deleted: z.int() }).describe('How many are gone.'), ...problems },
      },
    },
    async ({ owner, query }) => {
      if (Object.keys(query).length === 0)
        throw new InputError(
          'invalid-request',
          'This would delete all jobs. Choose them by label, state or kind.',
        );
      return { deleted: await jobs.deleteAll(owner, query) };
    },
  );

  app.get(
    '/v1/jobs/:id',
    {
      schema: {
        ...oneJob,
        operationId: 'getJob',
        summary: 'Get a job and its result',
        headers: z.looseObject({
          prefer: z.string().optional().describe('`wait=N` waits up to N seconds for the job to end.'),
        }),
        response: {
          200: content('The job.', { 'application/json': Job, [ZIP_TYPE]: Archive }),
          202: content('The job, which did not end within `wait`.', { 'application/json': Job }),
          ...problems,
        },
      },
    },
    async ({ owner, params: { id }, headers }, reply) => {
      const { waitSeconds } = preferences(headers);
      if (waitSeconds === undefined) return sendJob(reply, service, await jobs.get(owner, id));
      const job = await jobs.ended(owner, id, whileConnected(reply.raw, service, waitSeconds));
      reply.code(job.ending ? 200 : 202).header('preference-applied', `wait=${waitSeconds}`);
      return sendJob(reply, service, job);
    },
  );

  app.get(
    '/v1/jobs/:id/request',
    {
      schema: {
        ...oneJob,
        operationId: 'getJobRequest',
        summary: 'Get the request of a job, as it was understood',
        response: {
          200: content(
            'Defaults are filled in. A large array is `{"omitted": length}`, and a file `{"file": part}`.',
            {
              'application/json': z.record(z.string(), z.unknown()),
            },
          ),
          ...problems,
        },
      },
    },
    async ({ owner, params }, reply) =>
      reply.type(JSON_TYPE).send(Buffer.from(await jobs.request(owner, params.id))),
  );

  app.post(
    '/v1/jobs/:id/cancel',
    {
      schema: {
        ...oneJob,
        operationId: 'cancelJob',
        summary: 'Cancel a job, and keep its best iterate',
        response: jobReply,
      },
    },
    async ({ owner, params }, reply) =>
      sendDownload(reply, JSON_TYPE, await jobs.render(await jobs.cancel(owner, params.id))),
  );

  app.delete(
    '/v1/jobs/:id',
    {
      schema: {
        ...oneJob,
        operationId: 'deleteJob',
        summary: 'Cancel a job if need be, and delete it',
        response: { 204: NoContent, ...problems },
      },
    },
    async ({ owner, params }, reply) => {
      await jobs.delete(owner, params.id);
      return reply.code(204).send();
    },
  );

  app.get(
    '/v1/jobs/:id/events',
    {
      exposeHeadRoute: false,
      schema: {
        ...oneJob,
        operationId: 'getJobEvents',
        summary: 'Follow a job, from its start or from Last-Event-ID',
        headers: z.looseObject({ 'last-event-id': z.coerce.number().int().min(0).default(0) }),
        response: {
          200: content('The events.', { 'text/event-stream': EventStream }),
          204: z.undefined().describe('The job has ended, and the client has had all its events.'),
          ...problems,
        },
      },
    },
    async ({ owner, params, headers }, reply) => {
      const lastId = headers['last-event-id'];
      if (!(await jobs.hasEventsAfter(await jobs.get(owner, params.id), lastId)))
        return reply.code(204).send();
      await streams.refuseIfFull(owner);
      await backend.store.countFollowers(params.id, 1);
      await streams.send(reply, params.id, lastId);
      await backend.store.countFollowers(params.id, -1).catch(() => undefined);
    },
  );

  app.get(
    '/v1/jobs/:id/arrays/:name',
    {
      schema: {
        operationId: 'getJobArray',
        tags: ['jobs'],
        summary: 'Download an array of a result',
        params: IdParameter.extend({ name: z.string().max(64) }),
        querystring: z.strictObject({ format: ArrayFormat.default('json') }),
        response: {
          200: content('The array.', { 'application/json': InlineArray, 'application/octet-stream': Binary }),
          ...problems,
        },
      },
    },
    async ({ owner, params: { id, name }, query: { format } }, reply) => {
      const download = await jobs.array(owner, id, name, format);
      if (format !== 'json') reply.header('content-disposition', `attachment; filename="${name}.${format}"`);
      return sendDownload(reply, MEDIA_TYPES[format], download);
    },
  );
};
