// Which owner each key stands for. Stored data name their owner by a hash, so that no key is ever stored.
import { createHash } from 'node:crypto';

export const ANONYMOUS = 'anonymous';

export interface Key {
  digest: Buffer;
  owner: string;
}

export const sha256 = (text: string): Buffer => createHash('sha256').update(text).digest();

const OWNER_ID = /^[0-9a-f]{24}$/;
const idOf = (text: string): string => sha256(text).toString('hex', 0, 12);

/** The owner of a bare key's data, which a named key can take over by using it as its name. */
export const ownerOfBareKey = idOf;

/** No key has a line break, so no name can be mistaken for one. */
const ownerNamed = (name: string): string =>
  name === ANONYMOUS || OWNER_ID.test(name) ? name : idOf(`owner\n${name}`);

/** @param named Entries `owner=key`. */
export function readKeys(bare: string[], named: string[]): Key[] {
  const names = new Map<string, string>();
  named.forEach((entry, place) => {
    const [, name, key] = /^([^=]+?)\s*=\s*(.+)$/.exec(entry) ?? [];
    if (!key) throw new Error(`Entry ${place + 1} of KRYLOVD_NAMED_KEYS is not of the form owner=key.`);
    if ((names.get(key) ?? name) !== name)
      throw new Error(
        `KRYLOVD_NAMED_KEYS gives one key to both ${names.get(key)} and ${name}. Give each its own.`,
      );
    names.set(key, name);
  });
  if (bare.some((key) => names.has(key))) {
    throw new Error(
      'A key is in both KRYLOVD_API_KEYS and KRYLOVD_NAMED_KEYS. Keep it in one. For it to keep its data as a named ' +
        'key, use the name that `krylovd owner` prints for it.',
    );
  }
  return [
    ...bare.map((key) => ({ digest: sha256(key), owner: ownerOfBareKey(key) })),
    ...[...names].map(([key, name]) => ({ digest: sha256(key), owner: ownerNamed(name) })),
  ];
}
