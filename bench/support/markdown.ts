export const markdownRow = (cells: string[]): string =>
  `| ${cells.map((text) => text.replaceAll('|', '\\|')).join(' | ')} |`;

export const markdownHeader = (columns: string[]): string =>
  `${markdownRow(columns)}\n${markdownRow(columns.map(() => '---'))}`;
