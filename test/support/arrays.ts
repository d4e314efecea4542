// The system that the fixtures of the formats hold, and ways to read and compare it.
import { expect } from 'vitest';
import { DEFAULT_SIZE_LIMITS as limits } from '../../src/data/size-limits.js';
import { readArrayFile } from '../../src/formats/read.js';
import { toDense } from '../../src/numerics/sparse/assemble.js';

export const A = [
  [4, -1, 0, 0.5],
  [-2, 5, 0, 0],
  [0, 0, 6, -1],
  [0.25, 0, -2, 7],
];
export const b = [[4], [8], [14], [22.25]];

/** A complex value takes two places. */
export function rowsOf(array) {
  const { rows, data } = toDense(array);
  const width = data.length / rows;
  return Array.from({ length: rows }, (_, i) => Array.from(data.subarray(i * width, (i + 1) * width)));
}

/** A reader that may overwrite the file, wherever that lies in memory, must find the same. */
export function read(content, options = {}) {
  const rows = rowsOf(readArrayFile(Buffer.from(content), { limits, ...options }));
  for (const shift of [0, 3]) {
    const bytes = Buffer.concat([Buffer.alloc(shift), Buffer.from(content)]).subarray(shift);
    expect(rowsOf(readArrayFile(bytes, { limits, ...options, consume: true }))).toEqual(rows);
  }
  return rows;
}

export const refusal = (code, message) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

export function warningsOf(content, options = {}) {
  const warnings = [];
  readArrayFile(Buffer.from(content), { limits, ...options, warn: (text) => warnings.push(text) });
  return warnings;
}

export const resavings = {
  plain: (text) => text,
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'in UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'in big-endian UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'with CRLF and blank rows': (text) => text.replaceAll('\n', '\r\n\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'in capitals with a true minus': (text) => text.toUpperCase().replaceAll('-', '−'),
};
