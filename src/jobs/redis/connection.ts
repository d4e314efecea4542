import { Redis, type RedisOptions } from 'ioredis';
import type { Logger } from 'pino';
import { refusal } from '../../schema/problem.js';
import { FORMAT, PREFIX, type ScriptName, scripts } from './scripts.js';

const RECONNECT_MS = 250;
const COMMAND_TIMEOUT_MS = 10_000;

/** Fails at once while Redis is away, rather than holding commands back. */
export const FAIL_FAST: RedisOptions = {
  enableOfflineQueue: false,
  maxRetriesPerRequest: 0,
  commandTimeout: COMMAND_TIMEOUT_MS,
};

export function connect(url: string, options: RedisOptions): Redis {
  const redis = new Redis(url, { retryStrategy: () => RECONNECT_MS, ...options });
  // It reconnects by itself, and the commands that fail meanwhile say so.
  return redis.on('error', () => undefined);
}

/** By what Redis replies. */
const REMEDIES: [RegExp, string][] = [
  [
    /^(WRONGPASS|NOAUTH|ERR AUTH|ERR invalid password)/,
    'Redis refuses the user or the password. Correct them in KRYLOVD_REDIS_URL',
  ],
  [
    /NOPERM|can't (run this command|access|publish)/,
    'The Redis user lacks a permission. Grant it ~krylovd:*, &krylovd:* and +@all',
  ],
  [
    /^(READONLY|MASTERDOWN)|-READONLY/,
    'This Redis is a read-only replica. Point KRYLOVD_REDIS_URL at the primary',
  ],
  [/MISCONF/, 'Redis cannot write to its disk. Free space there'],
  [/^(LOADING|TRYAGAIN|BUSY)/, 'Redis is not ready. Accepted jobs are kept; try again shortly'],
];
const UNREACHABLE = 'Redis cannot be reached at present. Accepted jobs are kept; try again shortly';

const remedyFor = ({ message }: Error): string | undefined =>
  REMEDIES.find(([reply]) => reply.test(message))?.[1];

/** The store's connection: its failures are problem documents, and it refuses data in a later format. */
export class Connection {
  /** That of the data, as this connection last read it. 0 for an empty Redis. */
  format?: number;
  /** How many requests it has been given. */
  requests = 0;
  private readonly redis: Redis;
  /** Why the last try to connect failed. */
  private failure?: Error;
  private lastLogged = '';

  constructor(
    url: string,
    private readonly log: Logger,
  ) {
    this.redis = connect(url, FAIL_FAST);
    for (const { name, lua } of scripts) this.redis.defineCommand(name, { numberOfKeys: 0, lua });
    let connected = false;
    this.redis.on('ready', () => {
      connected = true;
      this.format = this.failure = undefined;
      this.lastLogged = '';
      log.info('connected to Redis');
    });
    this.redis.on('error', (error) => this.unavailable((this.failure = error)));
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
    this.requests++;
    try {
      this.format ??= Number(await this.redis.get(`${PREFIX}format`));
      if (this.format <= FORMAT) return await commands(this.redis);
    } catch (error) {
      throw this.translate(error as Error);
    }
    throw refusal(
      503,
      'store-unavailable',
      `A newer krylovd wrote this Redis, in format ${this.format}. Upgrade this one.`,
    );
  }

  script<T>(name: ScriptName, argument: object, chunks: Buffer[] = []): Promise<T> {
    type Scripts = Record<ScriptName, (json: string, ...chunks: Buffer[]) => Promise<T>>;
    return this.run((redis) => (redis as unknown as Scripts)[name](JSON.stringify(argument), ...chunks));
  }

  close(): void {
    this.redis.disconnect();
  }

  private translate(error: Error): Error {
    if (/\bOOM\b/.test(error.message)) {
      return refusal(
        507,
        'storage-full',
        'Redis is out of memory, so this was not stored. Delete matrices or jobs, or raise its maxmemory.',
      );
    }
    if (error.name !== 'ReplyError') return this.unavailable(this.failure ?? error);
    return remedyFor(error) ? this.unavailable(error) : error;
  }

  /** The log gets each cause once, and not for every request or try. */
  private unavailable(cause: Error): Error {
    const remedy = remedyFor(cause) ?? UNREACHABLE;
    if (remedy !== this.lastLogged) this.log.warn({ cause: cause.message }, (this.lastLogged = remedy));
    return refusal(503, 'store-unavailable', `${remedy}.`);
  }
}
