// Uploads the user's files, and gives each the role that its content leaves no doubt about.
import type { Schemas } from '../../client/index.js';
import { type JsonObject, valueAt, withValue } from '../model/json.js';
import type { FileKind, Slot } from '../model/schema.js';
import { isAborted, messageOf, problemOf, upload } from './connection.js';
import {
  addFile,
  changeFile,
  drafts,
  edit,
  fileByKey,
  fileIn,
  files,
  filesOf,
  type InputFile,
  nameOf,
  nextKey,
  rememberName,
  roleOf,
  tab,
} from './draft.js';

type Info = Schemas['StoredMatrixInfo'];

const DOMAIN = 'problem.domain';
const OWN_MATRICES = ['problem.stiffness', 'problem.mass'];

/** By a file's key. A reload loses them, and leaves what was stored. */
const sources = new Map<number, { file: File; reading?: AbortController }>();

export const canReread = ({ key }: InputFile): boolean => sources.has(key);

/** A dense table that is not square may be a matrix, several right-hand sides or coordinates. */
function evidentKind({ mesh, shape: [rows, cols], nonzeros }: Info): FileKind | undefined {
  if (mesh) return 'mesh';
  if (rows * cols === 1) return undefined;
  if (rows === 1 || cols === 1) return 'vector';
  return rows === cols || (Math.min(rows, cols) > 3 && 2 * nonzeros <= rows * cols) ? 'matrix' : undefined;
}

export function removeFile(file: InputFile): void {
  assign(file, undefined);
  sources.get(file.key)?.reading?.abort();
  sources.delete(file.key);
  files.value = files.value.filter(({ key }) => key !== file.key);
}

/** A control problem has a domain or its own matrices, so either displaces the other. What is displaced is not used. */
export function assign(file: InputFile, path: string | undefined): void {
  const earlier = roleOf(file);
  if (earlier) edit(earlier, undefined, file.tab);
  changeFile(file.key, { isUnused: !path });
  if (!path) return;
  const displaced = path === DOMAIN ? OWN_MATRICES : OWN_MATRICES.includes(path) ? [DOMAIN] : [];
  for (const other of [path, ...displaced]) {
    const holder = fileIn(valueAt(drafts.value[file.tab], other));
    if (holder) changeFile(holder.key, { isUnused: true });
    edit(other, undefined, file.tab);
  }
  edit(path, { $file: file.key }, file.tab);
}

/** A new matrix also ends the files that came with the one before it, or that cannot fit. */
function replace(file: InputFile, path: string): void {
  const holder = fileIn(valueAt(drafts.value[file.tab], path));
  if (holder && holder.key !== file.key) removeFile(holder);
  assign(file, path);
  if (path !== 'matrix') return;
  for (const other of filesOf(file.tab)) {
    const fits = other.info?.shape.some((side) => file.info?.shape.includes(side) ?? true);
    if (other.batch < file.batch && (holder || !fits)) removeFile(other);
  }
}

async function read(key: number): Promise<void> {
  const source = sources.get(key);
  if (!source) return;
  source.reading?.abort();
  const { signal } = (source.reading = new AbortController());
  const { options } = fileByKey(key)!;
  const name = source.file.name + (options.variable ? `: ${options.variable}` : '');
  changeFile(key, { name, progress: 0, info: undefined, fault: undefined });
  try {
    const info = await upload(source.file, options, (progress) => changeFile(key, { progress }), signal);
    rememberName(info.id, name);
    changeFile(key, { info, progress: undefined });
  } catch (error) {
    if (isAborted(error)) return;
    const { option, choices } = problemOf(error) ?? {};
    changeFile(key, { fault: { detail: messageOf(error), option, choices }, progress: undefined });
  }
}

const companionOf = (file?: InputFile): string | undefined =>
  file?.info?.arrays?.find(({ role }) => role === 'rhs')?.name;

