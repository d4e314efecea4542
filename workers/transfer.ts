// Large buffers move between threads rather than being copied, and are freed as soon as they are done with.
import { Piscina } from 'piscina';
import { SMALL_BYTES } from './blobs.js';
import type { Blob } from './protocol.js';

type Contents = Blob['content'][];

export function largeBuffers(contents: Contents): ArrayBuffer[] {
  const views = contents.flatMap((content) =>
    'pieces' in content ? content.pieces : 'bytes' in content ? [content.bytes] : [],
  );
  return [...new Set(views.map(({ buffer }) => buffer))].filter(
    (buffer): buffer is ArrayBuffer => buffer instanceof ArrayBuffer && buffer.byteLength > SMALL_BYTES,
  );
}

/** A thread's answer, which takes the large buffers of `contents` along. */
export function moving<T>(answer: T, contents: Contents): T {
  const buffers = largeBuffers(contents);
  if (buffers.length === 0) return answer;
  return Piscina.move({ [Piscina.transferableSymbol]: buffers, [Piscina.valueSymbol]: answer } as never) as T;
}

const { port1: nowhere } = new MessageChannel();
nowhere.close();

/** Their memory can then be used again. Left to the collector, every new buffer would fault in fresh pages. */
export function freeNow(buffers: ArrayBuffer[]): void {
  if (buffers.length > 0) nowhere.postMessage(undefined, buffers);
}
