// npm run papers [-- name ...] prints the acceptance tables. With --write it also renews their pages in docs/papers/.
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { setTeamSize } from '../../src/runtime/team.js';
import { pageFoot, pageHead, pageRow, writePage } from './pages.js';
import { type Row, rowHolds, type Table } from './table.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    write: { type: 'boolean' },
    quick: { type: 'boolean' },
    only: { type: 'string' },
    threads: { type: 'string' },
  },
});
if (values.write && (values.quick || values.only)) throw new Error('--write needs every row.');
setTeamSize(Number(values.threads ?? availableParallelism()));

const counts = { held: 0, missed: 0, failed: 0 };

function measure(row: Row): number[] | string {
  try {
    return row.measure();
  } catch (error) {
    console.error(error);
    return (error as Error).message.split(/[:.] /)[0];
  }
}

function runRow(table: Table, row: Row): string {
  const outcome = measure(row);
  counts[typeof outcome !== 'string' && rowHolds(row, outcome) ? 'held' : row.miss ? 'missed' : 'failed']++;
  return pageRow(table, row, outcome);
}

const folder = new URL('tables/', import.meta.url);
for (const file of readdirSync(folder).filter((name) => name.endsWith('.js'))) {
  if (positionals.length > 0 && !positionals.includes(file.replace('.js', ''))) continue;
  const { default: table } = (await import(new URL(file, folder).href)) as { default?: Table };
  if (!table) continue;
  const lines: string[] = [];
  const emit = (text: string): void => (lines.push(text), console.log(text));
  emit(pageHead(table));
  for (const row of table.rows)
    if (!(values.quick && row.large) && row.name.includes(values.only ?? '')) emit(runRow(table, row));
  emit(pageFoot(table));
  if (values.write) writePage(file.replace('.js', ''), lines.join('\n'));
}

console.log(
  `${counts.held} rows within their bands, ${counts.missed} known misses, ${counts.failed} failures`,
);
process.exitCode = counts.failed > 0 ? 1 : 0;
