import type { Blob } from '../../workers/protocol.js';
import type { Lease } from './backend.js';

const MOST_BLOBS = 64;

/** Small blobs that were stored and not yet read. A job reads its request, and its client the result, at once. */
export class FreshBlobs {
  private readonly blobs = new Map<string, Blob>();

  add(blob: Blob): void {
    if (this.blobs.size >= MOST_BLOBS) this.blobs.clear();
    this.blobs.set(blob.id, blob);
  }

  take(id: string): Lease | undefined {
    const blob = this.blobs.get(id);
    this.blobs.delete(id);
    return blob && { blob, release() {} };
  }
}
