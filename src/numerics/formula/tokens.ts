import { InputError } from '../../data/errors.js';

export const LONGEST_FORMULA = 2000;

export interface Token {
  kind: 'number' | 'name' | 'symbol' | 'end';
  text: string;
  /** Counted from 1. */
  position: number;
}

const TOKEN = /((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|([a-z_π]\w*)|\*\*|[<>=!]=|&&|\|\||\S/gi;
const SPELLINGS = new Map([
  ['**', '^'],
  ['−', '-'],
  ['×', '*'],
  ['·', '*'],
  ['≤', '<='],
  ['≥', '>='],
  ['π', 'pi'],
  ['and', '&&'],
  ['or', '||'],
  ['not', '!'],
]);

export function formulaFault({ text, position, kind }: Token, problem: string): InputError {
  const found = kind === 'end' ? 'ends' : `has "${text.slice(0, 40)}"`;
  return new InputError('invalid-formula', `The formula ${found} at position ${position}: ${problem}`);
}

export function tokenize(formula: string): Token[] {
  if (formula.length > LONGEST_FORMULA) {
    throw new InputError(
      'invalid-formula',
      `The formula is longer than ${LONGEST_FORMULA} characters. Shorten it.`,
    );
  }
  const tokens = Array.from(formula.matchAll(TOKEN), (match): Token => {
    const text = SPELLINGS.get(match[0]) ?? match[0];
    const kind = match[1] ? 'number' : /^[a-z_]/i.test(text) ? 'name' : 'symbol';
    return { kind, text, position: match.index + 1 };
  });
  return [...tokens, { kind: 'end', text: '', position: formula.length + 1 }];
}