/** Gives roles to the files of a batch that are the only ones of their kind. */
async function place(batch: number): Promise<void> {
  const together = (): InputFile[] => files.value.filter((file) => file.batch === batch);
  const ofKind = (kind: FileKind): InputFile[] =>
    together().filter(({ info }) => info && evidentKind(info) === kind);
  const unplaced = (kind: FileKind): InputFile | undefined => {
    const [file, second] = ofKind(kind);
    return file && !second && !file.isUnused && !roleOf(file) ? file : undefined;
  };
  if (unplaced('mesh')) {
    for (const file of together()) changeFile(file.key, { tab: 'control' });
    tab.value = 'control';
    replace(unplaced('mesh')!, DOMAIN);
  }
  if (together()[0]?.tab !== 'files') return;
  const [matrix, vector] = [unplaced('matrix'), unplaced('vector')];
  if (matrix) replace(matrix, 'matrix');
  if (vector) replace(vector, 'rhs');
  const holder = fileIn(drafts.value.files.matrix);
  const companion =
    holder?.batch === batch && together().length === 1 && !holder.hasNoRhs && companionOf(holder);
  if (companion) await takeArray(holder, companion, 'rhs');
}

/** Without a `slot`, the content decides what each is for. */
export async function addFiles(given: File[], slot?: Slot): Promise<void> {
  if (!slot && tab.value === 'gallery') tab.value = 'files';
  for (const file of filesOf(tab.value)) if (file.fault && !file.fault.option) removeFile(file);
  const batch = nextKey();
  const added = given.map((file) => {
    const entry = addFile({ tab: tab.value, batch, name: file.name, options: {}, progress: 0 });
    sources.set(entry.key, { file });
    return entry;
  });
  if (slot) replace(added[0], slot.path);
  for (const { key } of added) await read(key);
  const companion = slot?.kind === 'vector' && companionOf(fileByKey(added[0].key));
  await (companion ? setOptions(added[0], { variable: companion }) : place(batch));
}

export async function addStored(info: Info): Promise<void> {
  if (tab.value === 'gallery') tab.value = 'files';
  await place(addFile({ tab: tab.value, batch: nextKey(), name: nameOf(info.id), options: {}, info }).batch);
}

/** Reads the file again, with these options changed. */
export async function setOptions({ key, batch }: InputFile, changes: JsonObject): Promise<void> {
  const options = Object.entries(changes).reduce(
    (all, [name, value]) => withValue(all, name, value),
    fileByKey(key)!.options,
  );
  changeFile(key, { options });
  await read(key);
  await place(batch);
}

/** Adds another array of the same file. */
export async function takeArray(from: InputFile, variable: string, path?: string): Promise<void> {
  const entry = addFile({
    tab: from.tab,
    batch: from.batch,
    name: variable,
    options: { variable },
    progress: 0,
  });
  sources.set(entry.key, { file: sources.get(from.key)!.file });
  if (path) replace(entry, path);
  await read(entry.key);
}

/** The arrays of the matrix's file that could be b, as long as the user has to choose. */
export function rhsCandidates(file: InputFile): string[] {
  if (roleOf(file) !== 'matrix' || 'rhs' in drafts.value[file.tab] || file.hasNoRhs) return [];
  const arrays = file.info?.arrays ?? [];
  // An array of the matrix's own form is a second matrix, as M is beside K.
  const unfit = ['sparse', 'scalar', arrays.find(({ role }) => role === 'taken')?.form];
  return arrays
    .filter(({ role, form }) => role === 'rhs' || (!role && !(form && unfit.includes(form))))
    .map(({ name }) => name);
}

/** Why the tab's files do not allow a solve yet. */
export function openQuestion(): string | undefined {
  for (const file of filesOf(tab.value).filter(({ isUnused }) => !isUnused)) {
    if (file.progress !== undefined) return `${file.name} is still being read.`;
    if (file.fault?.option) return `Say how to read ${file.name}, or clear it.`;
    if (file.fault) return `${file.name} cannot be read. Clear it, or drop another file.`;
    if (!roleOf(file)) return `Say what ${file.name} is for, or clear it.`;
    if (rhsCandidates(file).length > 0) return `Say which array of ${file.name} is b.`;
  }
  return undefined;
}

/** For a new key, or after a reload. Files that were never stored are tried again if they are at hand. */
export async function dropFiles(isStale: (file: InputFile) => boolean): Promise<void> {
  for (const file of files.value) if (isStale(file) || (!file.info && !canReread(file))) removeFile(file);
  for (const file of files.value) if (!file.info && fileByKey(file.key)) await setOptions(file, {});
}
