// Which worker has a job. BullMQ's locks lapse while Redis is away, so a job changes hands only if its worker is dead.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JobOrder } from '../backend.js';
import type { Connection } from './connection.js';
import { PREFIX } from './scripts.js';

const HEARTBEAT_MS = 500;
const LIFE_MS = 5000;
/** A worker's sign of life also lapses while Redis is away. One that lives has this long to renew it. */
const SECOND_LOOK_MS = 2000;
const SEQUENCE_MS = 600_000;

export const sequenceName = ({ owner, affinity }: JobOrder): string => `sequence:${owner}:${affinity}`;

export class Claims {
  readonly worker = randomUUID();
  private readonly heart: NodeJS.Timeout;

  constructor(private readonly connection: Connection) {
    const beat = (): unknown =>
      connection.script('heartbeat', { worker: this.worker, milliseconds: LIFE_MS }).catch(() => undefined);
    beat();
    this.heart = setInterval(beat, HEARTBEAT_MS).unref();
  }

  /** Whether this worker is to run the job. */
  async claim(order: JobOrder): Promise<boolean> {
    const sequence = order.inSequence ? sequenceName(order) : undefined;
    const argument = { id: order.id, worker: this.worker, sequence, milliseconds: SEQUENCE_MS };
    for (let from: string | undefined; ; await sleep(SECOND_LOOK_MS)) {
      const other = await this.connection.script<[holder: string, lives: number] | null>('claimJob', {
        ...argument,
        from,
      });
      if (!other || other[1]) return !other;
      [from] = other;
    }
  }

  async close(): Promise<void> {
    clearInterval(this.heart);
    await this.connection.run((redis) => redis.del(`${PREFIX}worker:${this.worker}`)).catch(() => undefined);
  }
}
