// Eviction from a cache that several owners share. While the cache is over a limit, the owner who holds the most is
// over an equal share of that limit. So an owner within that share loses nothing, and one alone may use all of it.

/**
 * The least recently used entry of the owner whose entries weigh the most, among those that may be evicted.
 * @param entries Least recently used first.
 */
export function nextToEvict<T>(
  entries: readonly T[],
  ownerOf: (entry: T) => string,
  weightOf: (entry: T) => number,
  isEvictable: (entry: T) => boolean = () => true,
): T | undefined {
  const totals = new Map<string, number>();
  for (const entry of entries)
    totals.set(ownerOf(entry), (totals.get(ownerOf(entry)) ?? 0) + weightOf(entry));
  const totalOf = (entry: T): number => totals.get(ownerOf(entry))!;
  let chosen: T | undefined;
  for (const entry of entries)
    if (isEvictable(entry) && (chosen === undefined || totalOf(entry) > totalOf(chosen))) chosen = entry;
  return chosen;
}
