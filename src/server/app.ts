// Assembles the HTTP application around a service. Listening is left to the caller.
import { randomUUID } from 'node:crypto';
import rateLimit from '@fastify/rate-limit';
import fastify, { type FastifyBaseLogger, type FastifyInstance, LogController } from 'fastify';
import type { z } from 'zod';
import { dropContentType } from '../../routes/bodies.js';
import { catalogueRoutes } from '../../routes/catalogue.js';
import { computeRoutes } from '../../routes/compute.js';
import { EventStreams } from '../../routes/event-streams.js';
import { healthRoutes } from '../../routes/health.js';
import { jobRoutes } from '../../routes/jobs.js';
import { matrixRoutes } from '../../routes/matrices.js';
import { metricsRoutes } from '../../routes/metrics.js';
import { pageRoutes } from '../../routes/page.js';
import type { Service } from '../jobs/service.js';
import { refusal } from '../schema/problem.js';
import { validate } from '../schema/validate.js';
import { guardAccess } from './access.js';
import type { Config } from './config.js';
import { handleBrokenRequest, handleError, handleUnknownRoute } from './errors.js';
import { describeApi } from './openapi.js';

// These bound the sending of a request. The wait for its job is not bounded.
const HEADERS_TIMEOUT_MS = 60_000;
const UPLOAD_TIMEOUT_MS = 3_600_000;

/** Bodies reach their routes unread, whatever their content type: they are parsed and validated off the event loop. */
function leaveBodiesUnread(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _payload, done) => done(null));
  app.addHook('onRequest', dropContentType);
  app.setValidatorCompiler(({ schema, httpPart }) => (value: unknown) => {
    try {
      return { value: httpPart === 'body' ? value : validate(schema as z.ZodType, value) };
    } catch (error) {
      return { error: error as Error };
    }
  });
  app.setSerializerCompiler(() => (value) => JSON.stringify(value));
}

async function limitRate(app: FastifyInstance, { requestsPerSecond, keys }: Config): Promise<void> {
  const detail = `The limit of ${requestsPerSecond} requests a second (KRYLOVD_MAX_REQUESTS_PER_SECOND) is reached. Slow down.`;
  await app.register(rateLimit, {
    max: requestsPerSecond,
    timeWindow: 1000,
    keyGenerator: (request) =>
      keys.length > 0 && request.routeOptions.url?.startsWith('/v1/') ? request.owner : request.ip,
    errorResponseBuilder: () => refusal(429, 'too-many-requests', detail),
  });
}

export async function buildApp(
  service: Service,
  config: Config,
  log: FastifyBaseLogger,
): Promise<FastifyInstance> {
  const app = fastify({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true }),
    genReqId: () => randomUUID(),
    requestTimeout: UPLOAD_TIMEOUT_MS,
    http: { headersTimeout: HEADERS_TIMEOUT_MS },
    routerOptions: { maxParamLength: 1000 },
    return503OnClosing: false,
    clientErrorHandler: handleBrokenRequest,
    frameworkErrors: (error, request, reply) => void handleError(error, request, reply),
  });
  app.setErrorHandler(handleError);
  app.setNotFoundHandler(handleUnknownRoute);
  app.addHook('onRequest', async (request, reply) => void reply.header('x-request-id', request.id));
  app.addHook('onResponse', async ({ log, method, url }, { statusCode, elapsedTime }) => {
    log.info(
      { method, path: url.split('?')[0], statusCode, milliseconds: Math.round(elapsedTime) },
      'request',
    );
  });
  await guardAccess(app, config);
  await limitRate(app, config);
  leaveBodiesUnread(app);

  const context = { service, streams: new EventStreams(service, config.maxStreams) };
  const servesApi = config.role !== 'worker';
  if (servesApi) await describeApi(app);
  const apiRoutes = servesApi ? [computeRoutes, matrixRoutes, jobRoutes, catalogueRoutes, pageRoutes] : [];
  for (const routes of [...apiRoutes, healthRoutes, metricsRoutes]) await app.register(routes, context);
  return app;
}
