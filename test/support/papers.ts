import { expect, it } from 'vitest';
import { rowHolds } from '../../bench/papers/table.js';

/** Makes a test of each quick row of a paper's table. */
export function testTable(table) {
  it.each(table.rows.filter((row) => !row.large && !row.miss))('$name', (row) => {
    const figures = row.measure();
    expect(rowHolds(row, figures), `got ${figures}; wanted ${row.reference} (${row.band.text})`).toBe(true);
  });
}
