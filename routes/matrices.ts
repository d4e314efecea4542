import { z } from 'zod';
import { Domain } from '../src/schema/domain.js';
import { FileOptions } from '../src/schema/file-options.js';
import { StoredMatrixInfo } from '../src/schema/job.js';
import { Matrix } from '../src/schema/matrix.js';
import { Vectors } from '../src/schema/vector.js';
import { withBody } from './bodies.js';
import { Binary, content, IdParameter, NoContent, PageQuery, problems, type Routes } from './context.js';

const tags = ['matrices'];
const Info = StoredMatrixInfo.describe('The stored array.');

export const matrixRoutes: Routes = async (app, { service }) => {
  const { matrices } = service;

  app.post(
    '/v1/matrices',
    {
      schema: {
        operationId: 'storeMatrix',
        tags,
        summary: 'Store a matrix, vector or mesh',
        description: 'The format is told from the content, and the same content gives the same id.',
        querystring: FileOptions,
        body: content('JSON, or a file.', {
          'application/json': z.union([Matrix, Vectors, Domain]),
          'application/octet-stream': Binary,
        }),
        response: { 201: Info, ...problems },
      },
    },
    async (request, reply) => {
      const { owner, query } = request;
      const info = await withBody(request, ['matrix', 'file'], service, (body) =>
        matrices.add(owner, body, query),
      );
      return reply.code(201).header('location', `/v1/matrices/${info.id}`).send(info);
    },
  );

  app.get(
    '/v1/matrices',
    {
      schema: {
        operationId: 'listMatrices',
        tags,
        summary: 'List stored matrices, newest first',
        querystring: PageQuery,
        response: {
          200: z.object({ matrices: z.array(StoredMatrixInfo) }).describe('The stored arrays.'),
          ...problems,
        },
      },
    },
    async ({ owner, query }) => ({ matrices: await matrices.list(owner, query) }),
  );

  app.get(
    '/v1/matrices/:id',
    {
      schema: {
        operationId: 'getMatrix',
        tags,
        summary: 'Describe a stored matrix',
        params: IdParameter,
        response: { 200: Info, ...problems },
      },
    },
    ({ owner, params }) => matrices.get(owner, params.id),
  );

  app.delete(
    '/v1/matrices/:id',
    {
      schema: {
        operationId: 'deleteMatrix',
        tags,
        summary: 'Delete a stored matrix',
        params: IdParameter,
        response: { 204: NoContent, ...problems },
      },
    },
    async ({ owner, params }, reply) => {
      await matrices.delete(owner, params.id);
      return reply.code(204).send();
    },
  );
};
