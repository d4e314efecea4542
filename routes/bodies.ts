// Receives bodies without parsing them: into memory while it has room, and otherwise into the spool.
import { type FileHandle, open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { FastifyRequest } from 'fastify';
import { InputError } from '../src/data/errors.js';
import { discard } from '../src/jobs/io.js';
import type { Service } from '../src/jobs/service.js';
import { bodyTooLarge, foreseenProblem, refusal } from '../src/schema/problem.js';
import { SMALL_BYTES, spoolPath } from '../workers/blobs.js';
import type { Content } from '../workers/protocol.js';

const WRITE_BYTES = 2 ** 22;
/** Large bodies that skip the spool may together take this share of the limit on one body. */
const IN_MEMORY_SHARE = 0.25;
let bytesInMemory = 0;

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

const { port1: nowhere } = new MessageChannel();
nowhere.close();

/** The next chunk can then reuse its memory. Left to the collector, every chunk would fault in fresh pages. */
function freeNow({ buffer, length }: Buffer): void {
  if (length === buffer.byteLength) nowhere.postMessage(undefined, [buffer as ArrayBuffer]);
}

/** For a body that states its length. Its memory is taken only as the bytes arrive, and then moves to a thread. */
async function receiveWhole(stream: Readable, name: string, length: number, body: Body): Promise<void> {
  const bytes = new Uint8Array(length);
  stream.on('data', (chunk: Buffer) => {
    bytes.set(chunk, body.bytes);
    body.bytes += chunk.length;
    freeNow(chunk);
  });
  await finished(stream);
  body.parts[name] = { bytes };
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
  const { maxBodyBytes } = service.settings.limits;
  checkHeaders(request, maxBodyBytes);
  const length = request.isMultipart() ? 0 : Number(request.headers['content-length']);
  const reserved =
    length > SMALL_BYTES && bytesInMemory + length <= IN_MEMORY_SHARE * maxBodyBytes ? length : 0;
  bytesInMemory += reserved;
  const body: Body = { parts: {}, bytes: 0 };
  try {
    const received = request.isMultipart()
      ? receiveParts(request, names, body, service)
      : reserved > 0
        ? receiveWhole(request.raw, names[0], length, body)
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
    bytesInMemory -= reserved;
    discard(Object.values(body.parts));
  }
}
