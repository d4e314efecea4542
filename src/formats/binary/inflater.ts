import { gunzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import { formatBytes, LimitError } from '../../data/errors.js';
import { cutShort, damaged } from '../faults.js';

const METHODS = { gzip: gunzipSync, zlib: inflateSync, raw: inflateRawSync };

/** Inflates the parts of one file, all of them together within one limit. */
export class Inflater {
  private used = 0;

  constructor(private readonly maxBytes: number) {}

  /** Takes note of bytes that something else is about to inflate. */
  count(bytes: number): void {
    this.used += bytes;
    if (!(this.used <= this.maxBytes)) throw this.tooLarge();
  }

  inflate(bytes: Buffer, method: keyof typeof METHODS): Buffer {
    const maxOutputLength = Math.max(1, this.maxBytes - this.used);
    const chunkSize = Math.min(1024 + 4 * bytes.length, 1 << 22);
    try {
      const inflated = METHODS[method](bytes, { maxOutputLength, chunkSize });
      this.used += inflated.length;
      return inflated;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'Z_BUF_ERROR') throw cutShort('its compressed data ends early');
      if (code?.startsWith('Z_')) throw damaged(`its compressed data cannot be inflated (${message})`);
      throw code === 'ERR_BUFFER_TOO_LARGE' ? this.tooLarge() : error;
    }
  }

  private tooLarge(): LimitError {
    return new LimitError(
      'body-too-large',
      `The file inflates to more than the limit of ${formatBytes(this.maxBytes)} (KRYLOVD_MAX_BODY_BYTES). ` +
        'Send a smaller problem.',
    );
  }
}
