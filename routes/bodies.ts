// Receives bodies without parsing them: into memory while it has room, and otherwise into the spool.
import { type FileHandle, open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { FastifyRequest } from 'fastify';
import { InputError } from '../src/data/errors.js';
import { discard } from '../src/jobs/io.js';
import type { Service } from '../src/jobs/service.js';
import { bodyTooLarge, foreseenProblem, refusal } from '../src/schema/problem.js';
import { joined, SMALL_BYTES, spoolPath } from '../workers/blobs.js';
import type { Body } from '../workers/multipart.js';
import { freeNow } from '../workers/transfer.js';

const WRITE_BYTES = 2 ** 22;
/** Large bodies that skip the spool may together take this share of the limit on one body. */
const IN_MEMORY_SHARE = 0.25;
let bytesInMemory = 0;

async function receive(stream: Readable, body: Body, service: Service): Promise<void> {
  const { maxBodyBytes } = service.settings.limits;
  let chunks: Buffer[] = [];
  let held = 0;
  let file: FileHandle | undefined;
  const flush = async (): Promise<void> => {
    if (!file) {
      const path = spoolPath(service.backend.spool);
      body.content = { path };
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
    if (file) await flush();
    else body.content = { bytes: joined(chunks) };
  } finally {
    await file?.close();
  }
}

/** For a body that states its length. Its memory is taken only as the bytes arrive, and then moves to a thread. */
async function receiveWhole(stream: Readable, body: Body, length: number): Promise<void> {
  const bytes = Buffer.allocUnsafeSlow(length);
  stream.on('data', (chunk: Buffer) => {
    bytes.set(chunk, body.bytes);
    body.bytes += chunk.length;
    if (chunk.length === chunk.buffer.byteLength) freeNow([chunk.buffer as ArrayBuffer]);
  });
  await finished(stream);
  body.content = { bytes };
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

/** Hands the body to `use`, and then removes its file. If it is multipart, it may have the parts `names`. */
export async function withBody<T>(
  request: FastifyRequest,
  names: string[],
  service: Service,
  use: (body: Body) => Promise<T>,
): Promise<T> {
  service.refuseIfDraining();
  const { maxBodyBytes } = service.settings.limits;
  checkHeaders(request, maxBodyBytes);
  const { raw, headers } = request;
  const length = Number(headers['content-length']);
  const reserved =
    length > SMALL_BYTES && bytesInMemory + length <= IN_MEMORY_SHARE * maxBodyBytes ? length : 0;
  bytesInMemory += reserved;
  const body: Body = {
    content: { bytes: new Uint8Array() },
    bytes: 0,
    multipart: headers['content-type'],
    names,
  };
  try {
    await (reserved > 0 ? receiveWhole(raw, body, length) : receive(raw, body, service)).catch(
      (error: unknown) => {
        raw.resume();
        if (foreseenProblem(error)) throw error;
        throw new InputError(
          'invalid-request',
          `The body could not be read to its end (${(error as Error).message}). Send it again.`,
        );
      },
    );
    return await use(body);
  } finally {
    bytesInMemory -= reserved;
    discard([body.content]);
  }
}

/** Only multipart bodies are told by their content type. Any other type is dropped, so that none is refused. */
export async function dropContentType({ headers }: FastifyRequest): Promise<void> {
  if (!/^multipart\/form-data\s*(;|$)/i.test(headers['content-type'] ?? '')) delete headers['content-type'];
}
