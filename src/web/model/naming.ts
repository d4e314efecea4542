// Says what a request solves, and how it differs from others.
import { isObject, isSame, type JsonObject, pathTo, storedId, valueAt } from './json.js';
import { formatValue } from './text.js';

type NameOf = (id: string) => string;

const TAGS = ['type', 'format', 'name'];
/** A run's title says these, or they do not touch the answer. */
const UNSAID = /^(label|history|inline|(matrix|method|preconditioner|problem)\.(type|format|name))$/;
const LONGEST_VALUE = 40;

export function subjectOf(request: JsonObject, nameOf: NameOf): string {
  const { matrix, problem } = request as Record<string, JsonObject | undefined>;
  const id = storedId(matrix ?? problem?.domain ?? problem?.stiffness);
  if (problem) return `${problem.type}${id ? ` on ${nameOf(id)}` : ''}`;
  if (id) return nameOf(id);
  return String(matrix?.name ?? (matrix?.format ? `${matrix.format} matrix` : 'uploaded matrix'));
}

export const planOf = (method?: { type?: unknown }, preconditioner?: { type?: unknown }): string =>
  [...new Set([method?.type ?? 'auto', preconditioner?.type ?? 'none'])]
    .filter((type) => type !== 'none')
    .join(' + ');

/** The paths at which `own` has a value and `other` another. Options of different variants are not compared. */
function differingPaths(own: unknown, other: unknown, path: string): string[] {
  if (own === undefined || isSame(own, other)) return [];
  if (!isObject(own) || storedId(own)) return [path];
  const theirs = isObject(other) ? other : {};
  const tags = TAGS.filter((tag) => own[tag] !== undefined && own[tag] !== theirs[tag]);
  if (tags.length > 0) return [pathTo(path, tags.at(-1)!)];
  return Object.keys(own).flatMap((key) => differingPaths(own[key], theirs[key], pathTo(path, key)));
}

/** Such as `preconditioner.dropTolerance = 0.01`. */
export function differences(request: JsonObject, others: JsonObject[], nameOf: NameOf): string[] {
  const subject = subjectOf(request, nameOf);
  const paths = others
    .filter((other) => 'problem' in other === 'problem' in request)
    .flatMap((other) =>
      differingPaths(request, other, '').filter(
        (path) => path !== 'matrix' || subjectOf(other, nameOf) === subject,
      ),
    );
  return [...new Set(paths)]
    .filter((path) => !UNSAID.test(path))
    .map((path) => {
      const value = valueAt(request, path);
      const id = storedId(value);
      const text = id ? `${nameOf(id)} (${id.slice(0, 6)})` : formatValue(value);
      const short = text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
      return `${path.replace(/^(matrix\.parameters|problem)\./, '')} = ${short}`;
    });
}
