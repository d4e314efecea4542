// The request of each tab, and its files. Where a file has a role, the draft holds `{ $file: key }`.
import { computed, signal } from '@preact/signals';
import type { Schemas } from '../../client/index.js';
import { isObject, type JsonObject, mapObjects, storedId, withValue } from '../model/json.js';
import type { Kind } from './catalogue.js';
import { remembered } from './remembered.js';

export type Tab = 'gallery' | 'files' | 'control';

export interface InputFile {
  key: number;
  tab: Tab;
  /** Files that came together share it. */
  batch: number;
  name: string;
  options: JsonObject;
  /** The share that is uploaded, while it is being read. */
  progress?: number;
  info?: Schemas['StoredMatrixInfo'];
  fault?: Pick<Schemas['Problem'], 'detail' | 'option' | 'choices'>;
  /** The user has said that it has no role. */
  isUnused?: boolean;
  /** The user has said that none of its arrays is b. */
  hasNoRhs?: boolean;
}

const FIRST_DRAFTS: Record<Tab, JsonObject> = {
  gallery: { matrix: { format: 'gallery', name: 'poisson-2d' }, history: true },
  files: { history: true },
  control: {
    problem: {
      type: 'linear-quadratic',
      domain: { type: 'box', cells: [32, 32] },
      target: 'sin(2*pi*x)*sin(pi*y)',
      controlCost: 1e-4,
    },
  },
};
const NAMES_KEPT = 500;

export const tab = remembered<Tab>('tab', 'gallery');
export const drafts = remembered('drafts', FIRST_DRAFTS);
export const files = remembered<InputFile[]>('files', []);
/** Counts the times that a whole request was put into the form. */
export const revision = signal(0);
/** The service knows a stored file by its content alone. */
export const storedNames = remembered<Record<string, string>>('names', {}, localStorage);

export const kindOf = (tab: Tab): Kind => (tab === 'control' ? 'control' : 'solve');
export const draft = computed(() => drafts.value[tab.value]);
export const filesOf = (tab: Tab): InputFile[] => files.value.filter((file) => file.tab === tab);
export const fileByKey = (key: unknown): InputFile | undefined =>
  files.value.find((file) => file.key === key);
export const fileIn = (value: unknown): InputFile | undefined =>
  isObject(value) ? fileByKey(value.$file) : undefined;

export const nameOf = (id: string, names = storedNames.value): string =>
  names[id] ?? `stored ${id.slice(0, 8)}`;

export function rememberName(id: string, name: string): void {
  storedNames.value = Object.fromEntries([
    ...Object.entries(storedNames.value).slice(-NAMES_KEPT),
    [id, name],
  ]);
}

/** The draft as the service takes it. */
export const request = computed(
  () =>
    mapObjects(draft.value, (object) => {
      if (!('$file' in object)) return object;
      const info = fileIn(object)?.info;
      return info && { [info.mesh ? 'type' : 'format']: 'stored', id: info.id };
    }) as JsonObject,
);

export function edit(path: string, value: unknown, where = tab.value): void {
  drafts.value = { ...drafts.value, [where]: withValue(drafts.value[where], path, value) };
}

/** The path at which the draft holds the file. */
export function roleOf({ key, tab }: InputFile): string | undefined {
  let role: string | undefined;
  mapObjects(drafts.value[tab], (object, path) => {
    if (object.$file === key) role = path;
    return object;
  });
  return role;
}

let lastKey = Math.max(0, ...files.peek().flatMap(({ key, batch }) => [key, batch]));
export const nextKey = (): number => ++lastKey;

export function addFile(fields: Omit<InputFile, 'key'>): InputFile {
  const file = { ...fields, key: nextKey() };
  files.value = [...files.value, file];
  return file;
}

export function changeFile(key: number, change: Partial<InputFile>): void {
  files.value = files.value.map((file) => (file.key === key ? { ...file, ...change } : file));
}

/** Puts a whole request into its tab, whose files become the stored arrays that it names. */
export function adopt(given: JsonObject, infos: Map<string, Schemas['StoredMatrixInfo']>): void {
  const isGallery = isObject(given.matrix) && given.matrix.format === 'gallery';
  const where = 'problem' in given ? 'control' : isGallery ? 'gallery' : 'files';
  const [earlier, batch] = [filesOf(where), nextKey()];
  const kept = new Set<number>();
  const adopted = mapObjects(given, (object) => {
    const info = infos.get(storedId(object) ?? '');
    if (!info) return object;
    const { key } =
      earlier.find((file) => file.info?.id === info.id && !kept.has(file.key)) ??
      addFile({ tab: where, batch, name: nameOf(info.id), options: {}, info });
    kept.add(key);
    return { $file: key };
  });
  files.value = files.value.filter((file) => file.tab !== where || kept.has(file.key));
  drafts.value = { ...drafts.value, [where]: adopted };
  tab.value = where;
  revision.value++;
}

export function resetDraft(): void {
  files.value = files.value.filter((file) => file.tab !== tab.value);
  drafts.value = { ...drafts.value, [tab.value]: FIRST_DRAFTS[tab.value] };
  revision.value++;
}
