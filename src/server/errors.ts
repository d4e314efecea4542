import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { foreseenProblem, INTERNAL_PROBLEM, type Problem, problem } from '../schema/problem.js';

function sendProblem(reply: FastifyReply, document: Problem): FastifyReply {
  if (document.status === 401) reply.header('www-authenticate', 'Bearer');
  if (document.status === 429 || document.status === 503) reply.header('retry-after', '1');
  return reply
    .code(document.status)
    .type('application/problem+json; charset=utf-8')
    .send(Buffer.from(JSON.stringify(document)));
}

/** Every failure becomes a problem document. The cause of one that was not foreseen goes to the log alone. */
export function handleError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const { statusCode = 500 } = error;
  const document =
    foreseenProblem(error) ??
    (statusCode < 500 ? problem(statusCode, 'invalid-request', error.message) : INTERNAL_PROBLEM);
  if (document.status >= 500 && document.status !== 503)
    request.log.error({ err: error }, 'the request failed');
  return sendProblem(reply, document);
}

export function handleUnknownRoute({ method, url }: FastifyRequest, reply: FastifyReply): FastifyReply {
  return sendProblem(
    reply,
    problem(
      404,
      'unknown-route',
      `There is no route ${method} ${url.split('?')[0]}. /docs lists those that exist.`,
    ),
  );
}
