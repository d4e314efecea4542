/**
 * Whether an owner may have one more of something that is limited, such as places in the queue. Anyone may while
 * there is room. Once there is none, an owner may still have an equal share, so the total stays below twice the limit.
 */
export async function mayHaveMore(
  limit: number,
  owners: number,
  count: (whose: 'all' | 'own') => number | Promise<number>,
): Promise<boolean> {
  return (await count('all')) < limit || (await count('own')) < Math.ceil(limit / owners);
}
