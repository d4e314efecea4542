// Values as a user types and reads them.
import type { Shape } from './schema.js';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const isNumber = (text: string): boolean => NUMBER.test(text) && Number.isFinite(Number(text));

/** A number, JSON, or a list without its brackets. Anything else goes as text, for the service to judge. */
export function parseValue(text: string, { typed, itemTypes }: Shape): unknown {
  const trimmed = text.trim();
  if (trimmed === '') return undefined;
  if (typed.every((type) => type === 'string')) return text;
  if (/^[[{]/.test(trimmed)) {
    try {
      return JSON.parse(trimmed);
    } catch {
      return trimmed;
    }
  }
  if (isNumber(trimmed) && (typed.includes('number') || typed.includes('integer'))) return Number(trimmed);
  if (!typed.includes('array')) return trimmed;
  const items = trimmed.split(',').map((item) => item.trim());
  if (itemTypes.length > 0 && itemTypes.every((type) => type === 'string')) return items;
  return items.every(isNumber) ? items.map(Number) : trimmed;
}

export function formatValue(value: unknown): string {
  if (value === undefined || value === null) return '';
  if (typeof value === 'number' && value !== 0 && Math.abs(value) < 1e-3) return value.toExponential();
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export const figure = (value: number): string => (value === 0 ? '0' : value.toExponential(1));

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export const shapeText = (shape: number[]): string =>
  shape.map((side) => side.toLocaleString('en')).join(' × ');

/** Writes the numbers from `low` to `high` with `places` digits of that range. */
export function scaleFormat(low: number, high: number, places = 3): (value: number) => string {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const digits =
    high > low ? Math.min(16, places + Math.max(0, Math.ceil(Math.log10(size / (high - low))))) : 7;
  return (value) => {
    const rounded = Math.abs(value) < 1e-9 * (high - low) ? 0 : Number(value.toPrecision(digits));
    return Math.abs(rounded) >= 1e6 ? rounded.toExponential() : formatValue(rounded);
  };
}
