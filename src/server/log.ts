// The log never holds up the service. What its destination cannot take is dropped, and the next line says so.
import { writeSync } from 'node:fs';
import { type Logger, pino } from 'pino';

/** What may wait for a pipe whose reader is slow. */
const MOST_WAITING_BYTES = 2 ** 20;
const RETRY_MS = 50;

export function openLog(level: string): Logger {
  // Asking for the stream also makes a pipe non-blocking.
  const { fd } = process.stdout;
  let waiting: Buffer[] = [];
  let [bytes, dropped] = [0, 0];

  function flush(): void {
    let rest = Buffer.concat(waiting);
    const lines = waiting.length;
    [waiting, bytes] = [[], 0];
    try {
      while (rest.length > 0) rest = rest.subarray(writeSync(fd, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return void (dropped += lines);
      [waiting, bytes] = [[rest], rest.length];
      return void setTimeout(flush, RETRY_MS).unref();
    }
    const lost = dropped;
    dropped = 0;
    if (lost > 0) log.warn({ lines: lost }, 'the log dropped lines that it could not write');
  }

  function write(line: string): void {
    if (bytes > MOST_WAITING_BYTES) return void dropped++;
    if (waiting.push(Buffer.from(line)) === 1) setImmediate(flush);
    bytes += line.length;
  }

  const log = pino({ level }, { write });
  process.once('exit', flush);
  return log;
}
