// Keeps recent matrices, and the plans set up for them, in this thread's arena.
import { nextToEvict } from '../data/fair-eviction.js';
import { AnalysisCache } from '../numerics/direct/analysis-cache.js';
import { type Reclaimer, Scope } from '../runtime/arena.js';

/** An entry may belong to another, as a plan does to its matrix, and then goes when that one goes. */
export interface Entry<T> {
  readonly key: string;
  readonly tenant: string;
  readonly value: T;
  readonly scope: Scope;
  readonly owner?: Entry<unknown>;
  /** Whether an earlier job made it. */
  readonly reused: boolean;
}

const MOST_ENTRIES = 64;

export class SetupCache implements Reclaimer {
  /** Least recently used first. */
  private readonly entries = new Map<string, Entry<unknown>>();
  /** The keys that the running job holds, and whether each is to outlast it. */
  private readonly held = new Map<string, boolean>();

  /** Whose job is running. One tenant never learns, from a hit, what another has solved. */
  tenant = '';

  readonly analyses = new AnalysisCache();

  constructor(private readonly budgetBytes: number) {}

  /** Finds or makes an entry, and holds it until `finishJob`. Without a key it is the job's own. */
  hold<T>(key: string | undefined, build: () => T, owner?: Entry<unknown>): Entry<T> {
    const fullKey = `${owner?.key ?? this.tenant}/${key ?? `private ${this.held.size}`}`;
    const found = this.entries.get(fullKey) as Entry<T> | undefined;
    const entry = found ? { ...found, reused: true } : this.make(fullKey, build, owner);
    this.entries.delete(fullKey);
    this.entries.set(fullKey, entry);
    this.held.set(fullKey, key !== undefined && (!owner || this.held.get(owner.key) === true));
    return entry;
  }

  /** Holds an entry that an earlier job made, and those that it belongs to. False if it has been evicted since. */
  holdAgain(entry: Entry<unknown>): boolean {
    if (this.entries.get(entry.key)?.scope !== entry.scope) return false;
    if (entry.owner) this.holdAgain(entry.owner);
    this.entries.delete(entry.key);
    this.entries.set(entry.key, entry);
    this.held.set(entry.key, true);
    return true;
  }

  /** Lets an entry that the job holds, and all that belongs to it, end with the job. */
  discard({ key }: Entry<unknown>): void {
    if (this.held.has(key)) this.held.set(key, false);
  }

  /** @param keep False if the job ended in a way that may have left its set-up half made. */
  finishJob(keep: boolean): void {
    const held = [...this.held];
    this.held.clear();
    for (const [key, lasting] of held) if (!lasting || !keep) this.evict(key);
    while (this.reclaimableBytes() > this.budgetBytes && this.reclaim());
    while (this.entries.size > MOST_ENTRIES && this.evictOne(() => 1));
  }

  reclaimableBytes(): number {
    let bytes = 0;
    for (const [key, { scope }] of this.entries) if (!this.held.has(key)) bytes += scope.bytes;
    return bytes;
  }

  reclaim(): boolean {
    return this.evictOne(({ scope }) => scope.bytes);
  }

  /** Takes from the tenant who holds the most by this weight. What the running job holds counts, but stays. */
  private evictOne(weightOf: (entry: Entry<unknown>) => number): boolean {
    const entries = [...this.entries.values()];
    const owners = new Set(entries.map((entry) => entry.owner?.key));
    const isEvictable = ({ key }: Entry<unknown>): boolean => !this.held.has(key) && !owners.has(key);
    const chosen = nextToEvict(entries, ({ tenant }) => tenant, weightOf, isEvictable);
    if (chosen) this.evict(chosen.key);
    return chosen !== undefined;
  }

  private make<T>(key: string, build: () => T, owner?: Entry<unknown>): Entry<T> {
    const scope = new Scope();
    try {
      return { key, tenant: this.tenant, value: scope.run(build), scope, owner, reused: false };
    } catch (error) {
      scope.release();
      throw error;
    }
  }

  private evict(key: string): void {
    for (const [other, entry] of this.entries) if (entry.owner?.key === key) this.evict(other);
    this.entries.get(key)?.scope.release();
    this.entries.delete(key);
  }
}
