// Splits a multipart body that has been received whole.
import { Busboy } from '@fastify/busboy';
import { InputError } from '../src/data/errors.js';
import type { SizeLimits } from '../src/data/size-limits.js';
import { plainBytes } from './bodies.js';
import type { Content } from './protocol.js';

export interface Body {
  content: Content;
  bytes: number;
  /** The Content-Type, if it is multipart. */
  multipart?: string;
  /** The parts that it may have. A body that is not multipart counts as the first. */
  names: string[];
}

const MAX_POINTER_PARTS = 1024;

/** A part whose name is a JSON pointer (RFC 6901) holds the array for that place in the request. */
export const isPointer = (name: string): boolean => /^\/.{1,500}$/.test(name);

/** The parts are views on the body's own bytes. */
export async function partsOf(
  { content, multipart, names }: Body,
  limits: SizeLimits,
): Promise<Record<string, Content>> {
  if (!multipart) return { [names[0]]: content };
  const body = plainBytes(content, limits);
  const found = new Map<string, Buffer[]>();
  await new Promise((resolve, reject) => {
    const headers = { 'content-type': multipart };
    const parts = names.length + MAX_POINTER_PARTS;
    const parser = new Busboy({ headers, isPartAFile: () => true, limits: { parts } });
    parser.on('partsLimit', () =>
      reject(new InputError('invalid-request', `The body has over ${parts} parts. Store some arrays first.`)),
    );
    parser.on('file', (name, stream) => {
      const isKnown = names.includes(name) || (names.includes('request') && isPointer(name));
      if (!isKnown || found.has(name)) {
        const fault = found.has(name) ? 'comes twice' : 'is unknown';
        const remedy = `Send each of ${names.join(', ')} at most once; options go into request, as JSON.`;
        reject(
          new InputError('invalid-request', `The part "${String(name).slice(0, 60)}" ${fault}. ${remedy}`),
        );
      }
      const chunks: Buffer[] = [];
      found.set(name, chunks);
      stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
    });
    parser.on('finish', resolve).on('error', reject);
    parser.end(Buffer.from(body.buffer, body.byteOffset, body.length));
    // The parser has all there is, and never finishes if the closing boundary is missing.
    setImmediate(() => reject(new Error('it has no closing boundary')));
  }).catch((error: unknown) => {
    if (error instanceof InputError) throw error;
    throw new InputError(
      'invalid-request',
      `The multipart body cannot be read to its end (${(error as Error).message}). Send it again.`,
    );
  });
  return Object.fromEntries(
    [...found].map(([name, chunks]) => [
      name,
      { bytes: chunks.length === 1 ? chunks[0] : Buffer.concat(chunks) },
    ]),
  );
}
