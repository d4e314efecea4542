import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './server-process.js';

export const markdownRow = (cells: string[]): string =>
  `| ${cells.map((text) => text.replaceAll('|', '\\|')).join(' | ')} |`;

export const markdownHeader = (columns: string[]): string =>
  `${markdownRow(columns)}\n${markdownRow(columns.map(() => '---'))}`;

/** Replaces the part of a page in docs/ that has this heading, or adds it at the end. */
export function writePart(page: string, title: string, text: string): void {
  const path = join(ROOT, 'docs', `${page}.md`);
  const parts = readFileSync(path, 'utf8').split(/^(?=## )/m);
  const index = parts.findIndex((part) => part.startsWith(`## ${title}\n`));
  parts[index < 0 ? parts.length : index] = text;
  writeFileSync(path, parts.map((part) => `${part.trim()}\n`).join('\n'));
}
