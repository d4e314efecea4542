// Whom a row agrees with: the paper, or only the independent computation.
import { type Row, rowHolds, type Table } from './table.js';

export const VERDICTS = {
  paper: 'the paper',
  independent: 'the independent figure alone',
  unprinted: 'the independent figure; the paper has none',
  neither: '**neither**',
} as const;

export type Verdict = keyof typeof VERDICTS;

/** A failure is 0, as in our figures. A percentage has no counterpart among them. */
function printedFigures(text: string): number[] | undefined {
  const words = text.split(/[\s,()]+/).filter(Boolean);
  if (!words.every((word) => /^(fail|-?[\d.]+(e-?\d+|\/\d+|%)?)$/.test(word))) return undefined;
  return words.map((word) =>
    word === 'fail'
      ? 0
      : word
          .split('/')
          .map(Number)
          .reduce((a, b) => a / b),
  );
}

/** Counts and their means, which have at most one decimal, agree within 15% or 2 steps. Other figures agree within 1%. */
function isNear(ours: number, printed: number): boolean {
  if (printed === 0 || ours === 0) return ours === printed;
  const isCount = printed > 1 && Number.isInteger(Number((10 * printed).toFixed(6)));
  return Math.abs(ours - printed) <= (isCount ? Math.max(2, 0.15 * printed) : 0.01 * Math.abs(printed));
}

export function verdictOn(table: Table, row: Row, figures: number[]): Verdict {
  const holds = rowHolds(row, figures);
  if (row.paper === 'the same') return holds ? 'paper' : 'neither';
  const given = printedFigures(row.paper ?? '');
  if (!given?.length) return holds ? 'unprinted' : 'neither';
  const printed = table.align?.(given, row) ?? given;
  if (printed.every((figure, k) => Number.isNaN(figure) || isNear(figures[k], figure))) return 'paper';
  return holds ? 'independent' : 'neither';
}
