// The symbolic analyses of recent patterns, which serve matrices that differ only in their values.
import { nextToEvict } from '../../data/fair-eviction.js';
import { perRun } from '../../runtime/supervision.js';
import { areEqualLists } from '../sparse/distance.js';
import type { Analysis } from './analysis.js';
import type { Ordering } from './options.js';

const MOST_ANALYSES = 8;
const MOST_BYTES = 2 ** 27;

interface KeptAnalysis {
  readonly owner: string;
  readonly asked: Ordering | 'auto';
  readonly pattern: Int32Array[];
  readonly analysis: Analysis;
  readonly bytes: number;
}

export class AnalysisCache {
  /** Least recently used first. */
  entries: KeptAnalysis[] = [];

  put(entry: KeptAnalysis): void {
    this.entries = [...this.entries.filter((other) => other !== entry), entry];
    this.trim(MOST_BYTES, ({ bytes }) => bytes);
    this.trim(MOST_ANALYSES, () => 1);
  }

  private trim(limit: number, weightOf: (entry: KeptAnalysis) => number): void {
    while (this.entries.reduce((total, entry) => total + weightOf(entry), 0) > limit) {
      const chosen = nextToEvict(this.entries, ({ owner }) => owner, weightOf);
      this.entries = this.entries.filter((entry) => entry !== chosen);
    }
  }
}

const inUse = perRun(() => ({ cache: new AnalysisCache(), owner: '' }));

/** Lets the running job see the owner's earlier analyses and leave its own. Without this they end with the job. */
export function shareAnalyses(cache: AnalysisCache, owner: string): void {
  Object.assign(inUse(), { cache, owner });
}

export function recallAnalysis(pattern: Int32Array[], asked: Ordering | 'auto'): Analysis | undefined {
  const { cache, owner } = inUse();
  const known = cache.entries.findLast(
    (entry) =>
      entry.owner === owner &&
      (asked === entry.asked || asked === entry.analysis.ordering) &&
      pattern.every((array, k) => areEqualLists(array, entry.pattern[k])),
  );
  if (known) cache.put(known);
  return known?.analysis;
}

export function keepAnalysis(
  pattern: Int32Array[],
  asked: Ordering | 'auto',
  analysis: Required<Analysis>,
): void {
  const { cache, owner } = inUse();
  const bytes = [...pattern, ...Object.values(analysis.tree)].reduce(
    (total, array) => total + array.byteLength,
    0,
  );
  if (bytes <= MOST_BYTES)
    cache.put({ owner, asked, pattern: pattern.map((array) => array.slice()), analysis, bytes });
}
