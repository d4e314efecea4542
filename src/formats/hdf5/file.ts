// An HDF5 file. The library loads asynchronously, cannot give memory back, and may loop or crash on a damaged file.
// So it runs on a thread of its own, which starts when the first such file comes, and for which the caller waits.
import { createRequire } from 'node:module';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { asBuffer, decodeNumbers, narrowInPlace, section, startsWith } from '../binary/bytes.js';
import type { Inflater } from '../binary/inflater.js';
import { cutShort, damaged, quote, unsupported } from '../faults.js';
import type { Dataset, Group, Numbers, Reply, Request, ThreadData } from './protocol.js';

const SIGNATURE = '\x89HDF\r\n\x1a\n';
const START_MS = 60_000;
/** A request may take this long, and a millisecond more for each SLOWEST_BYTES_PER_MS that it reads. */
const LEAST_MS = 4000;
const SLOWEST_BYTES_PER_MS = 10_000;
const MOST_WAITS = 15;

class LibraryThread {
  private readonly channel = new MessageChannel();
  private readonly replies = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;

  constructor() {
    const workerData: ThreadData = { port: this.channel.port2, replies: this.replies };
    const entry = createRequire(import.meta.url).resolve('#workers/hdf5');
    this.worker = new Worker(entry, { workerData, transferList: [workerData.port], execArgv: [] });
    // The caller learns of a crash by the missing reply.
    this.worker.on('error', () => undefined).unref();
    if (Atomics.wait(this.replies, 0, 0, START_MS) !== 'timed-out') return;
    this.stop();
    throw new Error('The HDF5 library did not load.');
  }

  ask(request: Request, milliseconds: number): Reply {
    const before = Atomics.load(this.replies, 0);
    this.channel.port1.postMessage(request, [request.file]);
    // On a busy machine the thread may not have had its time, and a sound file must not be blamed for that.
    const start = process.cpuUsage();
    for (let waits = 0; waits < MOST_WAITS; waits++) {
      if (Atomics.wait(this.replies, 0, before, milliseconds) !== 'timed-out') break;
      if (process.cpuUsage(start).user > 750 * milliseconds) break;
    }
    const reply = receiveMessageOnPort(this.channel.port1)?.message as Reply | undefined;
    return reply ?? { file: request.file, outcome: { failure: 'reading it does not end' }, isSpent: true };
  }

  stop(): void {
    void this.worker.terminate();
  }
}

let thread: LibraryThread | undefined;

/** The signature comes first, or after a block of the user's that has 512 bytes times a power of two. */
export function isHdf5(bytes: Buffer): boolean {
  for (let at = 0; at < bytes.length; at = Math.max(512, 2 * at))
    if (startsWith(bytes, SIGNATURE, at)) return true;
  return false;
}

export const isGroup = (node: Group | Dataset): node is Group => 'children' in node;

export class Hdf5File {
  readonly root: Group;
  private file: ArrayBuffer;

  /** @param consume Lets it take the bytes away from the caller, which spares a copy. */
  constructor(
    bytes: Buffer,
    private readonly inflater: Inflater,
    consume = false,
  ) {
    const isWhole = bytes.length === bytes.buffer.byteLength && bytes.buffer instanceof ArrayBuffer;
    this.file = (consume && isWhole ? bytes : new Uint8Array(bytes)).buffer as ArrayBuffer;
    this.root = this.ask(undefined, bytes.length) as Group;
  }

  /** All numbers in the order of the file, with the members of each record side by side. */
  numbers(dataset: Dataset): ArrayLike<number> {
    return this.decode(dataset, this.request(dataset), false);
  }

  /** As `numbers` for each, but the results may be views on the file, which cannot be read afterwards. */
  lastNumbers(datasets: (Dataset | undefined)[]): ArrayLike<number>[] {
    const replies = datasets.map((dataset) => dataset && this.request(dataset));
    const spans = replies.flatMap((reply, k) =>
      reply && 'offset' in reply ? [{ start: reply.offset, end: reply.offset + datasets[k]!.bytes }] : [],
    );
    // Two names may be links to one dataset.
    const areApart = spans.every((a) => spans.every((b) => a === b || a.end <= b.start || b.end <= a.start));
    return datasets.map((dataset, k) => (dataset ? this.decode(dataset, replies[k]!, areApart) : []));
  }

  private request(dataset: Dataset): Numbers {
    const { path, type, obstacle, bytes, chunkBytes } = dataset;
    if (obstacle || !type)
      throw unsupported(`${quote(path)} ${obstacle ?? 'holds no plain numbers. Save it as doubles'}.`);
    if (bytes === 0) return { buffer: new ArrayBuffer(0), type };
    this.inflater.count(Math.max(bytes, chunkBytes));
    return this.ask(dataset, bytes + chunkBytes) as Numbers;
  }

  private decode({ path, type, bytes }: Dataset, numbers: Numbers, inPlace: boolean): ArrayLike<number> {
    if ('buffer' in numbers) return decodeNumbers(Buffer.from(numbers.buffer), numbers.type, false, true);
    const stored = section(Buffer.from(this.file), numbers.offset, bytes, quote(path));
    const own = inPlace && stored.byteOffset % 8 === 0 ? stored : asBuffer(new Uint8Array(stored));
    const isLong = type === 'i8' || type === 'u8';
    return (isLong && narrowInPlace(own)) || decodeNumbers(own, type!, false, true);
  }

  private ask(dataset: Dataset | undefined, bytes: number): Group | Numbers {
    thread ??= new LibraryThread();
    const { file, outcome, isSpent } = thread.ask(
      { file: this.file, dataset },
      LEAST_MS + bytes / SLOWEST_BYTES_PER_MS,
    );
    if (isSpent) {
      thread.stop();
      thread = undefined;
    }
    this.file = file;
    if ('value' in outcome) return outcome.value;
    if (outcome.otherFile)
      throw unsupported(
        `The values are in another file, ${quote(outcome.otherFile)}. Save them in this one.`,
      );
    if (/truncated file/.test(outcome.failure)) throw cutShort('it is shorter than its HDF5 header says');
    throw damaged(`HDF5 cannot read ${dataset ? quote(dataset.path) : 'it'} (${outcome.failure})`);
  }
}
