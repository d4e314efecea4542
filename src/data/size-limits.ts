import { LimitError } from './errors.js';

/** Of what a request holds or builds: the longest side of any array, and the values stored in all. */
export interface Size {
  rows: number;
  entries: number;
}

/** What a declared size is held to before anything is allocated for it. */
export interface SizeLimits {
  /** Rows, and columns, of one matrix. */
  readonly maxDimension: number;
  /** Stored values of one matrix or block of vectors. */
  readonly maxEntries: number;
  /** Bytes of one body or file, also after inflating. */
  readonly maxBodyBytes: number;
  /** Right-hand sides of one solve. */
  readonly maxColumns: number;
  /** Levels of arrays and objects in a request. */
  readonly maxDepth: number;
  /** Characters of one formula. */
  readonly maxFormulaLength: number;
}

/** What one solve can address: WebAssembly's 4 GiB, less what the runtime keeps at either end. */
export const ARENA_BYTES = 2 ** 32 - 2 ** 16 - (2 ** 20 + 2 ** 15 + 2 ** 23);

export const DEFAULT_SIZE_LIMITS: SizeLimits = {
  maxDimension: 30_000_000,
  maxEntries: 250_000_000,
  maxBodyBytes: 2 ** 30,
  maxColumns: 1024,
  maxDepth: 48,
  maxFormulaLength: 2000,
};

export function checkSize(size: { rows: number; cols: number; entries: number }, limits: SizeLimits): void {
  if (Math.max(size.rows, size.cols) > limits.maxDimension) {
    throw new LimitError(
      'too-many-unknowns',
      `A size of ${size.rows} x ${size.cols} is past the limit of ${limits.maxDimension} rows or columns ` +
        '(KRYLOVD_MAX_DIMENSION). Send a smaller problem.',
    );
  }
  if (size.entries > limits.maxEntries) {
    throw new LimitError(
      'too-many-entries',
      `${size.entries} entries are past the limit of ${limits.maxEntries} (KRYLOVD_MAX_ENTRIES). ` +
        'Send a smaller problem.',
    );
  }
}
