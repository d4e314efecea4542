// Turns zod's findings into one sentence for each fault: the place, what is wrong there, and what would do.
import type { z } from 'zod';
import { InputError, LimitError } from '../data/errors.js';
import { describeValue } from './lists.js';

type Issue = z.core.$ZodIssue;

/** Objects and their members, in one request. */
export const MAX_FIELDS = 200_000;
/** A faulty value with more parts than this is searched only up to its first fault. */
const PARTS_SEARCHED = 2000;
const FAULTS_SHOWN = 3;

function pathText(path: readonly PropertyKey[]): string {
  const text = path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key).slice(0, 60)}`))
    .join('');
  return text.replace(/^\./, '') || 'The request';
}

function valueAt(root: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce<unknown>(
    (value, key) => (value as Record<PropertyKey, unknown> | null | undefined)?.[key],
    root,
  );
}

/** How badly a branch of a union misses: one that fails at its top or on its keys was not the one meant. */
function distance(issues: Issue[], value: unknown): number {
  return issues.reduce((total, issue) => {
    if (issue.code === 'unrecognized_keys') return total + 10 * issue.keys.length;
    if (issue.path.length === 0) return total + (issue.code === 'custom' ? 1 : 100);
    return total + (valueAt(value, issue.path) === undefined ? 25 : 1);
  }, 0);
}

const oneOf = (values: readonly unknown[]): string => values.map((value) => JSON.stringify(value)).join(', ');

function explain(issue: Issue, root: unknown, prefix: PropertyKey[] = []): string[] {
  const path = [...prefix, ...issue.path];
  const value = valueAt(root, path);
  const place = pathText(path);
  const found = `${place} is ${describeValue(value)}`;
  switch (issue.code) {
    case 'invalid_union': {
      if ('options' in issue && issue.options)
        return [`${found}. Use one of ${oneOf(issue.options as unknown[])}.`];
      const [nearest] = issue.errors.toSorted((a, b) => distance(a, value) - distance(b, value));
      return nearest
        ? nearest.flatMap((inner) => explain(inner, root, path))
        : [`${found}, which is not allowed.`];
    }
    case 'unrecognized_keys':
      return issue.keys
        .slice(0, FAULTS_SHOWN)
        .map(
          (key) =>
            `${pathText([...path, key])} is an unknown field. Remove it, or check its spelling at /docs.`,
        );
    case 'invalid_type':
      return [
        `${found}. Send ${{ int: 'a whole number', tuple: 'an array', array: 'an array', object: 'an object' }[issue.expected as string] ?? `a ${issue.expected}`}.`,
      ];
    case 'invalid_value':
      return [`${found}. Use ${issue.values.length > 1 ? 'one of ' : ''}${oneOf(issue.values)}.`];
    case 'custom':
      return [`${place} ${issue.message}`];
    default:
      return [`${found}. ${issue.message}.`];
  }
}

export const tooManyFields = (): LimitError =>
  new LimitError(
    'too-many-fields',
    `The request has more than ${MAX_FIELDS} fields. Send its arrays as arrays of numbers.`,
  );

function isSmall(root: unknown): boolean {
  const parts = [root];
  for (const value of parts) {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) continue;
    const children = Array.isArray(value) ? value : Object.values(value);
    if (parts.length + children.length > PARTS_SEARCHED) return false;
    parts.push(...children);
  }
  return true;
}

/** Bounds what zod would recurse into, before it sees a request from outside. */
export function checkStructure(root: unknown, maxDepth: number): void {
  let nodes = 0;
  const visit = (value: unknown, depth: number): void => {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return;
    if (depth > maxDepth) {
      throw new LimitError(
        'nested-too-deeply',
        `The request is nested more than ${maxDepth} levels deep (KRYLOVD_MAX_DEPTH). Flatten it.`,
      );
    }
    const children = Array.isArray(value) ? value : Object.values(value);
    if (!Array.isArray(value) && (nodes += 1 + children.length) > MAX_FIELDS) throw tooManyFields();
    for (let k = 0; k < children.length; k++)
      if (typeof children[k] === 'object') visit(children[k], depth + 1);
  };
  visit(root, 1);
}

/** Parses a value, or throws an InputError that names its first few faults. */
export function validate<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  // Left to go on, zod would try every form of a union on every element of a long, faulty list.
  const parsed = schema.safeParse(value, { abortEarly: true } as z.core.ParseContext<Issue>);
  if (parsed.success) return parsed.data;
  const { issues } = (isSmall(value) && schema.safeParse(value).error) || parsed.error;
  const faults = issues.slice(0, FAULTS_SHOWN).flatMap((issue) => explain(issue, value));
  throw new InputError('invalid-request', faults.slice(0, FAULTS_SHOWN).join(' '));
}
