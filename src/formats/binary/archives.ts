// Lists zip and tar archives. Stored members are views, not copies, and a zip's checksums are verified.
import { crc32 } from 'node:zlib';
import { cutShort, damaged, quote, unsupported } from '../faults.js';
import { SPREADSHEET } from '../foreign.js';
import { section, startsWith } from './bytes.js';
import type { Inflater } from './inflater.js';

export interface Member {
  name: string;
  bytes(): Buffer;
}

const MOST_MEMBERS = 10_000;
const IN_ZIP64 = 0xffffffff;
const DIRECTORY = 'its zip directory';
const TAR_BLOCK = 512;
const NOT_DATA = /(^|\/)(\.[^./]|__MACOSX|readme|licen[cs]e)|\/$/i;

const readLong = (bytes: Buffer, at: number): number =>
  Number(section(bytes, at, 8, DIRECTORY).readBigUInt64LE());

function checkCount(count: number): void {
  if (count > MOST_MEMBERS)
    throw unsupported(`The archive has over ${MOST_MEMBERS} files. Send the matrix alone.`);
}

function findDirectory(zip: Buffer): { count: number; offset: number } {
  const at = zip.lastIndexOf('PK\x05\x06', -22, 'latin1');
  if (at < 0) throw cutShort(`${DIRECTORY} is missing`);
  if (at >= 20 && startsWith(zip, 'PK\x06\x07', at - 20)) {
    const record = readLong(zip, at - 12);
    return { count: readLong(zip, record + 32), offset: readLong(zip, record + 48) };
  }
  const end = section(zip, at, 22, DIRECTORY);
  return { count: end.readUInt16LE(10), offset: end.readUInt32LE(16) };
}

/** Replaces the values that did not fit 32 bits by those in the zip64 extra field. */
function widen(values: number[], extra: Buffer): number[] {
  let at = 0;
  while (at + 4 <= extra.length && extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  let next = 0;
  return values.map((value) => (value === IN_ZIP64 ? readLong(extra, at + 4 + 8 * next++) : value));
}

function extract(zip: Buffer, entry: Buffer, extent: number[], name: string, inflater: Inflater): Buffer {
  const method = entry.readUInt16LE(10);
  if (entry[8] & 1 || (method !== 0 && method !== 8)) {
    throw unsupported(`${name} is encrypted, or not compressed by deflate. Zip it again with the defaults.`);
  }
  const [size, storedSize, offset] = extent;
  const local = section(zip, offset, 30, name);
  const stored = section(
    zip,
    offset + 30 + local.readUInt16LE(26) + local.readUInt16LE(28),
    storedSize,
    name,
  );
  const bytes = method === 0 ? stored : inflater.inflate(stored, 'raw');
  if (bytes.length === size && (size === 0 || crc32(bytes) === entry.readUInt32LE(16))) return bytes;
  throw damaged(`the checksum of ${name} is wrong`);
}

function listZip(zip: Buffer, inflater: Inflater): Member[] {
  const { count, offset } = findDirectory(zip);
  checkCount(count);
  const members: Member[] = [];
  const starts = new Set<number>();
  let sorted: number[] | undefined;
  // Members that shared their bytes would make a small file unbounded work, and could overwrite each other.
  const upToNext = (start: number): Buffer =>
    zip.subarray(
      0,
      (sorted ??= [...starts].sort((a, b) => a - b)).find((other) => other > start),
    );
  for (let k = 0, at = offset; k < count; k++) {
    const entry = section(zip, at, 46, DIRECTORY);
    if (!startsWith(entry, 'PK\x01\x02')) throw damaged(`${DIRECTORY} is broken`);
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((field) => entry.readUInt16LE(field));
    const name = section(zip, at + 46, nameLength, DIRECTORY).toString();
    const extra = section(zip, at + 46 + nameLength, extraLength, DIRECTORY);
    const extent = widen(
      [24, 20, 42].map((field) => entry.readUInt32LE(field)),
      extra,
    );
    if (starts.has(extent[2])) throw damaged('two of its members start at one place');
    starts.add(extent[2]);
    let bytes: Buffer | undefined;
    members.push({
      name,
      bytes: () => (bytes ??= extract(upToNext(extent[2]), entry, extent, quote(name), inflater)),
    });
    at += 46 + nameLength + extraLength + commentLength;
  }
  return members;
}

const isTar = (bytes: Buffer): boolean =>
  startsWith(bytes, 'ustar', 257) && bytes.subarray(0, 257).includes(0);

function listTar(tar: Buffer): Member[] {
  const members: Member[] = [];
  let longName: string | undefined;
  for (let at = 0; tar[at] !== 0;) {
    const header = section(tar, at, TAR_BLOCK, 'the archive');
    const text = (start: number, end: number): string =>
      header.toString('utf8', start, end).split('\0', 1)[0];
    const size = parseInt(text(124, 136), 8);
    if (!isTar(header) || !(size >= 0)) throw damaged('a header of the archive is broken');
    const name = longName ?? text(0, 100);
    const bytes = section(tar, at + TAR_BLOCK, size, quote(name));
    const type = text(156, 157);
    const record = bytes.toString('utf8', 0, 4096);
    if (type === 'x') longName = /\d path=(.*)/.exec(record)?.[1];
    else longName = type === 'L' ? record.split('\0', 1)[0] : undefined;
    if (type === '0' || type === '') checkCount(members.push({ name, bytes: () => bytes }));
    at += TAR_BLOCK * (1 + Math.ceil(size / TAR_BLOCK));
  }
  return members;
}

/** The members that may hold data, or nothing if the bytes are no archive. */
export function listArchive(bytes: Buffer, inflater: Inflater): Member[] | undefined {
  const isZip = startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, 'PK\x05\x06');
  if (!isZip && !isTar(bytes)) return undefined;
  const members = isZip ? listZip(bytes, inflater) : listTar(bytes);
  if (members.some(({ name }) => name === '[Content_Types].xml' || name === 'mimetype'))
    throw unsupported(`The file is ${SPREADSHEET}.`);
  return members.filter(({ name }) => !NOT_DATA.test(name));
}
