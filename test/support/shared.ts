// The test data that lies beside the repository, in ../shared.
import { readdirSync, readFileSync } from 'node:fs';
import type { CsrMatrix } from '../../src/data/arrays.js';
import { DEFAULT_SIZE_LIMITS } from '../../src/data/size-limits.js';
import { readArrayFile } from '../../src/formats/read.js';
import { toSparse } from '../../src/numerics/sparse/assemble.js';

const SHARED = new URL('../../../shared/', import.meta.url);
const EXTENSION = '.mtx.gz';

export const sharedFile = (path: string) => readFileSync(new URL(path, SHARED));

export const sharedMatrixNames = readdirSync(new URL('matrices', SHARED))
  .filter((file) => file.endsWith(EXTENSION))
  .map((file) => file.slice(0, -EXTENSION.length));

export function sharedMatrix(name: string): CsrMatrix {
  return toSparse(readArrayFile(sharedFile(`matrices/${name}${EXTENSION}`), { limits: DEFAULT_SIZE_LIMITS }));
}

/** The cells of each row of the Markdown tables in a file, with the heading that the row is under. */
export function sharedTableRows(path: string) {
  return sharedFile(path)
    .toString()
    .split(/^## /m)
    .flatMap((part) => {
      const [heading, ...lines] = part.split('\n');
      const rows = lines.filter((line) => line.startsWith('|')).slice(2);
      return rows.map((row) => ({
        heading,
        cells: row
          .split('|')
          .slice(1, -1)
          .map((cell) => cell.trim()),
      }));
    });
}
