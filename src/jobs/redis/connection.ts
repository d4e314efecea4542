import { Redis, type RedisOptions } from 'ioredis';
import type { Logger } from 'pino';
import { refusal } from '../../schema/problem.js';
import { FORMAT, PREFIX, type ScriptName, scripts } from './scripts.js';

const RECONNECT_MS = 250;
const COMMAND_TIMEOUT_MS = 10_000;

/** Fails at once while Redis is away, rather than holding commands back. */
export const IMPATIENT: RedisOptions = {
  enableOfflineQueue: false,
  maxRetriesPerRequest: 0,
  commandTimeout: COMMAND_TIMEOUT_MS,
};

export function connect(url: string, options: RedisOptions): Redis {
  const redis = new Redis(url, { retryStrategy: () => RECONNECT_MS, ...options });
  // It reconnects by itself, and the commands that fail meanwhile say so.
  return redis.on('error', () => undefined);
}

function translate(error: Error): Error {
  if (error.message.includes('OOM')) {
    return refusal(
      507,
      'storage-full',
      'Redis is out of memory, so this was not stored. Delete matrices or jobs, or raise its maxmemory.',
    );
  }
  const isOurFault =
    error.name === 'ReplyError' &&
    !/^(LOADING|TRYAGAIN|READONLY|BUSY|MISCONF|MASTERDOWN|NOAUTH|WRONGPASS)/.test(error.message);
  return isOurFault
    ? error
    : refusal(
        503,
        'store-unavailable',
        'Redis cannot be reached at present. Accepted jobs are kept; try again shortly.',
      );
}

/** The store's connection: its failures are problem documents, and it refuses data in a later format. */
export class Connection {
  private readonly redis: Redis;
  private format?: string | null;

  constructor(url: string, log: Logger) {
    this.redis = connect(url, IMPATIENT);
    for (const { name, lua } of scripts) this.redis.defineCommand(name, { numberOfKeys: 0, lua });
    let connected = false;
    this.redis.on('ready', () => {
      connected = true;
      this.format = undefined;
      log.info('connected to Redis');
    });
    this.redis.on('close', () => {
      if (connected) log.warn('lost the connection to Redis');
      connected = false;
    });
  }

  /** Resolves when it is connected, or after the time given. */
  settle(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      this.redis.once('ready', resolve);
      setTimeout(resolve, milliseconds).unref();
    });
  }

  async run<T>(commands: (redis: Redis) => Promise<T>): Promise<T> {
    try {
      if (this.format === undefined) {
        await this.redis.setnx(`${PREFIX}format`, FORMAT);
        this.format = await this.redis.get(`${PREFIX}format`);
      }
      if (Number(this.format) <= FORMAT) return await commands(this.redis);
    } catch (error) {
      throw translate(error as Error);
    }
    throw refusal(
      503,
      'store-unavailable',
      `A newer krylovd wrote this Redis, in format ${this.format}. Upgrade this one.`,
    );
  }

  script<T>(name: ScriptName, argument: object): Promise<T> {
    return this.run((redis) =>
      (redis as unknown as Record<ScriptName, (json: string) => Promise<T>>)[name](JSON.stringify(argument)),
    );
  }

  close(): void {
    this.redis.disconnect();
  }
}
