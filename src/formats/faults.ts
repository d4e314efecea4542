// The kinds of fault that a file can have, each with its code.
import { AmbiguityError, InputError } from '../data/errors.js';
import type { FileOptions } from '../schema/file-options.js';

/** Takes a sentence on what a reader passed over or assumed. */
export type Warn = (warning: string) => void;

export const malformed = (message: string): InputError => new InputError('malformed-file', message);

export const unsupported = (message: string): InputError => new InputError('unsupported-format', message);

export const ambiguous = <Option extends keyof FileOptions>(
  message: string,
  option: Option,
  choices: NonNullable<FileOptions[Option]>[],
): InputError => new AmbiguityError('ambiguous-file', message, option, choices);

export const tooManyDimensions = (name: string, count: number): InputError =>
  unsupported(`${quote(name)} has ${count} dimensions. Reshape it to two.`);

export const outOfRange = (message: string): InputError => new InputError('index-out-of-range', message);

export const cutShort = (what: string): InputError =>
  new InputError('file-cut-short', `The file is cut short: ${what}. Save or download it again.`);

export const damaged = (what: string): InputError =>
  malformed(`The file is damaged: ${what}. Save or download it again.`);

export const notFinite = (place: string, value: string): InputError =>
  new InputError('not-finite', `${place} holds ${value}. Every value must be a finite number: replace it.`);

/** A piece of a user's file, fit for a message. */
export function quote(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 60)}...` : text;
  return `"${shown.replace(/[^ -~]/g, ' ').trim()}"`;
}

export const NOT_FINITE = /^[+-]?(nan|inf|infinity|1\.#(inf|ind|qnan)\d*)$/i;

/** The fault of finding `text` where a finite number belongs. */
export function notANumber(place: string, text: string, remedy = 'Correct it.'): InputError {
  if (NOT_FINITE.test(text) || Math.abs(Number(text)) === Infinity) return notFinite(place, quote(text));
  return malformed(`${place} has ${text === '' ? 'nothing' : quote(text)} where a number belongs. ${remedy}`);
}
