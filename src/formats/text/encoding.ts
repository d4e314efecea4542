// Brings a text from however it was saved to ASCII with line feeds, so that no reader needs to care.
import { isAscii, isUtf8 } from 'node:buffer';
import { unsupported } from '../faults.js';

const CHUNK_BYTES = 1 << 20;
const SAMPLE_BYTES = 4096;
const END_OF_FILE_MARK = 26;

export function encodingOf(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'latin1';
}

export const decodeText = (bytes: Buffer): string => new TextDecoder(encodingOf(bytes)).decode(bytes);

/** One byte for each character, which keeps fixed columns in place. */
function plainCharacter(character: string): string {
  if (/[\ufeff\u200b]/.test(character)) return '';
  if (/[\u2212\u2013\u0096]/.test(character)) return '-';
  // Spreadsheets group digits with these spaces. As blanks they would split a number in two.
  if (/[\u202f\u2009]/.test(character)) return '_';
  if (/[\uff01-\uff5e]/.test(character)) return character.normalize('NFKC');
  return /\s/.test(character) ? ' ' : '?';
}

function toAscii(bytes: Buffer): Buffer {
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-8' && isAscii(bytes)) return bytes;
  const decoder = new TextDecoder(encoding);
  const ascii = Buffer.alloc(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    const text = decoder.decode(bytes.subarray(at, at + CHUNK_BYTES), {
      stream: at + CHUNK_BYTES < bytes.length,
    });
    length += ascii.write(text.replace(/[\u0080-\uffff]/g, plainCharacter), length, 'latin1');
  }
  return ascii.subarray(0, length);
}

export function plainText(bytes: Buffer): Buffer {
  let text = toAscii(bytes);
  if (text.at(-1) === END_OF_FILE_MARK) text = text.subarray(0, -1);
  if (text.subarray(0, SAMPLE_BYTES).some((byte) => byte < 9)) {
    throw unsupported(
      'The file is binary, in no format known here. Send Matrix Market, .npz, .npy, .mat, HDF5, PETSc, ' +
        'Harwell-Boeing or CSV.',
    );
  }
  const firstReturn = text.indexOf(13);
  const endsLinesWithReturn =
    firstReturn >= 0 && text[firstReturn + 1] !== 10 && text[firstReturn + 1] !== 13;
  if (!endsLinesWithReturn && (firstReturn < 0 || text.includes(10))) return text;
  const fed = Buffer.from(text);
  for (let at = firstReturn; at < fed.length; at++) if (fed[at] === 13 && fed[at + 1] !== 10) fed[at] = 10;
  return fed;
}
