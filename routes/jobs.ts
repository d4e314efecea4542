import { z } from 'zod';
import { ArrayFormat, JobSummary } from '../src/schema/job.js';
import { InlineArray } from '../src/schema/vector.js';
import {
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

const JSON_TYPE = 'application/json; charset=utf-8';
const MEDIA_TYPES: Record<ArrayFormat, string> = {
  json: JSON_TYPE,
  npy: 'application/octet-stream',
  mtx: 'text/plain; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  vtu: 'application/xml',
};

const oneJob = { tags: ['jobs'], params: IdParameter };
const jobReply = { 200: content('The job.', { 'application/json': Job }), ...problems };

export const jobRoutes: Routes = async (app, { service: { jobs }, streams }) => {
  app.get(
    '/v1/jobs',
    {
      schema: {
        operationId: 'listJobs',
        tags: ['jobs'],
        summary: 'List jobs, newest first',
        querystring: PageQuery,
        response: {
          200: z.object({ jobs: z.array(JobSummary) }).describe('The jobs, without their results.'),
          ...problems,
        },
      },
    },
    async ({ owner, query }) => ({ jobs: await jobs.list(owner, query) }),
  );

  app.get(
    '/v1/jobs/:id',
    { schema: { ...oneJob, operationId: 'getJob', summary: 'Get a job and its result', response: jobReply } },
    async ({ owner, params }, reply) =>
      reply.type(JSON_TYPE).send(await jobs.render(await jobs.get(owner, params.id))),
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
      reply.type(JSON_TYPE).send(await jobs.render(await jobs.cancel(owner, params.id))),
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
      streams.refuseIfFull();
      return streams.send(reply, params.id, lastId);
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
      const bytes = await jobs.array(owner, id, name, format);
      if (format !== 'json') reply.header('content-disposition', `attachment; filename="${name}.${format}"`);
      return reply.type(MEDIA_TYPES[format]).send(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    },
  );
};
