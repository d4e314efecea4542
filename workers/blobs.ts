// Writes and reads packed values, on whichever thread calls.
import { randomUUID } from 'node:crypto';
import {
  closeSync,
  fdatasync,
  fstatSync,
  fsyncSync,
  openSync,
  readFileSync,
  readSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { digest, pack, unpack } from '../src/formats/pack.js';
import { refusal } from '../src/schema/problem.js';
import type { Blob, Content } from './protocol.js';

/** Up to this size bytes stay in memory, and are handled on the event loop in well under a millisecond or two. */
export const SMALL_BYTES = 2 ** 17;
const READ_BYTES = 2 ** 18;
const WRITE_BYTES = 2 ** 24;

export const spoolPath = (spool: string): string => join(spool, randomUUID());

/** CRC-32, continued from `before`. A solver thread has a quicker one than zlib's. */
type Checksum = (bytes: Uint8Array, before?: number) => number;

function describe(pieces: Uint8Array[], checksumOf: Checksum): Pick<Blob, 'id' | 'checksum'> {
  return { id: digest(pieces), checksum: pieces.reduce((sum, piece) => checksumOf(piece, sum), 0) };
}

/** Sets the disk to work in the background. It has a descriptor of its own, as each is told of a failure just once. */
function startSyncing(path: string): void {
  const file = openSync(path, 'r+');
  fdatasync(file, () => closeSync(file));
}

export function writeBlob(value: unknown, spool: string, checksumOf: Checksum = crc32): Blob {
  const pieces = pack(value);
  const size = pieces.reduce((total, piece) => total + piece.length, 0);
  if (size <= SMALL_BYTES)
    return {
      ...describe(pieces, checksumOf),
      size,
      content: { bytes: new Uint8Array(Buffer.concat(pieces)) },
    };
  const path = spoolPath(spool);
  const file = openSync(path, 'w');
  try {
    for (const piece of pieces) {
      for (let at = 0; at < piece.length; at += WRITE_BYTES) {
        if (at > 0) startSyncing(path);
        writeFileSync(file, piece.subarray(at, at + WRITE_BYTES));
      }
    }
    startSyncing(path);
    const described = describe(pieces, checksumOf);
    fsyncSync(file);
    return { ...described, size, content: { path } };
  } catch (error) {
    rmSync(path, { force: true });
    throw error;
  } finally {
    closeSync(file);
  }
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

/** Fills `bytes` from a file of just that size, and returns their checksum, taken while they are in the cache. */
function readSummed(path: string, bytes: Uint8Array, checksumOf: Checksum): number | undefined {
  const file = openSync(path, 'r');
  try {
    let checksum = 0;
    for (let at = 0; at < bytes.length;) {
      const count = readSync(file, bytes, at, Math.min(READ_BYTES, bytes.length - at), at);
      if (count === 0) return undefined;
      checksum = checksumOf(bytes.subarray(at, (at += count)), checksum);
    }
    return fstatSync(file).size === bytes.length ? checksum : undefined;
  } finally {
    closeSync(file);
  }
}

/** The arrays of a value that lies in a file are views on what `allocate` gives. */
export function readBlob<T>(
  { id, size, checksum, content }: Blob,
  allocate: (bytes: number) => Uint8Array = Buffer.allocUnsafeSlow,
  checksumOf: Checksum = crc32,
): T {
  const bytes = 'bytes' in content ? content.bytes : allocate(size);
  let found: number | undefined;
  try {
    found = 'bytes' in content ? checksumOf(bytes) : readSummed(content.path, bytes, checksumOf);
  } catch (error) {
    throw ['ENOENT', 'EIO'].includes(String((error as NodeJS.ErrnoException).code)) ? damaged(id) : error;
  }
  if (bytes.length !== size || found !== checksum) throw damaged(id);
  return unpack<T>(bytes);
}
