// The first look at a body or a part: inflated if need be, and parsed if it is JSON.
import { constants } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import { InputError, LimitError } from '../src/data/errors.js';
import type { SizeLimits } from '../src/data/size-limits.js';
import { bodyTooLarge } from '../src/schema/problem.js';
import { checkStructure, MAX_FIELDS, tooManyFields } from '../src/schema/validate.js';
import { readContent, SMALL_BYTES } from './blobs.js';
import type { Content } from './protocol.js';
import { getHeapStatistics } from 'node:v8';

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

export function plainBytes(content: Content, { maxBodyBytes }: SizeLimits): Uint8Array {
  const bytes = readContent(content);
  if (!isGzip(bytes)) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: maxBodyBytes, chunkSize: 2 ** 20 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw bodyTooLarge(maxBodyBytes);
    throw new InputError(
      'damaged-file',
      `The gzip data are cut short or damaged (${(error as Error).message}). Send the file again.`,
    );
  }
}

/** Windows tools write JSON with a byte-order mark, and often in UTF-16. */
function decode(bytes: Uint8Array): string {
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0
      ? 'utf-16le'
      : bytes[0] === 0xfe || bytes[0] === 0
        ? 'utf-16be'
        : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

/** A list of numbers with commas counts as JSON; MATLAB's `[1 2; 3 4]` and NumPy's `[1. 2.]` do not. */
export function looksLikeJson(bytes: Uint8Array): boolean {
  return /^\s*(\{|\[\s*(\[|[^\s,\]]*\s*[,\]]))/.test(decode(bytes.subarray(0, 1024)));
}

/** V8 ends the process, and not just the thread, if JSON.parse fills the heap or builds a list of 2^27 values. */
const MOST_VALUES = Math.floor(Math.min(100e6, getHeapStatistics().heap_size_limit / 40));
/** The heap cost of a list, an object or a string, counted in numbers. */
const CONTAINER_WEIGHT = 3;
const [QUOTE, BACKSLASH, COMMA, COLON, BRACKET, BRACE] = [...'"\\,:[{'].map((sign) => sign.charCodeAt(0));

/** Counts what the text would become, without building it. */
function checkExpansion(text: string, { maxEntries, maxDimension }: SizeLimits): void {
  // An entry has at most two indices and two parts, and the vectors come besides.
  const most = Math.min(MOST_VALUES, 8 * (maxEntries + maxDimension));
  let [values, fields] = [0, 0];
  for (let at = 0; at < text.length && values <= most; at++) {
    const code = text.charCodeAt(at);
    if (code === COMMA) values++;
    else if (code === COLON) fields++;
    else if (code === BRACKET || code === BRACE) values += CONTAINER_WEIGHT;
    else if (code === QUOTE) {
      values += CONTAINER_WEIGHT;
      while (++at < text.length && text.charCodeAt(at) !== QUOTE) if (text.charCodeAt(at) === BACKSLASH) at++;
    }
  }
  if (fields > MAX_FIELDS) throw tooManyFields();
  if (values > most) {
    throw new LimitError(
      'body-too-large',
      `JSON is limited to ${most} values here. Send the arrays as files, such as .npz and .npy.`,
    );
  }
}

export function parseJson(bytes: Uint8Array, limits: SizeLimits): unknown {
  if (bytes.length > constants.MAX_STRING_LENGTH) {
    throw new LimitError(
      'body-too-large',
      'JSON is limited to 512 MiB. Send the matrix as a file, such as .npz.',
    );
  }
  const text = decode(bytes);
  if (bytes.length > SMALL_BYTES) checkExpansion(text, limits);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const remedy = /\b(NaN|Infinity)\b/.test(text)
      ? 'It holds NaN or Infinity, and every value must be a finite number.'
      : looksLikeJson(bytes)
        ? 'Check that it is whole, with its keys in double quotes.'
        : 'Send JSON, or files as multipart parts: curl -F matrix=@A.mtx -F rhs=@b.txt.';
    throw new InputError(
      'invalid-json',
      `This is not valid JSON: ${(error as Error).message.slice(0, 200)}. ${remedy}`,
    );
  }
  checkStructure(value, limits.maxDepth);
  return value;
}
