// Lists and reads HDF5 files with h5wasm. Only the thread in workers/hdf5.ts imports this.
// The library is the build for browsers, whose only file system is one in memory: it cannot reach a real file.
import { Dataset as H5Dataset, Group as H5Group, type Metadata, ready } from 'h5wasm';
import { isNumberType, narrowInPlace, type NumberType } from '../binary/bytes.js';
import type { Attributes, Dataset, Group, Numbers } from './protocol.js';

export const h5 = await ready;

const [INTEGER, FLOAT, STRING, COMPOUND, ENUMERATION, COMPLEX] = [0, 1, 3, 6, 8, 11];
/** Deflate, shuffle, Fletcher-32, SZIP, N-bit and scale-offset have the numbers up to this one. */
const LAST_BUILT_IN_FILTER = 6;
const DEEPEST_GROUP = 10;
const MOST_OBJECTS = 40_000;
const LONGEST_TEXT = 256;
const SLAB_BYTES = 2 ** 22;
/** Above the 64 KiB that the library reads through a buffer of its own. */
const PROBE_BYTES = 2 ** 17;
const SEEK_CUR = 1;
const USED_ATTRIBUTES =
  /^(MATLAB_(class|sparse|empty)|OCTAVE_(NEW_FORMAT|EMPTY_MATRIX)|(h5sparse_)?(format|shape)|encoding-type)$/;

const product = (extents: number[]): number => extents.reduce((total, extent) => total * extent, 1);

function numberTypeOf({ type, signed, size }: Metadata): NumberType | undefined {
  const name = `${type === FLOAT ? 'f' : signed ? 'i' : 'u'}${size}`;
  return [INTEGER, FLOAT, ENUMERATION].includes(type) && isNumberType(name) ? name : undefined;
}

function elementOf(metadata: Metadata): Pick<Dataset, 'type' | 'members'> {
  if (metadata.type === COMPLEX)
    return {
      type: numberTypeOf({ ...metadata, type: FLOAT, size: metadata.size / 2 }),
      members: ['real', 'imag'],
    };
  if (metadata.type !== COMPOUND) return { type: numberTypeOf(metadata) };
  const members = metadata.compound_type?.members.toSorted((a, b) => a.offset - b.offset) ?? [];
  const type = members[0] && numberTypeOf(members[0]);
  const isPacked = members.every(
    (part, k) =>
      numberTypeOf(part) === type &&
      part.offset === k * part.size &&
      members.length * part.size === metadata.size,
  );
  return isPacked ? { type, members: members.map(({ name }) => name) } : {};
}

const isShortText = ({ type, total_size: count, size }: Metadata): boolean =>
  type === STRING && count === 1 && size <= LONGEST_TEXT;

function attributesOf(object: H5Group | H5Dataset): Attributes {
  const attributes: Attributes = {};
  for (const name of h5.get_attribute_names(object.file_id, object.path)) {
    if (!USED_ATTRIBUTES.test(name)) continue;
    const metadata = h5.get_attribute_metadata(object.file_id, object.path, name);
    if (isShortText(metadata)) attributes[name] = String(object.get_attribute(name, true));
    else if (numberTypeOf(metadata) && metadata.total_size <= 2)
      attributes[name] = [object.get_attribute(name, true)].flat().map(Number);
  }
  return attributes;
}

function describeDataset(dataset: H5Dataset): Dataset {
  const { metadata, path } = dataset;
  const filter = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
  const isVirtual = metadata.virtual_sources !== undefined;
  const obstacle = isVirtual
    ? 'is a virtual dataset, whose values lie elsewhere. Save the values themselves'
    : filter && `is compressed with the plugin ${filter.name.slice(0, 20) || filter.id}. Save it with gzip`;
  return {
    path,
    attributes: attributesOf(dataset),
    shape: metadata.shape ?? [0],
    ...elementOf(metadata),
    // Octave names the type of each variable so.
    text:
      path.endsWith('/type') && isShortText(metadata) && !obstacle ? String(dataset.json_value) : undefined,
    bytes: metadata.size * metadata.total_size,
    chunkBytes: metadata.chunks ? metadata.size * product(metadata.chunks) : 0,
    obstacle,
  };
}

function describeLink(file: bigint, path: string): Dataset | undefined {
  const link = h5.get_external_link(file, path);
  if (!link?.filename) return undefined;
  const obstacle = `is a link to another file, ${JSON.stringify(link.filename.slice(0, 100))}. Send that one`;
  return { path, attributes: {}, shape: [2, 2], type: 'f8', bytes: 0, chunkBytes: 0, obstacle };
}

