// Receives bodies without parsing them: small ones into memory, large ones straight into the spool.
import { type FileHandle, open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import type { FastifyRequest } from 'fastify';
import { discard } from '../src/jobs/io.js';
import type { Service } from '../src/jobs/service.js';
import { InputError } from '../src/numerics/errors.js';
import { bodyTooLarge, foreseenProblem, refusal } from '../src/schema/problem.js';
import { SMALL_BYTES, spoolPath } from '../workers/blobs.js';
import type { Content } from '../workers/protocol.js';

const WRITE_BYTES = 2 ** 22;

export interface Body {
  parts: Record<string, Content>;
  bytes: number;
}

async function receive(stream: Readable, name: string, body: Body, service: Service): Promise<void> {
  const { maxBodyBytes } = service.settings.limits;
  let chunks: Buffer[] = [];
  let held = 0;
  let file: FileHandle | undefined;
  const flush = async (): Promise<void> => {
    if (!file) {
      const path = spoolPath(service.backend.spool);
      body.parts[name] = { path };
      file = await open(path, 'w');
    }
    await file.writeFile(Buffer.concat(chunks));
    [chunks, held] = [[], 0];
  };
  try {
    // Destroying the stream would close the connection before the client could read why.
    for await (const chunk of stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((body.bytes += chunk.length) > maxBodyBytes) throw bodyTooLarge(maxBodyBytes);
      chunks.push(chunk);
      if ((held += chunk.length) >= WRITE_BYTES) await flush();
    }
    if (file || held > SMALL_BYTES) await flush();
    else body.parts[name] = { bytes: Buffer.concat(chunks) };
  } finally {
    await file?.close();
  }
}

async function receiveParts(
  request: FastifyRequest,
  names: string[],
  body: Body,
  service: Service,
): Promise<void> {
  for await (const part of request.parts()) {
    const name = part.fieldname;
    if (!names.includes(name) || name in body.parts || part.type !== 'file') {
      const fault = names.includes(name) ? 'comes twice' : 'is unknown';
      throw new InputError(
        'invalid-request',
        `The part "${name}" ${fault}. Send each of ${names.join(', ')} at most once; options go into request, as JSON.`,
      );
    }
    await receive(part.file, name, body, service);
  }
}

function checkHeaders({ headers }: FastifyRequest, maxBodyBytes: number): void {
  if (Number(headers['content-length']) > maxBodyBytes) throw bodyTooLarge(maxBodyBytes);
  const encoding = headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (!['identity', 'gzip', 'x-gzip'].includes(encoding)) {
    throw refusal(
      415,
      'unsupported-encoding',
      `The Content-Encoding ${encoding} is not supported. Use gzip, or none.`,
    );
  }
}

/**
 * Hands the body to `use`, and then removes its files. A multipart body may have the parts `names`; any other,
 * whatever its content type, counts as the first of them.
 */
export async function withBody<T>(
  request: FastifyRequest,
  names: string[],
  service: Service,
  use: (body: Body) => Promise<T>,
): Promise<T> {
  service.refuseIfDraining();
  checkHeaders(request, service.settings.limits.maxBodyBytes);
  const body: Body = { parts: {}, bytes: 0 };
  try {
    const received = request.isMultipart()
      ? receiveParts(request, names, body, service)
      : receive(request.raw, names[0], body, service);
    await received.catch((error: unknown) => {
      request.raw.unpipe().resume();
      if (foreseenProblem(error)) throw error;
      throw new InputError(
        'invalid-request',
        `The body could not be read to its end (${(error as Error).message}). Send it again.`,
      );
    });
    return await use(body);
  } finally {
    discard(Object.values(body.parts));
  }
}
