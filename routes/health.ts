import { z } from 'zod';
import { foreseenProblem, refusal } from '../src/schema/problem.js';
import { problems, type Routes } from './context.js';

const Ok = z.object({ status: z.literal('ok') }).describe('It is.');
const probe = { tags: ['operations'], security: [] };
const quiet = { logLevel: 'warn', config: { rateLimit: false } } as const;

export const healthRoutes: Routes = async (app, { service }) => {
  app.get(
    '/healthz',
    {
      ...quiet,
      schema: {
        ...probe,
        operationId: 'getHealth',
        summary: 'Whether the process is alive',
        response: { 200: Ok },
      },
    },
    async () => ({ status: 'ok' as const }),
  );

  app.get(
    '/readyz',
    {
      ...quiet,
      schema: {
        ...probe,
        operationId: 'getReadiness',
        summary: 'Whether it can take jobs',
        response: { 200: Ok, ...problems },
      },
    },
    async () => {
      service.refuseIfDraining();
      await service.backend.store.ping().catch((error: unknown) => {
        const cause = foreseenProblem(error);
        throw cause ? refusal(503, cause.code, cause.detail) : error;
      });
      return { status: 'ok' as const };
    },
  );
};
