// The page of each paper in docs/papers/, and their summary in docs/papers.md.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { markdownHeader, markdownRow, writePart } from '../support/markdown.js';
import { ROOT } from '../support/server-process.js';
import { type Row, rowHolds, type Table } from './table.js';
import { verdictOn, VERDICTS } from './verdict.js';

const FOLDER = join(ROOT, 'docs', 'papers');

const figure = (value: number): string =>
  Number.isInteger(value) ? `${value}` : `${Number(value.toPrecision(8))}`;

export const pageHead = (table: Table): string =>
  [
    `# ${table.title}\n`,
    "This page sets our figures beside the paper's and those of an independent computation. [The summary](../papers.md) says how to read it.\n",
    `${table.authors}. ${table.setting}\n`,
    markdownHeader(['Case', 'Paper', 'Independent', 'krylovd', 'Band', 'Agrees with']),
  ].join('\n');

/** `outcome` is our figures, or why there are none. */
export function pageRow(table: Table, row: Row, outcome: number[] | string): string {
  const figures = typeof outcome === 'string' ? [] : outcome;
  const miss = row.miss && !rowHolds(row, figures) ? `. ${row.miss}` : '';
  return markdownRow([
    row.name,
    row.paper ?? '',
    row.reference.map(figure).join(', '),
    typeof outcome === 'string' ? outcome : figures.map(figure).join(', '),
    row.band.text,
    VERDICTS[verdictOn(table, row, figures)] + miss,
  ]);
}

export const pageFoot = ({ notReproduced }: Table): string =>
  notReproduced.length > 0
    ? `\n## Differences, and what is not reproduced\n\n${notReproduced.map((text) => `- ${text}\n`).join('')}`
    : '';

function summaryRow(file: string): string {
  const lines = readFileSync(join(FOLDER, file), 'utf8').split('\n');
  const verdicts = lines.filter((line) => line.startsWith('| ')).map((line) => line.split(' | ').at(-1)!);
  const counts = Object.values(VERDICTS).map((text) => verdicts.filter((own) => own.startsWith(text)).length);
  return markdownRow([`[${lines[0].slice(2)}](papers/${file})`, ...counts.map(String)]);
}

export function writePage(name: string, text: string): void {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(join(FOLDER, `${name}.md`), text);
  const header = markdownHeader([
    'Paper',
    'With the paper',
    'With the independent figure alone',
    'No figure in print',
    'With neither',
  ]);
  writePart(
    'papers',
    'Rows that agree',
    ['## Rows that agree\n', header, ...readdirSync(FOLDER).sort().map(summaryRow)].join('\n'),
  );
}
