// Requests as plain JSON. A path names a place in one, as the service's errors do: `preconditioner.blocks.0.type`.

export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export const pathTo = (path: string, key: string | number): string => (path ? `${path}.${key}` : `${key}`);

export const valueAt = (root: unknown, path: string): unknown =>
  path.split('.').reduce((value, key) => (value as JsonObject | undefined)?.[key], root);

function replaced(parent: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  const child = replaced((parent as JsonObject | undefined)?.[key], rest, value);
  if (Array.isArray(parent)) return parent.with(Number(key), child ?? null);
  const object = { ...(isObject(parent) && parent), [key]: child };
  if (child === undefined) delete object[key];
  return Object.keys(object).length > 0 ? object : undefined;
}

/** A copy. `undefined` removes the field, and any object that is then empty. */
export const withValue = (root: JsonObject, path: string, value: unknown): JsonObject =>
  (replaced(root, path.split('.'), value) ?? {}) as JsonObject;

/** A copy in which each object that `replace` changes is replaced, from the outside in. */
export function mapObjects(
  value: unknown,
  replace: (object: JsonObject, path: string) => unknown,
  path = '',
): unknown {
  const inner = (child: unknown, key: string | number): unknown =>
    mapObjects(child, replace, pathTo(path, key));
  if (Array.isArray(value)) return value.map(inner);
  if (!isObject(value)) return value;
  const result = replace(value, path);
  if (result !== value) return result;
  const entries = Object.entries(value).map(([key, child]) => [key, inner(child, key)]);
  return Object.fromEntries(entries.filter(([, child]) => child !== undefined));
}

/** The id, if the value names a stored matrix, vector or mesh. */
export const storedId = (value: unknown): string | undefined =>
  isObject(value) && typeof value.id === 'string' ? value.id : undefined;

/** Indented, with lists of numbers on one line. */
export const pretty = (value: unknown): string =>
  JSON.stringify(value, null, 2).replace(/\[\n[^[\]{}"]*\]/g, (list) =>
    list.replace(/\s+/g, '').replaceAll(',', ', '),
  );
