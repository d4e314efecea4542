// What a request needs, as far as that shows before anything is loaded or built.
import { locating } from '../data/errors.js';
import { checkSize, type Size, type SizeLimits } from '../data/size-limits.js';
import type { GallerySpec } from './gallery.js';
import { gallerySize } from './gallery/size.js';
import { jobKinds, type KindName } from './kinds.js';

/** `rows` is the longest side of any array, and `entries` their total. Stored arrays are not counted. */
export interface Survey extends Size {
  /** The ids of the stored arrays, each with a place where it is named. */
  stored: Record<string, string>;
}

export function survey(kind: KindName, request: unknown, limits: SizeLimits): Survey {
  const stored = new Map<string, string>();
  const total = { rows: 0, entries: 0 };
  const add = (place: string, { rows, entries }: Size, cols = rows): void => {
    locating(place, () => checkSize({ rows, cols, entries }, limits));
    total.rows = Math.max(total.rows, rows, cols);
    total.entries += entries;
  };

  const visit = (value: unknown, place: string): void => {
    if (value instanceof Float64Array) return add(place, { rows: 0, entries: value.length });
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return;
    if (Array.isArray(value))
      return value.forEach((item, k) => typeof item === 'object' && visit(item, `${place}[${k}]`));
    const { format, id, shape } = value as { format?: string; id?: unknown; shape?: [number, number] };
    if (format === 'gallery') return add(place, gallerySize(value as GallerySpec));
    if (typeof id === 'string') stored.set(id, place);
    if (format && shape) add(place, { rows: shape[0], entries: 0 }, shape[1]);
    for (const [key, item] of Object.entries(value)) visit(item, place ? `${place}.${key}` : key);
  };

  visit(request, '');
  add('problem', jobKinds[kind].builds?.(request as never) ?? { rows: 0, entries: 0 });
  return { ...total, stored: Object.fromEntries(stored) };
}