/** MATLAB keeps the contents of cells and objects in groups whose names start with #. They are left out, as are soft links. */
export function list(file: bigint): Group {
  let count = 0;
  const describeGroup = (path: string, depth: number): Group => {
    const children: Group['children'] = new Map();
    for (const name of depth < DEEPEST_GROUP ? h5.get_names(file, path || '/', false) : []) {
      if (++count > MOST_OBJECTS) throw new Error(`it has over ${MOST_OBJECTS} objects`);
      const inner = `${path}/${name}`;
      if (name.startsWith('#') || h5.get_symbolic_link(file, inner) !== null) continue;
      const link = describeLink(file, inner);
      const type = link ? undefined : h5.get_type(file, inner);
      if (link) children.set(name, link);
      else if (type === h5.H5G_GROUP) children.set(name, describeGroup(inner, depth + 1));
      else if (type === h5.H5G_DATASET) children.set(name, describeDataset(new H5Dataset(file, inner)));
    }
    return { attributes: attributesOf(new H5Group(file, path || '/')), children };
  };
  return describeGroup('', 0);
}

/** Passes the values to `take` in slabs of whole chunks, for as long as it returns true. */
function readSlabs(
  file: bigint,
  { path, shape, bytes }: Dataset,
  reserve: (bytes: number) => void,
  take: (slab: Uint8Array, offset: number) => boolean,
  slabBytes = SLAB_BYTES,
): boolean {
  const axis = shape.findIndex((extent) => extent > 1);
  const length = shape[axis] ?? 1;
  const chunk = h5.get_dataset_metadata(file, path).chunks?.[axis] ?? 1;
  const stride = bytes / length;
  const step = Math.min(length, chunk * Math.ceil(slabBytes / (chunk * stride)));
  reserve(step * stride);
  const pointer = h5._malloc(step * stride);
  if (!pointer) throw new Error('its chunks are too large');
  try {
    for (let start = 0; start < length; start += step) {
      const count = Math.min(step, length - start);
      const along = (value: number, others?: number): bigint[] | null =>
        axis < 0 ? null : shape.map((extent, k) => BigInt(k === axis ? value : (others ?? extent)));
      if (h5.get_dataset_data(file, path, along(count), along(start, 0), along(1, 1), BigInt(pointer)) < 0)
        throw new Error('its values cannot be read');
      if (!take(h5.HEAPU8.subarray(pointer, pointer + count * stride), start * stride)) return false;
    }
    return true;
  } finally {
    h5._free(pointer);
  }
}

/**
 * Where the values start in the file, if it holds them in one run and as they are wanted. The library does not say, but
 * it passes a large read of such values straight on to its file system, which shows the place.
 */
function offsetOf(file: bigint, dataset: Dataset, reserve: (bytes: number) => void): number | undefined {
  const { type, chunks, littleEndian } = h5.get_dataset_metadata(file, dataset.path);
  if (dataset.bytes < PROBE_BYTES || chunks || !littleEndian || ![INTEGER, FLOAT].includes(type))
    return undefined;
  const { read } = h5.FS;
  let last: { target: number; length: number; position: number } | undefined;
  h5.FS.read = (stream, buffer, target, length, position) => {
    last = { target, length, position: position ?? h5.FS.llseek(stream, 0, SEEK_CUR) };
    return read(stream, buffer, target, length, position);
  };
  let offset: number | undefined;
  const locate = (slab: Uint8Array): boolean => {
    if (last?.target === slab.byteOffset && last.length === slab.length) offset = last.position;
    return false;
  };
  try {
    readSlabs(file, dataset, reserve, locate, PROBE_BYTES);
  } finally {
    h5.FS.read = read;
  }
  return offset;
}

/** @param reserve Is told how many bytes a slab takes, before they are allocated. */
export function read(file: bigint, dataset: Dataset, reserve: (bytes: number) => void): Numbers {
  const { type = 'u1', bytes } = dataset;
  const offset = offsetOf(file, dataset, reserve);
  if (offset !== undefined) return { offset };
  if (type === 'i8' || type === 'u8') {
    const indices = new Int32Array(bytes / 8);
    const narrow = (slab: Uint8Array, at: number): boolean => {
      const narrowed = narrowInPlace(slab);
      if (narrowed) indices.set(narrowed, at / 8);
      return narrowed !== undefined;
    };
    if (readSlabs(file, dataset, reserve, narrow)) return { buffer: indices.buffer, type: 'i4' };
  }
  const all = new Uint8Array(bytes);
  readSlabs(file, dataset, reserve, (slab, at) => (all.set(slab, at), true));
  return { buffer: all.buffer, type };
}
