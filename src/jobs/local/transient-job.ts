// A job with `keep: false`. It lies in memory alone, and the data folder never hears of it.
import type { Blob } from '../../../workers/protocol.js';
import type { JobEvent, JobRecord, Lease } from '../backend.js';
import { discard } from '../io.js';
import { inputGone } from '../refusals.js';
import type { LocalBlobs } from './blobs.js';

export type NewEvent = [type: JobEvent['type'], data: string];

/** A blob that goes when the job and all who read it have let go. */
interface Held extends Lease {
  holders: number;
}

const owned = (blob: Blob): Held => ({ blob, holders: 1, release: () => discard([blob.content]) });

function letGo(held: Held): void {
  if (--held.holders === 0) held.release();
}

export class TransientJob {
  readonly events: JobEvent[] = [];
  private held: Held[] = [];

  /** @param number Its place in the list of jobs. */
  constructor(
    public record: JobRecord,
    readonly number: number,
    newBlobs: Blob[],
    stored: LocalBlobs,
  ) {
    for (const id of record.order.inputs.filter((input) => !newBlobs.some((blob) => blob.id === input))) {
      const lease = stored.lease(id);
      if (!lease) {
        this.holdOnly();
        throw inputGone(id);
      }
      this.held.push({ ...lease, holders: 1 });
    }
    this.held.push(...newBlobs.map(owned));
  }

  lease(id: string): Lease | undefined {
    const held = this.held.find(({ blob }) => blob.id === id);
    if (!held) return undefined;
    held.holders++;
    return { blob: held.blob, release: () => letGo(held) };
  }

  change(changes: Partial<JobRecord>, events: NewEvent[]): JobRecord {
    for (const [type, data] of events) this.events.push({ id: this.events.length + 1, type, data });
    return (this.record = { ...this.record, ...changes });
  }

  /** Lets go of all that it held before. */
  holdOnly(blob?: Blob): void {
    this.held.forEach(letGo);
    this.held = blob ? [owned(blob)] : [];
  }
}
