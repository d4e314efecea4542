import { cylindricalShell, lShape, shellCells } from '../../numerics/gallery/reactors.js';
import type { GalleryEntries } from './entry.js';

function gridOf(cells: number[], steps: number): { rows: number; entries: number } {
  const rows = cells.reduce((product, count) => product * (count + 1), 1);
  return { rows, entries: (2 * 27 + steps) * rows };
}

export const reactorEntries: GalleryEntries<'l-shape' | 'cylindrical-shell'> = {
  'l-shape': { size: ({ n, steps }) => gridOf([2 * n, 2 * n, 2 * n], steps), build: lShape },
  'cylindrical-shell': { size: ({ n, steps }) => gridOf(shellCells(n), steps), build: cylindricalShell },
};
