// Reads the JSON Schemas of the OpenAPI document, as far as a form needs them.
import { isObject, isSame, type JsonObject, pathTo } from './json.js';

export interface Schema {
  $ref?: string;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  default?: unknown;
  description?: string;
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema | false;
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
}

/** One of the objects that a field may hold. */
export interface Variant {
  label: string;
  description?: string;
  /** The constant fields that mark it, such as `type`. */
  tags: JsonObject;
  fields: Record<string, Schema>;
  required: string[];
}

export type FileKind = 'matrix' | 'vector' | 'mesh';

/** All the ways to fill in a field. */
export interface Shape {
  variants: Variant[];
  /** The JSON types that are typed in as text. */
  typed: string[];
  /** Of the items of a typed list. */
  itemTypes: string[];
  /** If these are the only values. */
  choices?: unknown[];
  /** Of a list whose items need fields of their own. */
  item?: Schema;
  file?: FileKind;
}

export interface Slot {
  path: string;
  kind: FileKind;
}

const isStored = ({ required }: Variant): boolean => required.includes('id');
const typesOf = (leaves: Schema[]): string[] => leaves.flatMap(({ type }) => type ?? []);

function variantOf({ properties = {}, required = [], description }: Schema): Variant {
  const isTag = (name: string): boolean => required.includes(name) && properties[name].const !== undefined;
  const names = Object.keys(properties);
  const tags = Object.fromEntries(names.filter(isTag).map((name) => [name, properties[name].const]));
  return {
    label: String(Object.values(tags).at(-1) ?? required[0] ?? names.join(', ')),
    description,
    tags,
    fields: Object.fromEntries(Object.entries(properties).filter(([name]) => !isTag(name))),
    required,
  };
}

export function variantFor({ variants }: Shape, value: unknown): Variant | undefined {
  if (!isObject(value)) return undefined;
  return variants.find(({ tags, fields }) =>
    Object.keys(tags).length > 0
      ? Object.entries(tags).every(([name, tag]) => value[name] === tag)
      : Object.keys(value).every((name) => name in fields),
  );
}

/** The one object that a field can hold, if it has no choice. */
export const soleVariant = ({ variants, typed, file }: Shape): Variant | undefined =>
  variants.length === 1 && typed.length === 0 && !file && Object.keys(variants[0].tags).length === 0
    ? variants[0]
    : undefined;

/** The value on a change of variant. It keeps the fields that mean the same in both. */
export function switched(value: unknown, from: Variant | undefined, to: Variant): JsonObject {
  const meaning = (schema?: Schema): unknown => schema && { ...schema, description: undefined };
  const kept = Object.entries(from ? (value as JsonObject) : {}).filter(
    ([name]) => name in to.fields && isSame(meaning(from!.fields[name]), meaning(to.fields[name])),
  );
  return { ...to.tags, ...Object.fromEntries(kept) };
}

export class SchemaSet {
  private readonly shapes = new WeakMap<Schema, Shape>();

  constructor(readonly named: Record<string, Schema>) {}

  resolve(schema: Schema): Schema {
    const { $ref, allOf, ...own } = schema;
    const base = $ref ? this.named[$ref.split('/').at(-1)!] : allOf?.[0];
    return base ? { ...this.resolve(base), ...own } : schema;
  }

  shapeOf(schema: Schema): Shape {
    if (!this.shapes.has(schema)) this.shapes.set(schema, this.analyse(schema));
    return this.shapes.get(schema)!;
  }

  /** The places in a request that could take a file, given the variants that it has chosen. */
  slotsOf(schema: Schema, value: unknown, path = ''): Slot[] {
    const shape = this.shapeOf(schema);
    const { file, item } = shape;
    const fields = (variantFor(shape, value) ?? soleVariant(shape))?.fields ?? {};
    const inner =
      item && Array.isArray(value)
        ? value.flatMap((child, k) => this.slotsOf(item, child, pathTo(path, k)))
        : Object.entries(fields).flatMap(([name, field]) =>
            this.slotsOf(field, (value as JsonObject | undefined)?.[name], pathTo(path, name)),
          );
    return file ? [{ path, kind: file }, ...inner] : inner;
  }

  private leavesOf(schema: Schema): Schema[] {
    const resolved = this.resolve(schema);
    const members = resolved.oneOf ?? resolved.anyOf;
    return members ? members.flatMap((member) => this.leavesOf(member)) : [resolved];
  }

  private holdsObjects({ properties, items }: Schema): boolean {
    return !!properties || (!!items && this.leavesOf(items).some((leaf) => this.holdsObjects(leaf)));
  }

  private analyse(schema: Schema): Shape {
    const leaves = this.leavesOf(schema).filter(({ type }) => type !== 'null');
    const variants = leaves.filter(({ properties }) => properties).map(variantOf);
    const plain = leaves.filter(({ properties }) => !properties);
    const values = leaves.map(
      (leaf) => leaf.enum ?? (leaf.type === 'boolean' ? [true, false] : 'const' in leaf && [leaf.const]),
    );
    const stored = variants.find(isStored);
    const isMatrix = variants.some(({ label }) => label === 'csr');
    return {
      variants: variants.filter((variant) => !isStored(variant)),
      typed: plain.flatMap(({ type }) => type ?? 'object'),
      itemTypes: typesOf(plain.flatMap(({ items }) => (items ? this.leavesOf(items) : []))),
      choices: values.every(Boolean) ? values.flat() : undefined,
      item: (leaves.length === 1 && this.holdsObjects(leaves[0]) && leaves[0].items) || undefined,
      file: stored && (stored.tags.type ? 'mesh' : isMatrix ? 'matrix' : 'vector'),
    };
  }
}
