// npm run papers [-- name ...] prints the acceptance tables. With --write it also renews their parts of docs/papers.md.
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { setTeamSize } from '../../src/runtime/team.js';
import { markdownHeader, markdownRow, writePart } from '../support/markdown.js';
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

const figure = (value: number): string =>
  Number.isInteger(value) ? `${value}` : `${Number(value.toPrecision(8))}`;
const part: string[] = [];
const counts = { held: 0, missed: 0, failed: 0 };

function emit(...lines: string[]): void {
  part.push(...lines);
  console.log(lines.join('\n'));
}

function runRow(row: Row): string {
  let ours: string;
  let holds = false;
  try {
    const figures = row.measure();
    ours = figures.map(figure).join(', ');
    holds = rowHolds(row, figures);
  } catch (error) {
    ours = (error as Error).message.split(/[:.] /)[0];
    console.error(error);
  }
  counts[holds ? 'held' : row.miss ? 'missed' : 'failed']++;
  const verdict = holds ? 'yes' : `**no**${row.miss ? `: ${row.miss}` : ''}`;
  return markdownRow([
    row.name,
    row.paper ?? '',
    row.reference.map(figure).join(', '),
    ours,
    row.band.text,
    verdict,
  ]);
}

const folder = new URL('tables/', import.meta.url);
for (const file of readdirSync(folder).filter((name) => name.endsWith('.js'))) {
  if (positionals.length > 0 && !positionals.includes(file.replace('.js', ''))) continue;
  const { default: table } = (await import(new URL(file, folder).href)) as { default?: Table };
  if (!table) continue;
  emit(`## ${table.title}\n`, `${table.authors}. ${table.setting}\n`);
  emit(markdownHeader(['Case', 'Paper', 'Reference', 'krylovd', 'Band', 'Within it']));
  for (const row of table.rows)
    if (!(values.quick && row.large) && row.name.includes(values.only ?? '')) emit(runRow(row));
  if (table.notReproduced.length > 0)
    emit('\nNot reproduced:\n', ...table.notReproduced.map((text) => `- ${text}`));
  emit('');
  if (values.write) writePart('papers', table.title, part.splice(0).join('\n'));
}

console.log(
  `${counts.held} rows within their bands, ${counts.missed} known misses, ${counts.failed} failures`,
);
process.exitCode = counts.failed > 0 ? 1 : 0;
