import { maxHeaderSize } from 'node:http';
import type { Socket } from 'node:net';
import type { ConnectionError, FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { foreseenProblem, INTERNAL_PROBLEM, problem, type Problem } from '../schema/problem.js';

const PROBLEM_TYPE = 'application/problem+json; charset=utf-8';

function sendProblem(reply: FastifyReply, document: Problem): FastifyReply {
  if (document.status === 401) reply.header('www-authenticate', 'Bearer');
  if (document.status === 429 || document.status === 503) reply.header('retry-after', '1');
  return reply
    .code(document.status)
    .type(PROBLEM_TYPE)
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

function brokenRequestProblem({ code, message }: ConnectionError): Problem {
  if (code === 'HPE_HEADER_OVERFLOW')
    return problem(
      431,
      'headers-too-large',
      `The URL and the headers are past the limit of ${maxHeaderSize} bytes. Shorten them.`,
    );
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT')
    return problem(408, 'request-timeout', 'The request took too long to arrive. Send it again.');
  return problem(
    400,
    'invalid-request',
    `This is not valid HTTP (${message}). Check the request line and the headers.`,
  );
}

/** For what never became a request, and so has no reply to send with. */
export function handleBrokenRequest(error: ConnectionError, socket: Socket): void {
  if (error.code === 'ECONNRESET' || !socket.writable) return void socket.destroy();
  const document = brokenRequestProblem(error);
  const body = JSON.stringify(document);
  const head = [
    `HTTP/1.1 ${document.status} ${document.title}`,
    `Content-Type: ${PROBLEM_TYPE}`,
    `Content-Length: ${Buffer.byteLength(body)}`,
    'Connection: close',
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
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
