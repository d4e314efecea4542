// Writes and reads packed values, on whichever thread calls.
import { randomBytes, randomUUID } from 'node:crypto';
import {
  closeSync,
  fdatasync,
  fstatSync,
  fsyncSync,
  mkdirSync,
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

/** A new name in the spool, which is made again if a cleaner of temporary files has removed it. */
export function spoolPath(spool: string): string {
  mkdirSync(spool, { recursive: true, mode: 0o700 });
  return join(spool, randomUUID());
}

export const sizeOf = (pieces: Uint8Array[]): number =>
  pieces.reduce((total, { length }) => total + length, 0);

/** The pieces one after another, in a buffer of their own unless `target` is given. */
export function joined(
  pieces: Uint8Array[],
  target: Uint8Array = Buffer.allocUnsafeSlow(sizeOf(pieces)),
): Uint8Array {
  const bytes = Buffer.from(target.buffer, target.byteOffset, target.length);
  let at = 0;
  // `fill` is a plain memcpy. To or from shared memory, `set` goes byte by byte unless both sides are aligned alike.
  for (const piece of pieces) if (piece.length > 0) bytes.fill(piece, at, (at += piece.length));
  return target;
}

/** Views of at most `bytes` each. */
export function* slicesOf(pieces: Uint8Array[], bytes: number): Generator<Buffer> {
  for (const { buffer, byteOffset, length } of pieces)
    for (let at = 0; at < length; at += bytes)
      yield Buffer.from(buffer, byteOffset + at, Math.min(bytes, length - at));
}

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
  const size = sizeOf(pieces);
  if (size <= SMALL_BYTES)
    return { size, content: { bytes: joined(pieces) }, ...describe(pieces, checksumOf) };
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

/**
 * For a job that is not kept. Up to `memoryBytes` the blob is the value's own memory, with no copy and no checksum.
 * @param named Whether the id has to tell the content, which takes a pass over it.
 */
export function transientBlob(value: unknown, spool: string, memoryBytes: number, named: boolean): Blob {
  const pieces = pack(value);
  const size = sizeOf(pieces);
  if (size > Math.max(memoryBytes, SMALL_BYTES)) return writeBlob(value, spool);
  return { id: named ? digest(pieces) : randomBytes(16).toString('hex'), size, content: { pieces } };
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

/** The arrays of a value that lies in a file, or in pieces, are views on what `allocate` gives. */
export function readBlob<T>(
  { id, size, checksum, content }: Blob,
  allocate: (bytes: number) => Uint8Array = Buffer.allocUnsafeSlow,
  checksumOf: Checksum = crc32,
): T {
  if ('pieces' in content) {
    // One piece is a result, which is only read. A computation may overwrite its inputs, so it gets copies.
    const { pieces } = content;
    return unpack<T>(pieces.length === 1 ? pieces[0] : joined(pieces, allocate(size)));
  }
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
