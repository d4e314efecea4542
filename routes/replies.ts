// What a client asks of a reply in its headers, and the sending of jobs and arrays.
import type { IncomingHttpHeaders, ServerResponse } from 'node:http';
import type { FastifyReply } from 'fastify';
import Negotiator from 'negotiator';
import type { JobRecord } from '../src/jobs/backend.js';
import type { Download } from '../src/jobs/downloads.js';
import type { Service } from '../src/jobs/service.js';

export const JSON_TYPE = 'application/json; charset=utf-8';
export const ZIP_TYPE = 'application/zip';
export const STREAM_TYPE = 'text/event-stream';

/** A reader that takes nothing for this long is disconnected. */
export const STALLED_MS = 60_000;
/** A timer cannot wait much longer. */
const LONGEST_WAIT_SECONDS = 2_000_000;

/** The one of `others` that the client would rather have than JSON, if any. */
export function acceptedType<Type extends string>(
  headers: IncomingHttpHeaders,
  ...others: Type[]
): Type | undefined {
  if ((headers.accept ?? '*/*') === '*/*') return undefined;
  const offered = [JSON_TYPE, ...others.map((type) => `${type}; charset=utf-8`)];
  return others[offered.indexOf(new Negotiator({ headers }).mediaType(offered) ?? JSON_TYPE) - 1];
}

/** `Prefer`, as in RFC 7240. What is not understood is ignored. */
export function preferences({ prefer = '' }: IncomingHttpHeaders): {
  isAsync: boolean;
  waitSeconds?: number;
} {
  const wait = /(?:^|[,;])\s*wait\s*=\s*"?(\d+(?:\.\d+)?)/i.exec(String(prefer));
  return {
    isAsync: /\brespond-async\b/i.test(String(prefer)),
    waitSeconds: wait ? Math.min(Number(wait[1]), LONGEST_WAIT_SECONDS) : undefined,
  };
}

/** Aborts when the connection closes, when the service stops and has nothing more to say, or after `seconds`. */
export function whileConnected(response: ServerResponse, service: Service, seconds?: number): AbortSignal {
  const controller = new AbortController();
  const abort = (): void => controller.abort('closed');
  if (response.destroyed || service.stopped.aborted) {
    abort();
    return controller.signal;
  }
  const timer = seconds === undefined ? undefined : setTimeout(abort, 1000 * seconds);
  service.stopped.addEventListener('abort', abort);
  response.once('close', () => {
    clearTimeout(timer);
    service.stopped.removeEventListener('abort', abort);
    abort();
  });
  return controller.signal;
}

export function sendDownload(reply: FastifyReply, type: string, { size, body }: Download): FastifyReply {
  if (!Buffer.isBuffer(body)) {
    if (reply.raw.destroyed) {
      body.destroy();
      return reply.hijack();
    }
    reply.raw.setTimeout(STALLED_MS).once('close', () => body.destroy());
  }
  return reply.type(type).header('content-length', size).send(body);
}

/**
 * As JSON, or as an archive if the client would rather have one.
 * @param rendered Runs when the reply no longer needs the stored job.
 */
export async function sendJob(
  reply: FastifyReply,
  { jobs }: Service,
  job: JobRecord,
  rendered?: () => Promise<void>,
): Promise<FastifyReply> {
  const isArchive = reply.statusCode !== 202 && acceptedType(reply.request.headers, ZIP_TYPE);
  const download = await (isArchive ? jobs.archive(job) : jobs.render(job));
  await rendered?.();
  if (isArchive) reply.header('content-disposition', `attachment; filename="${job.order.id}.npz"`);
  return sendDownload(reply, isArchive ? ZIP_TYPE : JSON_TYPE, download);
}
