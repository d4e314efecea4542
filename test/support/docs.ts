import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../bench/support/server-process.js';

export const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The manual's blocks in one language. `before` is the text from the last heading on. */
export function codeBlocks(language) {
  return pages.flatMap((page) => {
    const text = readFileSync(join(ROOT, page), 'utf8');
    return [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(
      ({ 1: code, index }) => ({
        code,
        place: `${page}:${text.slice(0, index).split('\n').length}`,
        before: text.slice(text.lastIndexOf('\n#', index), index),
      }),
    );
  });
}
