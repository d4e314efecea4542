// npm run papers [-- name ...] prints the acceptance tables. With --write it also renews docs/papers.md.
import { readdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { setTeamSize } from '../../src/numerics/kernels/team.js';
import { markdownHeader, markdownRow } from '../support/markdown.js';
import { type Row, rowHolds, type Table } from './table.js';

const PREAMBLE = `# The papers' tables

\`npm run papers\` recomputes every row below, and \`npm run papers -- --write\` renews this page. The quick rows also
run in \`npm test\`. _Paper_ is the figure in print. _Reference_ comes from a separate small implementation with exact
inner solves, written by a model, and the band is taken around it unless the row says otherwise. The figures are
counts, norms and objectives, so they do not depend on the machine or on the number of threads.
`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    write: { type: 'boolean' },
    quick: { type: 'boolean' },
    only: { type: 'string' },
    threads: { type: 'string' },
  },
});
if (values.write && (positionals.length > 0 || values.quick || values.only))
  throw new Error('--write needs every row.');
setTeamSize(Number(values.threads ?? availableParallelism()));

const figure = (value: number): string =>
  Number.isInteger(value) ? `${value}` : `${Number(value.toPrecision(8))}`;
const page = [PREAMBLE];
const counts = { held: 0, missed: 0, failed: 0 };

function emit(...lines: string[]): void {
  page.push(...lines);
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
}

console.log(
  `${counts.held} rows within their bands, ${counts.missed} known misses, ${counts.failed} failures`,
);
if (values.write) writeFileSync('docs/papers.md', page.join('\n'));
process.exitCode = counts.failed > 0 ? 1 : 0;
