// Writes and reads packed values, on whichever thread calls.
import { randomUUID } from 'node:crypto';
import { closeSync, fsyncSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { digest, pack, unpack } from '../src/formats/pack.js';
import { refusal } from '../src/schema/problem.js';
import type { Blob, Content } from './protocol.js';

/** Up to this size bytes stay in memory, and are handled on the event loop in well under a millisecond or two. */
export const SMALL_BYTES = 2 ** 17;

export const spoolPath = (spool: string): string => join(spool, randomUUID());

function writeDurably(path: string, pieces: Uint8Array[]): void {
  const file = openSync(path, 'w');
  try {
    for (const piece of pieces) writeFileSync(file, piece);
    fsyncSync(file);
  } catch (error) {
    rmSync(path, { force: true });
    throw error;
  } finally {
    closeSync(file);
  }
}

export function writeBlob(value: unknown, spool: string): Blob {
  const pieces = pack(value);
  const size = pieces.reduce((total, piece) => total + piece.length, 0);
  const described = {
    id: digest(pieces),
    size,
    checksum: pieces.reduce((sum, piece) => crc32(piece, sum), 0),
  };
  if (size <= SMALL_BYTES) return { ...described, content: { bytes: new Uint8Array(Buffer.concat(pieces)) } };
  const path = spoolPath(spool);
  writeDurably(path, pieces);
  return { ...described, content: { path } };
}

export function readContent(content: Content): Uint8Array {
  return 'bytes' in content ? content.bytes : readFileSync(content.path);
}

export function damaged(id: string): Error {
  return refusal(
    410,
    'damaged-data',
    `The stored data ${id} are damaged or missing. Upload the matrix again, or run the job again.`,
  );
}

export function readBlob<T>({ id, size, checksum, content }: Blob): T {
  let bytes: Uint8Array;
  try {
    bytes = readContent(content);
  } catch (error) {
    throw ['ENOENT', 'EIO'].includes(String((error as NodeJS.ErrnoException).code)) ? damaged(id) : error;
  }
  if (bytes.length !== size || crc32(bytes) !== checksum) throw damaged(id);
  return unpack<T>(bytes);
}
